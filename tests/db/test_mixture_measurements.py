import io
from contextlib import closing

import pytest

from gcpredict.db import audit, imports, measurements, schema, transfer
from gcpredict.db.audit import change
from gcpredict.db.database import Database
from gcpredict.db.errors import ConflictError, NotFoundError
from gcpredict.db.location import parse_url
from gcpredict.db.measurements import Selection
from gcpredict.db.opening import open_database
from gcpredict.db.upgrade import migrate
from gcpredict.measurements.reading import read_densities
from gcpredict.upkeep import importing

pytestmark = pytest.mark.storage

HEADER = "smiles_1,smiles_2,mass_fraction_1,CO2 loading,T/K,density kg/m3\n"
# Han et al., J. Chem. Eng. Data 57 (2012) 1095.
LOADED = HEADER + "".join(
    f"NCCO,O,0.3,{loading},298.15,{density}\n"
    for loading, density in ((0, 1010.9), (0.1, 1033.3), (0.21, 1053.4))
)


def store(database, text):
    read = read_densities(io.BytesIO(text.encode()), mixtures=True)
    return importing.store(database, "ann", read, "mea.csv")


def found(database, **wanted):
    with database.reading() as connection:
        return measurements.search(connection, Selection(**wanted))


def reasons(database):
    return [point.excluded_because for point in found(database)]


def test_a_mixture_is_stored_once_and_found_by_its_components(database):
    report = store(database, LOADED + "NCCO,O,1,,298.15,1012\n")
    assert (report.added, report.compounds, report.mixtures, report.import_id) == (4, 1, 1, 1)
    again = "SMILES,wt% water,loading,T/°C,density g/mL\nOCCN,70,0.1,25,1.0333\n"
    assert store(database, again).added == 0
    assert store(database, again.replace(",70,", ",69,")).added == 1
    assert store(database, again.replace(",0.1,", ",0.11,")).added == 1

    assert [point.id for point in found(database, smiles="OCCN")] == [4]
    assert len(found(database, is_mixture=True)) == 5
    second = found(database, smiles="O + OCCN")[1]
    assert (second.smiles, second.mass_fractions) == ("O + NCCO", (0.7, 0.3))
    assert (second.co2_loading_mol_mol, second.formula) == (0.1, "H2O + C2H7NO")
    assert found(database, smiles="O + CCO") == []


def test_a_component_is_found_under_an_earlier_rdkits_spelling(database):
    store(database, LOADED)
    with database.writing() as connection:
        connection.execute(schema.measurements.update().values(smiles="OCCN + O"))
    assert store(database, LOADED).added == 0
    assert len(found(database, smiles="NCCO + O")) == 3


def test_a_whole_import_is_excluded_and_restored_but_for_its_bad_point(database):
    store(database, LOADED)
    store(database, LOADED.replace("298.15", "299"))
    with change(database, "ann") as current:
        measurements.set_excluded(current, [5], "bubble")
        assert imports.set_excluded(current, 2, "thermostat") == 2
    assert reasons(database) == [None] * 3 + ["thermostat", "bubble", "thermostat"]
    assert (
        "3 of the duplicates are excluded"
        in store(database, LOADED.replace("298.15", "299")).notes[-1]
    )
    with change(database, "ann") as current:
        assert imports.set_excluded(current, 2, None) == 2
        total, (newest, _) = imports.page(current.connection, 10)
    assert (total, newest.id, newest.ids, newest.points, newest.excluded) == (
        2,
        2,
        range(4, 7),
        3,
        1,
    )
    with pytest.raises(NotFoundError), change(database, "ann") as current:
        imports.set_excluded(current, 3, "none such")


def test_ranges_of_ids(database, run, amines):
    store(database, amines.read_text())
    assert "Excluded 7" in run("db", "exclude", "2-6", "9,11", "--reason", "wet").stdout
    with database.reading() as connection:
        assert audit.entries(connection, 1)[1][0].subject == "measurement 2-6, 9, 11"
    for ids, status in (("10-99999999999", 1), ("6-2", 2), ("2-", 2), ("0-3", 1)):
        assert run("db", "include", ids).exit_code == status
    assert "Restored 2" in run("db", "include", "1-3").stdout
    assert [point.id for point in found(database, is_excluded=True)] == [4, 5, 6, 9, 11]
    assert "Restored 5" in run("db", "include", "--import", 1).stdout


def test_mixtures_and_imports_survive_a_backup(database, tmp_path):
    store(database, LOADED)
    before = found(database)
    transfer.back_up(database, tmp_path / "backup")
    with change(database, "ann") as current:
        imports.set_excluded(current, 1, "later")
    transfer.restore(tmp_path / "backup", database, "ann", replace=True)
    assert found(database) == before
    assert store(database, LOADED.replace("298.15", "299")).import_id == 2


def test_the_released_schema_keeps_its_points_and_imports_and_takes_mixtures(empty_url):
    with closing(Database(parse_url(empty_url))) as old, old.writing() as connection:
        migrate(connection, "0001")
        for T, density, reason in ((293.15, 789.3, "NULL"), (298.15, 785.1, "'wet'")):
            connection.exec_driver_sql(
                'INSERT INTO measurements (smiles, formula, name, "temperature_K", "pressure_MPa", '
                "density_kg_m3, source, as_given, imported_by, imported_at, excluded_because) "
                f"VALUES ('CCO', 'C2H6O', '', {T}, 0.101325, {density}, 'unstated', '', 'ann', "
                f"'then', {reason})"
            )
        connection.exec_driver_sql(
            "INSERT INTO audit_log (at, actor, action, subject, after) VALUES ('then', 'ann', "
            """'import measurements', 'old.csv', '{"measurements": 2, "ids": "1-2"}')"""
        )
    database = open_database(empty_url)
    assert [(p.id, p.density_kg_m3, p.mole_fractions) for p in found(database, smiles="OCC")] == [
        (1, 789.3, ()),
        (2, 785.1, ()),
    ]
    report = store(database, LOADED + "CCO,,,,293.15,789.3\n")
    assert (report.added, report.duplicates, report.import_id) == (3, 1, 2)
    with change(database, "ann") as current:
        imports.set_excluded(current, 1, "old")
    assert reasons(database) == ["old", "wet", None, None, None]

    for impossible in (
        {"density_kg_m3": -1},
        {"temperature_K": float("inf")},
        {"co2_loading_mol_mol": -1},
        {"co2_loading_mol_mol": 0, "density_kg_m3": 1000},  # which makes duplicates
    ):
        with pytest.raises(ConflictError), database.writing() as connection:
            connection.execute(schema.measurements.update().values(**impossible))
