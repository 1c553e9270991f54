"""Densities from the stored rows and the manual alone, whose equations are run as printed."""

import json
import re
from functools import cache
from pathlib import Path

import pytest
from calculator import calculated

import gcpredict
from gcpredict.db.shipped_sets import files

DOCS = Path(__file__).parents[2] / "docs"
COEFFICIENTS = ("size", "s0", "s1", "s2", "r0", "r1", "r2", "r3")
OWN_TO_ANCHORS = ("curvature", "cold_s", "cold_r1", "cold_r2")
STATES = [(298.15, 0.1), (420, 80)]


def section(page, heading):
    text = (DOCS / page).read_text(encoding="utf-8")
    return re.search(rf"^#+ {re.escape(heading)}\n(.*?)(?=^#|\Z)", text, re.M | re.S)[1]


def worked(page, headings, known):
    """What is known, with the result of each indented equation under these headings."""
    known = dict(known)
    for heading in headings:
        for symbol, formula in re.findall(r"^    (\w+) = (.*)", section(page, heading), re.M):
            known[symbol] = calculated(formula.split("   in ")[0], known)
    return known


@cache
def tables(version):
    stored = json.loads(files()["general", version].read_bytes())["tables"]
    return {
        name: {
            key: dict(zip(table["columns"], row, strict=False))
            for key, row in table["rows"].items()
        }
        for name, table in stored.items()
    }


def summed(run, smiles, version):
    terms = json.loads(run("groups", smiles, "--json", "--set", f"general@{version}").stdout)[
        "terms"
    ]
    rows = tables(version)["contributions"]
    present = [(term["count"], rows[term["name"]]) for term in terms if term["name"] in rows]
    return {name: sum(count * row[name] for count, row in present) for name in COEFFICIENTS}


def molar_density(row, Tc, T, p, m=1):
    given = dict.fromkeys(OWN_TO_ANCHORS, 0) | row | {"ν": row["size"]}
    headings = "From the terms to s and r", "The reference liquid", "Am, Bm and n"
    return worked("model.md", headings, given | {"Tc": Tc, "T": T, "p": p, "m": m})["ρ"]


def anchored_density(smiles, T, p):
    anchor = tables(2)["anchors"][smiles]
    return molar_density(anchor, anchor["critical_K"], T, p)


def mcgowan_volume(bonds, **atoms):
    heading, _, values = section("model.md", "The set `general`").strip().splitlines()[-3:]
    volumes = dict(zip(re.findall(r"\w+", heading), re.findall(r"[\d.]+", values), strict=True))
    return sum(count * float(volumes[atom]) for atom, count in atoms.items()) - 6.56 * bonds


def predicted(*question, **choices):
    return gcpredict.predict(*question, parameter_set="general@2", **choices)


@pytest.mark.parametrize(("T", "p"), STATES)
def test_general_1_from_groups(run, T, p):
    smiles = "CCC(C)(N)CCOc1ccccc1"
    row = summed(run, smiles, 1)
    given = row | {"ν": row["size"], "T": T, "p": p}
    found = worked("older-sets.md", ["The set `general@1`", "The older sets"], given)
    answer = gcpredict.predict(smiles, T, p, parameter_set="general@1")
    assert answer.molar_density_mol_L == pytest.approx(found["ρ"], rel=1e-9)


@pytest.mark.parametrize(("T", "p"), STATES)
@pytest.mark.parametrize(
    ("smiles", "ion_pairs"),
    [
        ("CCC(C)(N)CCOc1ccccc1", 0),
        ("CCC(C)C[n+]1ccn(CCF)c1.[Br-]", 1),
        ("C[n+]1ccn(CCC(C)CCn2cc[n+](C)c2)c1.[Br-].[Br-]", 1.5),
    ],
)
def test_general_2_from_groups(run, smiles, ion_pairs, T, p):
    answer = predicted(smiles, T, p)
    assert answer.basis == "groups"
    Tc = 950 if ion_pairs else answer.critical_temperature_K
    expected = molar_density(summed(run, smiles, 2), Tc, T, p, ion_pairs or 1)
    assert answer.molar_density_mol_L == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(
    ("smiles", "T", "p"),
    [("CCCCCCN", 323.15, 50), ("CCC", 340, 5), ("O", 277, 0.1), ("O", 220, 100), ("O", 600, 30)],
)
def test_general_2_with_an_anchor(smiles, T, p):
    expected = anchored_density(smiles, T, p)
    assert predicted(smiles, T, p).molar_density_mol_L == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(
    ("amine", "atoms", "unhindered", "x1", "loading"),
    [
        ("NCCO", {"C": 2, "H": 7, "N": 1, "O": 1}, 1, 0.6, 0),
        ("NCCO", {"C": 2, "H": 7, "N": 1, "O": 1}, 1, 0.11, 0.4),
        ("NCCO", {"C": 2, "H": 7, "N": 1, "O": 1}, 1, 0.45, 0.7),
        ("CN(CCO)CCO", {"C": 5, "H": 13, "N": 1, "O": 2}, 0, 0.13, 0.5),
    ],
)
def test_a_measured_binary_with_co2(amine, atoms, unhindered, x1, loading):
    T, p = 333.15, 10
    given = {"T": T, "p": p, "x1": x1, "x2": 1 - x1, **tables(2)["pairs"][f"{amine} + O"]}
    for place, smiles, counts in ((1, amine, atoms), (2, "O", {"H": 2, "O": 1})):
        given[f"M{place}"] = predicted(smiles).molar_mass_g_mol
        given[f"W{place}"] = mcgowan_volume(sum(counts.values()) - 1, **counts)
        for symbol, state in {"V": (T, p), "C": (298.15, 300), "Q": (298.15, 10)}.items():
            given[f"{symbol}{place}"] = 1000 / anchored_density(smiles, *state)
    solvent = worked("mixtures.md", ["The excess of a measured pair"], given)
    held = {"loading": loading, "xa": x1, "Nb": 1, "Nc": unhindered}
    held |= {"wa": x1 * given["M1"] / solvent["M"], **tables(2)["co2_volumes"][amine]}
    expected = worked("mixtures.md", ["The volume of bound CO2"], solvent | held)["density"]

    answer = predicted([amine, "O"], T, p, mole_fractions=[x1], co2_loading_mol_mol=loading)
    assert answer.density_kg_m3 == pytest.approx(expected, rel=1e-9)
