import json

import numpy as np
import pytest
from chemicals.dippr import EQ100, EQ105
from chemicals.volume import Tait

import gcpredict

KELVINS = np.linspace(280, 380, 77)


def largest_gap(theirs, ours):
    return np.abs(np.array(theirs) - ours).max()


def test_dippr105_reads_the_same_in_another_implementation():
    fit = gcpredict.correlate("CCCCO", (280, 380), "saturation")
    theirs = [EQ105(T, **fit.coefficients) * fit.molar_mass_g_mol for T in KELVINS]
    gap = largest_gap(theirs, gcpredict.density("CCCCO", KELVINS, "saturation"))
    assert gap == pytest.approx(fit.max_deviation_kg_m3, rel=0.02)
    assert gap < 0.5
    assert fit.is_saturated
    assert fit.pressure_range_MPa[1] == gcpredict.predict("CCCCO", 380, "sat").pressure_MPa


def test_dippr105_keeps_the_critical_temperature_where_that_fits():
    assert gcpredict.correlate("CCCCCC", (280, 330)).coefficients["C"] == pytest.approx(507.6, 1e-3)


@pytest.mark.parametrize("degree", [1, 4])
def test_a_mixtures_polynomial_reads_the_same_in_another_implementation(degree):
    mixture = {"smiles": ["NCCO", "O"], "mass_fractions": [0.3], "pressure_MPa": 1}
    fit = gcpredict.correlate(temperature_K=(280, 380), form="polynomial", degree=degree, **mixture)
    assert len(fit.coefficients) == degree + 1
    theirs = [EQ100(T, *fit.coefficients.values()) for T in KELVINS]
    gap = largest_gap(theirs, gcpredict.density(temperature_K=KELVINS, **mixture))
    assert gap == pytest.approx(fit.max_deviation_kg_m3, rel=0.02)


def test_tait_reads_the_same_in_another_implementation():
    fit = gcpredict.correlate("Cc1ccccc1", (280, 380), (0.1, 100), form="tait")
    a0, a1, a2, a3, b0, b1, b2, c, p0 = fit.coefficients.values()
    pressures = np.linspace(0.1, 100, 23)
    theirs = [
        [Tait(P, p0, EQ100(T, a0, a1, a2, a3), EQ100(T, b0, b1, b2), c) for P in pressures]
        for T in KELVINS
    ]
    gap = largest_gap(theirs, gcpredict.density("Cc1ccccc1", KELVINS[:, None], pressures))
    assert gap == pytest.approx(fit.max_deviation_kg_m3, rel=0.05)
    assert gap < 0.5


@pytest.mark.parametrize(
    ("form", "pressure"), [("dippr105", 5), ("polynomial", 5), ("tait", (1, 50))]
)
def test_the_equation_can_be_pasted_with_its_units(form, pressure):
    fit = gcpredict.correlate("CCO", (280, 340), pressure, form=form)
    names = {**fit.coefficients, "T": 311.0, "P": 5.0, "ln": np.log}
    for line in reversed(fit.equation.split("; ")):
        exec(line, names)
    scale = {"kg/m3": 1, "kmol/m3": fit.molar_mass_g_mol}[fit.units["rho"]]
    answer = gcpredict.predict("CCO", 311, 5)
    assert abs(names["rho"] * scale - answer.density_kg_m3) <= fit.max_deviation_kg_m3
    assert fit.uncertainty_kg_m3 >= answer.uncertainty_kg_m3


def test_flags_are_passed_on_with_where_they_apply():
    fit = gcpredict.correlate("O", (265, 390), form="polynomial", degree=6)
    assert (fit.status, fit.flags) == ("warning", ("may_be_solid", "may_boil"))
    assert "May be solid: from 265 to 273 K" in fit.message
    assert "May boil: from 373 to 390 K" in fit.message


def test_a_form_that_cannot_follow_the_liquid_says_so():
    assert "poor_fit" in gcpredict.correlate("O", (274, 370), form="polynomial", degree=1).flags
    assert "poor_fit" not in gcpredict.correlate("O", (274, 370), form="polynomial", degree=6).flags


@pytest.mark.parametrize(
    ("arguments", "choices", "code", "words"),
    [
        (("CCCCCC", (300, 550), 50), {}, "no_liquid", "answers from 300 to"),
        (("CCCCCC", (20, 80)), {}, "invalid_state", "Did you mean 20 °C"),
        (("C1CC", (280, 300)), {}, "invalid_smiles", "ring"),
        (("CCO", (380, 280)), {}, "invalid_option", "low to high"),
        (("CCO", 300), {}, "invalid_option", "low to high"),
        (("CCO", (280, 300), (1, 50)), {}, "invalid_option", "use the form tait"),
        (("CCO", (280, 300)), {"form": "tait"}, "invalid_option", "1 to 100 MPa"),
        (("CCO", (280, 300), ("sat", 9)), {"form": "tait"}, "invalid_option", "numbers"),
        (("CCO", (280, 300)), {"form": "rackett"}, "invalid_option", "dippr105"),
        (("CCO", (280, 300)), {"degree": 2}, "invalid_option", "polynomial"),
        (("[Na]", (400, 500), (0.1, 1)), {"form": "tait"}, "pressure_outside_model", "Tait"),
    ],
)
def test_refusals(arguments, choices, code, words):
    with pytest.raises(gcpredict.GCPredictError, match=words) as refusal:
        gcpredict.correlate(*arguments, **choices)
    assert refusal.value.code == code


def test_the_command_and_the_route_agree_with_the_library(run, api):
    expected = gcpredict.correlate("CCO", (283.15, 333.15), (0.1, 50), form="tait").coefficients
    done = run("correlate", "CCO", "-T", "10:60C", "-P", "1:500bar", "--form", "tait", "--json")
    assert json.loads(done.stdout)["coefficients"] == expected
    body = {"smiles": "CCO", "temperature_K": [283.15, 333.15], "form": "tait"}
    answer = api.post("/v1/correlate", json=body | {"pressure_MPa": [0.1, 50]})
    assert answer.json()["coefficients"] == expected
    refused = api.post("/v1/correlate", json=body)
    assert (refused.status_code, refused.json()["error"]["field"]) == (422, "pressure_MPa")
