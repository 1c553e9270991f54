"""A property's mixing rule, and a kind of solute, each join the engine through one entry."""

from dataclasses import replace

import numpy as np
import pytest

import gcpredict
from gcpredict.db.loading import load_parameter_set
from gcpredict.engine.mixtures.mixer import mixer_for
from gcpredict.engine.mixtures.solutes import SOLUTES
from gcpredict.engine.options import Options
from gcpredict.model.properties import LAWS


def test_a_mixing_rule_in_the_registry_gives_mixtures_their_value(monkeypatch):
    def arrhenius(fractions, values):
        return np.exp(sum(x * np.log(value) for x, value in zip(fractions, values, strict=True)))

    monkeypatch.setitem(LAWS, "viscosity", replace(LAWS["viscosity"], mixing_rule=arrhenius))
    pure = [gcpredict.predict(s, properties="viscosity").viscosity_mPa_s for s in ("CO", "CCCCO")]
    mixed = gcpredict.predict(["CO", "CCCCO"], mole_fractions=[0.5], properties="viscosity")
    assert mixed.viscosity_mPa_s == pytest.approx(np.sqrt(pure[0] * pure[1]))


class Marbles:
    """100 g and 20 cm³ for each mol, which grow by 0.1 cm³ for each kelvin."""

    def __init__(self, parameter_set, lineup):
        pass

    def dissolve(self, blend, loading, carriers):
        self.moles, self.mass_g = loading * carriers, 100 * loading * carriers
        return self

    def refusals(self):
        return []

    def volume_cm3(self, temperature_K, pressure_MPa):
        return self.moles * (20 + 0.1 * (temperature_K - 300))

    def judge(self, temperature_K, pressure_MPa):
        return 0.0, []


def test_a_solute_in_the_registry_adds_its_mass_its_volume_and_its_expansion(monkeypatch):
    monkeypatch.setitem(SOLUTES, "marbles", Marbles)
    water = gcpredict.predict("O", 300.0, 1.0)
    model = mixer_for(Options(load_parameter_set())).model(("O",))
    question = [1.0], {"marbles": (0.1, 1.0)}, 300.0, 1.0
    volume_cm3 = 1000 / water.molar_density_mol_L
    density = 1000 * (water.molar_mass_g_mol + 10) / (volume_cm3 + 2)
    expansion = (water.thermal_expansion_per_K * volume_cm3 + 0.01) / (volume_cm3 + 2)
    assert model.density_kg_m3(*question) == pytest.approx(density)
    assert model.solve(*question).mixed.expansion_per_K == pytest.approx(expansion)
