import csv
import io

import pytest

import gcpredict
from gcpredict.api.jobs import worker
from gcpredict.api.jobs.work import Work
from gcpredict.api.settings import Settings
from gcpredict.db import jobs
from gcpredict.errors import TableError
from gcpredict.screening.conditions import conditions_of
from gcpredict.screening.options import SORTABLE

SALT = "CC[n+]1ccn(C)c1.N#C[N-]C#N"
# At 40 °C: water and butylamine are volatile; diethanolamine is thick; piperazine is solid.
AMINES = f"smiles\nO\nCCCCN\nOCCNCCO\nC1CNCCN1\nCCCCCCCCCCN\nNc1ccccc1C\n{SALT}\nC1CC\n"


def screened(run, *options):
    result = run("screen", "-", "-q", "-T", "40C", *options, input=AMINES)
    assert result.exit_code == 0, result.output
    return list(csv.DictReader(io.StringIO(result.stdout)))


def test_one_command_finds_thin_involatile_liquids_densest_first(run):
    where = "viscosity < 15 mPa s, vapour_pressure < 200 Pa"
    options = "--liquid-only", "--where", where, "--sort-by", "density", "--descending"
    rows = screened(run, *options)
    assert [row["smiles"] for row in rows] == [SALT, "Nc1ccccc1C", "CCCCCCCCCCN"]
    assert "viscosity_high_mPa_s" in rows[0]
    assert "surface_tension_mN_m" not in rows[0]
    assert len(screened(run, *options, "--columns", "density")) == 3


def test_a_salt_never_passes_for_volatile_and_a_ranking_asks_for_its_property(run):
    assert SALT not in [row["smiles"] for row in screened(run, "--where", "vapour_pressure>0Pa")]
    rows = screened(run, "--sort-by", "surface_tension", "--descending", "--top", 1)
    assert [row["smiles"] for row in rows] == ["O"]


def test_the_library_adds_the_columns_last():
    plain, asked = gcpredict.screen(["O"]), gcpredict.screen(["O", "C1CC"], properties="all")
    assert list(asked.columns[: len(plain.columns)]) == list(plain.columns)
    assert asked["surface_tension_mN_m"].iloc[0] == pytest.approx(71.97, rel=0.01)
    assert asked["viscosity_mPa_s"].isna().tolist() == [False, True]


@pytest.mark.parametrize(
    ("text", "field", "limit"),
    [
        ("viscosity < 10 MPA.S", "viscosity_mPa_s", 10),
        ("viscosity<10", "viscosity_mPa_s", 10),
        ("viscosity_high ≤ 0.01 Pa·s", "viscosity_high_mPa_s", 10),
        ("vapor pressure < 100 Pa", "vapour_pressure_MPa", 1e-4),
        ("vapour_pressure < 100 mPa", "vapour_pressure_MPa", 1e-7),
        ("vapour_pressure_kPa >= 1e-1", "vapour_pressure_MPa", 1e-4),
        ("surface-tension > 0.03 N/m", "surface_tension_mN_m", 30),
        ("density > 0.9 g/cm3", "density_kg_m3", 900),
        ("melting_point < -10 °C", "melting_point_K", 263.15),
        ("molar_mass_g_mol < 200", "molar_mass_g_mol", 200),
    ],
)
def test_conditions_as_people_write_them(text, field, limit):
    (condition,) = conditions_of([text], SORTABLE)
    assert (condition.field, condition.limit) == (field, pytest.approx(limit))


@pytest.mark.parametrize(
    "text",
    [
        "vapour_pressure < 100",
        "vapour_pressure < 1 barg",
        "viscosity < 10 cSt",
        "viscosity < 0,5",
        "viscosity = 10",
        "viscosity < 1e999",
        "density > 20 C",
        "thermal_expansion < 1 K",
        "status < 1",
        "1 < viscosity < 10",
        ",".join(["viscosity < 1"] * 33),
    ],
)
def test_a_doubtful_condition_is_refused(text):
    with pytest.raises(TableError):
        conditions_of([text], SORTABLE)


@pytest.mark.storage
def test_a_job_is_filtered_and_ranked(api, database, tmp_path):
    salt = "CCCCn1cc[n+](C)c1.F[B-](F)(F)F"

    def job(**fields):
        files = {"file": ("list.csv", f"smiles\nO\nCCCCCC\nNCCO\n{salt}\nC1CC\n".encode())}
        address = f"/v1/jobs/{api.post('/v1/jobs', files=files, data=fields).json()['id']}/rows"
        worker.run(Work(database, jobs.claim_next(database, 1000), tmp_path, Settings()))
        return lambda **query: api.get(address, params=query).json()

    def smiles(page):
        return [row["smiles"] for row in page["rows"]]

    rows = job(properties="viscosity")
    assert smiles(rows(where="viscosity < 2 cP", sort_by="viscosity")) == ["CCCCCC", "O"]
    assert smiles(rows(where=["vapour_pressure < 100 Pa"])) == ["NCCO", salt]
    assert rows(where="surface_tension < 30")["error"]["field"] == "where"
    assert smiles(job(where="surface_tension > 40", sort_by="density", top=2)()) == ["O", "NCCO"]
