"""A refit says what its draft loses: hand edits, and narrow intervals."""

import json
from dataclasses import replace

import pytest

import gcpredict
from gcpredict.db import drafts, measurements
from gcpredict.db.audit import change
from gcpredict.db.loading import load_current
from gcpredict.sets import file as set_file
from gcpredict.upkeep import publishing, refitting
from gcpredict.upkeep.comparison import RowChange

TABLE, KEY = "contributions", "group CH2NH2"


@pytest.fixture(autouse=True)
def measured(database, run, amines, monkeypatch):
    monkeypatch.setenv("LOGNAME", "ann")
    assert run("db", "import", amines).exit_code == 0


def refit(database, name="lab", **options):
    done = refitting.run(database, refitting.RefitRequest(name, **{"anchors_only": True} | options))
    with change(database, "ann") as current:
        done.store(current)
    return done.report


def copy(database, source):
    with change(database, "ann") as current:
        drafts.copy(current, source, "lab")


def edit(database, table=TABLE, key=KEY, is_new=False, **values):
    with change(database, "ann") as current:
        drafts.put_row(current, "lab", table, key, values, None, is_new=is_new)


def publish(database, as_default=False):
    publishing.publish(database, "ann", "lab", None, as_default)


def lost(report):
    return {each.parameter_set: each.first_changes for each in report.lost_edits}


def shipped_r0():
    return load_current("general").contributions[KEY].r0


def the_edit():
    return [RowChange(TABLE, KEY, {"r0": 0.01}, {"r0": shipped_r0()})]


def test_an_edit_of_the_newest_version_is_reported(database, run):
    assert refit(database, anchors_only=False).lost_edits == []
    publish(database)
    copy(database, "lab")
    edit(database, r0=0.01)
    publish(database)
    assert lost(refit(database)) == {"lab@2": the_edit()}
    run("db", "discard", "lab")
    shown = run("db", "refit", "lab").stdout
    assert "lab@draft drops 1 hand edit of lab@2" in shown
    assert "r0 0.01 → " in shown
    assert "--prior lab@2" in shown


def test_an_edit_of_a_refit_s_draft_is_told_from_the_refit_and_inherited(database):
    refit(database, anchors_only=False)
    edit(database, r0=0.01)
    publish(database)
    assert refit(database, prior="lab").lost_edits == []
    publish(database, as_default=True)
    assert lost(refit(database, "other")) == {"lab@2": the_edit()}


def test_an_edit_that_the_fit_overwrites_is_reported(database):
    copy(database, "general")
    edit(database, r1=0.01)
    publish(database)
    (found,) = lost(refit(database, prior="lab", anchors_only=False))["lab@1"]
    assert found.after == {"r1": load_current("lab@draft").contributions[KEY].r1} != found.before


def test_added_and_removed_rows_count_but_undone_and_discarded_edits_do_not(database):
    copy(database, "general")
    edit(database, s0=0.01)
    with change(database, "ann") as current:
        drafts.discard(current, "lab", None)
    copy(database, "general")
    edit(database, r0=0.01)
    edit(database, r0=shipped_r0())
    edit(database, "constants", "my: own", is_new=True, value=2.0)
    with change(database, "ann") as current:
        drafts.remove_row(current, "lab", "anchors", "CCCCCl", None)
    publish(database)
    changes = lost(refit(database, anchors_only=False))["lab@1"]
    assert [(each.key, each.before) for each in changes] == [
        ("CCCCCl", None),
        ("my: own", {"value": 2.0}),
    ]


def test_an_edit_of_an_exported_file_is_reported(database, run, tmp_path):
    refit(database, anchors_only=False)
    publish(database)
    fitted, file = load_current("lab"), tmp_path / "lab.json"
    rows = {**fitted.contributions, KEY: fitted.contributions[KEY]._replace(r0=0.01)}
    file.write_text(set_file.dumps(replace(fitted, contributions=rows)))
    assert run("db", "import-set", file).exit_code == 0
    publish(database)
    assert lost(refit(database)) == {"lab@2": the_edit()}


def test_points_that_disagree_with_an_anchor_widen_its_interval(database, run, tmp_path):
    assert refit(database, "first").widened == []
    file = tmp_path / "wet.csv"  # about 2 % above dry ethanol
    file.write_text("smiles,T (K),density (kg/m3)\nCCO,293.15,805\nCCO,303.15,796.5\n")
    run("db", "import", file)
    (found,) = json.loads(run("db", "refit", "lab", "--json").stdout)["widened"]
    state = "CCO", found["temperature_K"], found["pressure_MPa"]
    before, after = (
        gcpredict.predict(*state, parameter_set=label).uncertainty_kg_m3
        for label in ("general", "lab@draft")
    )
    assert (found["before_kg_m3"], found["after_kg_m3"]) == pytest.approx((before, after))
    assert after > 2 * before
    assert "at least twice as wide for 1 compound" in run("db", "refit", "other").stdout


def test_an_anchor_that_the_draft_lacks_widens_its_interval(database, run, tmp_path):
    refit(database)
    publish(database)
    file = tmp_path / "heptylamine.csv"
    file.write_text("smiles,T (K),density (kg/m3)\nCCCCCCCN,293.15,775.4\n")
    run("db", "import", file)
    (found,) = refit(database, smiles="CCCCCCCN").widened
    assert (found.smiles, found.before) == ("CCCCCCN", "lab@1")


def test_a_set_refitted_from_general_1_can_be_refitted_onto_general_2(database):
    refit(database, prior="general@1", anchors_only=False)
    publish(database, as_default=True)
    first = load_current("lab@1")
    assert json.loads(set_file.dumps(first))["format_version"] == 1
    before = gcpredict.predict("CCCCCC", 320)

    assert refit(database, anchors_only=False).prior == "general@2"
    publish(database)
    second = load_current("lab@2")
    assert json.loads(set_file.dumps(second))["format_version"] == 2
    assert gcpredict.predict("CCCCCC", 320) == before
    with database.reading() as connection:
        points = measurements.included(connection)
    for smiles, rows in points.groupby("smiles"):
        state = rows["temperature_K"], rows["pressure_MPa"]
        found = gcpredict.density(smiles, *state, parameter_set="lab@2")
        assert found == pytest.approx(rows["density_kg_m3"], rel=0.005)
