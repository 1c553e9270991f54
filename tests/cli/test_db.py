import json
from pathlib import Path

import pytest


@pytest.fixture
def db(url, run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def command(*arguments, status=0):
        result = run("db", *arguments)
        assert result.exit_code == status, result.output
        return result.stderr if status else result.stdout

    return command


@pytest.mark.storage
def test_from_measurements_to_a_new_default_and_back(db, run, amines):
    def answer():
        found = json.loads(run("predict", "CCCCCCN", "--json").stdout)
        return found["parameter_set"].partition("@")[0], found["basis"]

    assert "Would add 12" in db("import", amines, "--dry-run")
    assert "Added 12" in db("import", amines)
    db("exclude", 3, "--reason", "bubble\x1b[2J")
    assert db("measurements", "--excluded").splitlines()[2].endswith(r"bubble\x1b[2J")
    assert "from general" in db("refit", "lab")
    assert "anchored" in db("diff", "general", "lab@draft")
    db("include", 3)
    assert "n = 6" in db("classic-fit", "CCCCCCN")
    assert db("validate", "lab@draft") == "lab@draft is valid.\n"
    db("publish", "lab", "--default")
    assert answer() == ("lab", "anchored")
    assert "published, default" in db("sets")
    assert "refitted from" in db("show")
    db("rollback")
    assert answer() == ("general", "groups")
    assert [entry["action"] for entry in json.loads(db("log", "--json", "--limit", 4))["rows"]] == [
        *("roll back", "choose default", "publish", "include")
    ]
    assert "bubble" in db("log")


def test_editing_and_files(db, monkeypatch):
    db("copy", "published", "ten")
    db("edit", "ten", "CCCCCN", "a2=1.2e-3", "--table", "basic_compounds")
    db("add", "ten", "note", "value=-1", "--table", "constants")
    monkeypatch.setenv("LOGNAME", "someone else")
    refusal = db("remove", "ten", "note", "--table", "constants", status=1)
    revision = refusal.split()[-1].rstrip(".")
    db("remove", "ten", "note", "--table", "constants", "--revision", revision)
    db("export-set", "ten@draft", "-o", "ten.json")
    db("discard", "ten")
    db("import-set", "ten.json")
    assert "a2 0.0011996 → 0.0012" in db("diff", "published", "ten@draft")
    assert "0.0012" in db("rows", "CCCCCN", "--set", "ten@draft", "--table", "basic_compounds")
    assert "2.61157e-06" in db("groups", "CH3", "--set", "published", "-T", "50C")


@pytest.mark.storage
def test_backup_restore_move_and_tokens(db, empty_url, monkeypatch):
    secret = db("token", "create", "robot").strip()
    db("backup", "saved")
    db("token", "revoke", "robot")
    db("restore", "saved", "--replace")
    db("move", empty_url)
    monkeypatch.setenv("GCPREDICT_DATABASE_URL", empty_url)
    assert "Measurements  0" in db("status")
    assert db("token", "list").splitlines()[2].split()[::2] == ["robot"]  # and not revoked
    assert secret.encode() not in Path("saved").read_bytes()


def test_refusals_are_sentences(db):
    Path("bad.csv").write_text("smiles,T/K,density kg/m3\nCCO,298,785\nC(,298,700\n")
    for arguments, status, message in [
        (("import", "bad.csv"), 1, "Row 3:"),
        (("import", "absent.csv"), 1, "No such file"),
        (("import-set", "bad.csv"), 1, "not a parameter set"),
        (("restore", "absent"), 1, "No such file"),
        (("backup", "absent/file"), 1, "no folder"),
        (("export-set", "general", "-o", "absent/file"), 1, "No such file"),
        (("edit", "general", "group CH3", "size=1"), 1, "copy it to a draft"),
        (("edit", "lab", "group CH3", "size"), 2, "size=0.25"),
        (("groups", "CH9"), 1, "no group 'CH9'"),
        (("exclude", 1, "--reason", "x"), 1, "no measurement 1"),
        (("refit", "lab"), 1, "import some first"),
        (("classic-fit", "CCO"), 1, "two isotherms"),
        (("token", "revoke", "nobody"), 1, "no active token"),
    ]:
        assert message in db(*arguments, status=status)
