import io

import numpy as np
import pytest

import gcpredict
from gcpredict.db import audit, measurements, schema
from gcpredict.db.audit import change
from gcpredict.db.errors import NotFoundError
from gcpredict.db.measurements import Selection
from gcpredict.errors import ParameterSetError
from gcpredict.measurements.points import RefusedRowsError
from gcpredict.measurements.reading import read_densities
from gcpredict.upkeep import importing, refitting
from gcpredict.upkeep.refitting import RefitRequest

HEADER = "smiles,T (K),density (kg/m3)\n"


def store(database, source, **options):
    file = io.BytesIO(source.encode()) if isinstance(source, str) else source
    return importing.store(database, "ann", read_densities(file), "file.csv", **options)


def found(database, **wanted):
    with database.reading() as connection:
        return measurements.search(connection, Selection(**wanted))


def refit(database, **options):
    done = refitting.run(database, RefitRequest("lab", **options))
    with change(database, "ann") as current:
        done.store(current)
    return done.report


@pytest.mark.storage
def test_a_repeated_import_adds_nothing(database, amines):
    assert store(database, amines, dry_run=True).added == 12
    assert found(database) == []
    assert store(database, amines).added == 12
    again = store(database, amines)
    assert (again.added, again.duplicates, len(found(database))) == (0, 12, 12)
    first = found(database)[0]
    assert first.density_kg_m3 == pytest.approx(7.487 * 101.193)
    assert (first.source, first.as_given) == ("thesis", "7.487 mol/L; 303.15 K; 0.1 MPa")


@pytest.mark.storage
def test_another_spelling_or_unit_is_the_same_point_but_an_isomer_is_not(database):
    store(database, HEADER + "CCO,293.15,789.3\n")
    report = store(database, "smiles,T (°C),density (g/mL)\nOCC,20,0.7893\nCOC,20,0.7893\n")
    assert (report.added, report.duplicates) == (1, 1)


@pytest.mark.storage
def test_a_compound_is_found_under_an_earlier_rdkits_spelling(database):
    store(database, HEADER + "CCO,293.15,789.3\n")
    with database.writing() as connection:
        connection.execute(schema.measurements.update().values(smiles="C(O)C"))
    assert store(database, HEADER + "CCO,293.15,789.3\n").added == 0
    assert len(found(database, smiles="OCC")) == 1


@pytest.mark.storage
def test_one_bad_row_stops_the_import(database):
    text = HEADER + "CCO,293.15,789.3\nC1CC,293.15,700\nCCO,298.15,0.785\n"
    with pytest.raises(RefusedRowsError) as refusal:
        store(database, text)
    assert [row.row for row in refusal.value.rows] == [3, 4]
    assert found(database) == []
    report = store(database, text, skip_bad_rows=True)
    assert (report.added, report.skipped) == (1, 2)


@pytest.mark.storage
def test_search_exclude_and_restore(database, amines):
    store(database, amines)
    store(database, HEADER + "CCO,293.15,789.3\n")
    assert len(found(database, text="HEXYL")) == len(found(database, source="thesis")) == 12
    assert found(database, text="%") == found(database, smiles="CCCO") == []
    with change(database, "ann") as current:
        assert measurements.set_excluded(current, [1, 2], "wet") == 2
    with pytest.raises(NotFoundError), change(database, "ann") as current:
        measurements.set_excluded(current, [3, 10**30], "wet")
    with change(database, "bob") as current:
        assert measurements.set_excluded(current, [2, 3], None) == 1
        assert len(measurements.included(current.connection)) == 12
        entry = audit.entries(current.connection, 1)[1][0]
    assert [(row.id, row.excluded_because) for row in found(database, is_excluded=True)] == [
        (1, "wet")
    ]
    assert (entry.subject, entry.before) == ("measurement 2", {"excluded_because": "wet"})


def test_a_refit_meets_the_new_points_and_spoils_nothing_else(database, amines):
    store(database, amines)
    report = refit(database)
    (errors,) = report.comparison.measured
    assert (errors.before_basis, errors.after_basis) == ("groups", "anchored")
    assert errors.after_percent < 0.1
    assert 0 < report.comparison.shift.largest_percent < 1
    measured = 7.487 * 101.193
    assert gcpredict.density("CCCCCCN", 303.15, 0.1, parameter_set="lab@draft") == pytest.approx(
        measured, rel=2e-3
    )


def test_anchoring_leaves_every_other_compound_exactly_as_it_was(database, amines):
    store(database, amines)
    store(database, HEADER + "CCCCCCCN,293.15,775.4\n")
    report = refit(database, anchors_only=True, smiles="NCCCCCC")
    assert [(each.table, each.key) for each in report.comparison.changes] == [
        ("anchors", "CCCCCCN")
    ]
    states = np.array([290.0, 330.0])
    after = gcpredict.density("CCCCCCCN", states, parameter_set="lab@draft")
    assert (after == gcpredict.density("CCCCCCCN", states)).all()


def test_the_left_out_error_does_not_come_from_a_compounds_own_points(database):
    # Made-up points that pull the shared groups in opposite directions: each misleads the other.
    rows = [
        f"{smiles},{T},{gcpredict.density(smiles, T) * factor:.2f}\n"
        for smiles, factor in (("CCCCCCN", 1.01), ("CCCCCCCN", 0.99))
        for T in (293.15, 313.15)
    ]
    store(database, HEADER + "".join(rows))
    left_out = refit(database).left_out
    assert left_out.before_percent == pytest.approx(1, abs=0.02)
    assert left_out.after_percent > left_out.before_percent


def test_an_isotopologue_is_no_test_of_a_refit_to_its_parent(database):
    store(database, HEADER + "CCCCCCN,293.15,766\nCCCCCCN[2H],293.15,773\n")
    assert refit(database).left_out is None


def test_a_refit_names_the_points_that_it_dropped(database, amines):
    store(database, amines)
    store(database, HEADER + "CCCCCCCN,293.15,1775.4\n")
    (dropped,) = refit(database).dropped
    assert dropped.first_ids == [13]


def test_excluded_points_are_not_fitted(database, amines):
    store(database, amines)
    with change(database, "ann") as current:
        measurements.set_excluded(current, range(1, 13), "wrong bottle")
    with pytest.raises(ParameterSetError, match="No stored measurement"):
        refit(database)
