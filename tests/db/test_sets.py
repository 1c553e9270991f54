import math
import threading

import pytest
import sqlalchemy as sa

import gcpredict
from gcpredict.db import audit, drafts, schema, set_rows, sets
from gcpredict.db.audit import change
from gcpredict.db.errors import ConflictError, NotFoundError
from gcpredict.db.loading import load_parameter_set
from gcpredict.db.measurements import included
from gcpredict.errors import GCPredictError, ParameterSetError
from gcpredict.sets import file as set_file
from gcpredict.sets.parameter_set import TABLES
from gcpredict.upkeep.comparison import compare
from gcpredict.upkeep.publishing import publish

pytestmark = pytest.mark.storage

KEY = "group CH2NH2"


@pytest.fixture
def draft(database):
    with change(database, "ann") as current:
        return drafts.copy(current, "general", "lab")


def edit(database, values, actor="ann", revision=None, label="lab", key=KEY, is_new=False):
    with change(database, actor) as current:
        return drafts.put_row(current, label, "contributions", key, values, revision, is_new=is_new)


def size(label):
    return load_parameter_set(label).contributions[KEY].size


def test_the_store_returns_what_was_shipped(database, small_sets):
    for path in small_sets.iterdir():
        shipped = set_file.read(path)
        assert vars(load_parameter_set(shipped.label)) == vars(shipped)


def test_publish_choose_and_roll_back(database, draft):
    first = gcpredict.predict("CCCCCCN")
    edit(database, {"size": size("general") + 0.08})
    assert gcpredict.predict("CCCCCCN", parameter_set="lab@draft").parameter_set == "lab@draft"
    assert publish(database, "ann", "lab", None).label == "lab@1"
    assert gcpredict.predict("CCCCCCN") == first

    with change(database, "ann") as current:
        sets.choose_default(current, "lab")
    second = gcpredict.predict("CCCCCCN")
    assert second.parameter_set == "lab@1"
    grown_L_mol = 1 / second.molar_density_mol_L - 1 / first.molar_density_mol_L
    assert grown_L_mol == pytest.approx(0.08 * 0.028, rel=0.02)

    with change(database, "ann") as current:
        drafts.copy(current, "lab", "lab")
    publish(database, "ann", "lab@draft", None, as_default=True)
    assert gcpredict.predict("CCCCCCN").parameter_set == "lab@2"
    for expected in (second, first):
        with change(database, "ann") as current:
            sets.roll_back(current)
        assert gcpredict.predict("CCCCCCN") == expected
    with pytest.raises(ConflictError, match="no earlier"), change(database, "ann") as current:
        sets.roll_back(current)


def test_an_edit_is_in_the_audit_log(database, draft):
    edit(database, {"size": 0.125})
    with database.reading() as connection:
        entry = audit.entries(connection, 1)[1][0]
    assert (entry.actor, entry.action) == ("ann", "edit")
    assert (entry.before["size"], entry.after["size"]) == (size("general"), 0.125)


def test_an_editor_must_have_seen_the_last_change(database, draft):
    edited = edit(database, {"size": 0.1}, "ann", draft.revision)
    for revision in (draft.revision, None):
        with pytest.raises(ConflictError, match="changed by ann"):
            edit(database, {"size": 0.2}, "bob", revision)
        with pytest.raises(ConflictError, match="changed by ann"):
            publish(database, "bob", "lab", revision)
    assert size("lab@draft") == 0.1
    edit(database, {"size": 0.2}, "bob", edited.revision)
    assert size("lab@draft") == 0.2


def test_of_simultaneous_editors_exactly_one_wins(database, draft):
    winners, start = [], threading.Barrier(4)

    def try_to_set(value):
        start.wait()
        try:
            edit(database, {"size": value}, revision=draft.revision)
            winners.append(value)
        except ConflictError:
            pass

    threads = [threading.Thread(target=try_to_set, args=[n / 10]) for n in range(4)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert winners == [size("lab@draft")]


def test_a_discarded_drafts_revision_does_not_fit_its_successor(database, draft):
    with change(database, "bob") as current:
        drafts.discard(current, "lab", draft.revision)
    with change(database, "bob") as current:
        drafts.copy(current, "general", "lab")
    with pytest.raises(ConflictError):
        edit(database, {"size": 0.1}, revision=draft.revision)


def test_faulty_edits_are_refused_and_change_nothing(database, draft):
    for options, message in [
        ({"values": {"size": math.nan}}, "finite"),
        ({"values": {"size": "inf"}}, "finite"),
        ({"values": {"sise": 1}}, "no field 'sise'"),
        ({"values": {"compounds": -1}}, "count"),
        ({"values": {"size": 1}, "is_new": True}, "already has"),
        ({"values": {"size": 1}, "key": "group XX"}, "has no 'group XX'"),
        ({"values": {"size": 1}, "key": "a\0", "is_new": True}, "NUL"),
        ({"values": {"size": 1}, "label": "general"}, "never changes"),
    ]:
        with pytest.raises(GCPredictError, match=message):
            edit(database, **options)
    with database.reading() as connection:
        assert sets.summary(connection, "lab@draft") == draft


def test_add_remove_and_diff(database, draft):
    edit(database, {"size": 0.5}, key="group SiH3", is_new=True)
    edit(database, {"r0": 0.25})
    with change(database, "ann") as current:
        drafts.remove_row(current, "lab", "anchors", "CCO", None)
        with pytest.raises(NotFoundError):
            drafts.remove_row(current, "lab", "anchors", "CCO", None)
        points = included(current.connection)
    before = load_parameter_set("general")
    found = compare(before, load_parameter_set("lab@draft"), points, 10)
    edited, added, removed = found.changes
    assert (edited.before, edited.after) == ({"r0": before.contributions[KEY].r0}, {"r0": 0.25})
    assert (added.before, added.after["size"], added.after["s0"]) == (None, 0.5, 0)
    assert (removed.key, removed.after) == ("CCO", None)
    assert found.shift.largest_for in ("CCCCN", "NCCO")  # the two that have the group
    assert found.shift.median_percent == 0


@pytest.mark.parametrize(
    ("values", "message"),
    [({"size": 3}, "CCCCN measures 733"), ({"size_variance": -1}, "negative size_variance")],
)
def test_a_spoilt_draft_is_not_published(database, draft, values, message):
    edit(database, values)
    with pytest.raises(ParameterSetError, match=message):
        publish(database, "ann", "lab", None)
    with pytest.raises(ParameterSetError, match="no parameter set 'lab'"):
        load_parameter_set("lab")


def test_names_that_cannot_take_a_draft(database, draft):
    for name, message in [("general", "kept"), ("lab", "exists"), ("a b", "cannot name")]:
        with pytest.raises(GCPredictError, match=message), change(database, "ann") as current:
            drafts.copy(current, None, name)
    with pytest.raises(ConflictError, match="publish it"), change(database, "ann") as current:
        sets.choose_default(current, "lab@draft")


@pytest.mark.parametrize("name", ["general", "published"])
def test_export_and_import_predict_identically(database, name):
    content = set_file.loads(set_file.dumps(load_parameter_set(name)))
    with change(database, "ann") as current:
        drafts.create(current, "import set", content, "again")
    publish(database, "ann", "again", None)
    for smiles in ("CCCCCCN", "CCCCO"):
        first, second = (
            vars(gcpredict.predict(smiles, 320, 30, parameter_set=each)) for each in (name, "again")
        )
        assert first | {"parameter_set": "again@1"} == second


def test_a_copy_does_not_claim_its_sources_accuracy(database):
    accuracy = [{"family": "organics", "median": 0.6}]
    content = set_rows.ParameterSet("fitted", provenance={"accuracy": accuracy})
    with change(database, "ann") as current:
        drafts.create(current, "copy", content, "lab", based_on="fitted@1")
        drafts.copy(current, "lab@draft", "other")
        found = sets.details(current.connection, "other@draft")
    assert (found.accuracy, found.accuracy_of) == (accuracy, "fitted@1")


def test_the_database_itself_refuses_bad_rows(database, draft):
    with database.reading() as connection:
        draft_id, published_id = (set_rows.find(connection, n).id for n in ("lab@draft", "general"))
    constants, versions = schema.SET_TABLES["constants"], schema.parameter_sets
    row = {"set_id": draft_id, "key": "new", "value": 1.0}
    statements = [
        *(constants.insert().values(row | {"value": v}) for v in (math.nan, math.inf, -math.inf)),
        constants.insert().values([row, row]),
        constants.insert().values(row | {"set_id": published_id}),
        constants.insert().values(row | {"set_id": 999}),
        constants.update().where(constants.c.set_id == published_id).values(value=0),
        constants.delete().where(constants.c.set_id == published_id),
        versions.update().where(versions.c.id == published_id).values(published_at=None),
        versions.delete().where(versions.c.id == published_id),
        schema.audit_log.update().values(actor="nobody"),
        schema.audit_log.delete(),
    ]
    for statement in statements:
        with pytest.raises(ConflictError), database.writing() as connection:
            connection.execute(statement)
    with database.writing() as connection:
        connection.execute(constants.insert().values(row))


def test_every_number_column_has_a_range_constraint(database):
    with database.reading() as connection:
        for table, row_type in TABLES.items():
            found = {c["name"] for c in sa.inspect(connection).get_check_constraints(table)}
            numbers = {name for name, kind in row_type.__annotations__.items() if kind is not str}
            assert found == {f"{name}_is_in_range" for name in numbers}
