import pytest

import gcpredict
from gcpredict.db.loading import load_parameter_set
from gcpredict.errors import GCPredictError
from gcpredict.upkeep.group_values import compounds_with, groups_of
from gcpredict.upkeep.set_checks import problems_of


def by_name(label, temperature_K):
    return {group.name: group for group in groups_of(load_parameter_set(label), temperature_K)}


@pytest.mark.parametrize(
    ("name", "B_ii", "ratio"), [("CH3", 2.61157e-6, 926.187), ("terminal CH2", 1.9354e-7, 3603.87)]
)
def test_the_ten_groups_have_their_published_values(name, B_ii, ratio):
    group = by_name("published", 323.15)[name]
    assert (group.size, group.B_ii, -group.A_ii / group.B_ii) == pytest.approx(
        (1, B_ii, ratio), rel=3e-5
    )


@pytest.mark.parametrize("smiles", ["CCCCCCCCCC", "CCCCCCCCN", "CCCCOCCCCO"])
def test_average_values_rebuild_a_molecule_by_the_plain_mixing_rule(smiles):
    groups = by_name("general", 320)
    whole = gcpredict.predict(smiles, 320, structure_only=True)
    sizes = {name: count * groups[name].size for name, count in whole.groups.items()}
    n = sum(sizes.values())
    r = sum(size * groups[name].r for name, size in sizes.items()) / n
    s = sum(size * groups[name].s for name, size in sizes.items()) / n
    # At zero pressure, 1 - s²r²g² + s²g⁴ = 0 with g = nρ.
    g = ((r * r + (r**4 - 4 / s**2) ** 0.5) / 2) ** 0.5
    assert g / n == pytest.approx(whole.molar_density_mol_L, rel=0.02)


def test_a_group_of_almost_no_size_shows_no_wild_values():
    groups = by_name("general@1", 298.15).values()
    slight = [group for group in groups if group.size is not None and abs(group.size) < 0.1]
    assert slight
    assert {(group.A_ii, group.B_ii) for group in slight} == {(None, None)}


def test_the_compounds_behind_a_group():
    compounds = compounds_with(load_parameter_set("general"), "CH2NH2")
    assert "NCCO" in compounds
    assert "CCO" not in compounds


@pytest.mark.parametrize(("label", "temperature_K"), [("published", 400), ("general", -5)])
def test_a_temperature_outside_the_set_is_refused(label, temperature_K):
    with pytest.raises(GCPredictError):
        by_name(label, temperature_K)


@pytest.mark.parametrize("label", ["general", "published"])
def test_the_shipped_sets_pass_the_checks_for_publishing(label):
    assert problems_of(load_parameter_set(label)) == []
