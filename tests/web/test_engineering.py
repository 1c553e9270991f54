"""Compositions, the saturated liquid, and the panels under an answer."""

import re

import pytest

MEA = "/#predict?smiles=NCCO&smiles=O&temperature_K=313.15&"
MEA_AT_30_PERCENT = 1003.4  # kg/m³ at 40 °C, as measured


def solutions(page):
    found = page.locator(".solution strong")
    found.first.wait_for()
    return [float(text.split()[0]) for text in found.all_inner_texts()]


def test_one_solvent_on_every_scale(page, user, expect, no_plots):
    page.goto(MEA + "mole_ratio=1:7.911")
    by_ratio = user.density()[0]
    assert by_ratio == pytest.approx(MEA_AT_30_PERCENT, rel=0.003)
    expect(page.locator(".answer")).to_contain_text("1:7.911 by moles")
    for scale, label, amount in [
        ("mass_fractions", "Mass %", "30%"),
        ("molality_mol_kg", "mol/kg", "7.016"),
        ("molarity_mol_L", "mol/L", "4.964"),
    ]:
        user.field("Liquid").select_option(scale)
        user.field(f"{label} of component 1").fill(amount)
        assert user.density()[0] == pytest.approx(by_ratio, abs=0.15)
    page.reload()
    expect(user.field("mol/L of component 1")).to_have_value("4.964")
    row = user.saved("composition")[6]
    assert row["mass_fraction_1"] == "0.3"
    assert float(row["density_kg_m3"]) == pytest.approx(by_ratio, abs=0.1)


def test_the_saturated_liquid(page, user, expect):
    page.goto("/#predict?smiles=O&temperature_K=423.15")
    expect(page.locator(".answer .notice")).to_contain_text("May boil")
    page.get_by_label("Saturated liquid").check()
    assert user.density()[0] == pytest.approx(917.0, rel=0.003)  # IAPWS-95, as is 4.762 bar
    used = page.locator("dt:text-is('Pressure') + dd").inner_text()
    assert float(used.removesuffix(" bar")) == pytest.approx(4.762, rel=0.1)
    assert user.traces("temperature", "curve")[-1]["x"][-1] > 300
    assert user.traces("pressure", "asked")[0]["x"] == [pytest.approx(4.762, rel=0.1)]
    page.reload()
    expect(page.get_by_label("Saturated liquid")).to_be_checked()


def test_solving_for_a_strength_and_a_blocked_in_line(page, user, expect, no_plots):
    page.goto(MEA + "mass_fractions=0.5&density_unit=g/mL")
    user.button("Solve").click()
    user.field("Measured density, g/mL").fill("1.0034")
    assert solutions(page)[0] == pytest.approx(30, abs=5)
    user.field("Measured density, g/mL").fill("1.009")
    assert len(solutions(page)) == 2  # either side of the density maximum
    user.field("Measured density, g/mL").fill("1.2")
    expect(page.get_by_role("form", name="Solve").locator(".notice.error")).to_be_visible()
    expect(page.locator(".solution")).to_have_count(0)

    page.goto("/#predict?smiles=O&temperature_K=293.15")
    user.button("Solve").click()
    user.field("Find").select_option("warmed")
    user.field("Final temperature, °C").fill("50")
    assert solutions(page) == [pytest.approx(240.3, rel=0.1)]  # bar, from IAPWS-95
    user.field("Temperature").fill("40")  # the panel follows the question
    assert solutions(page) == [pytest.approx(97.9, rel=0.1)]
    assert user.fits_a_phone()


def test_the_coefficients_shown_give_the_density(page, user, expect, no_plots):
    page.goto("/#predict?smiles=CCO")
    density, _ = user.density()
    user.button("Coefficients").click()
    expect(user.column("Coefficients", 1)).to_have_text(list("ABCD"))
    expect(page.locator(".outcome")).to_contain_text("rho in kmol/m3")
    a, b, c, d = map(float, user.column("Coefficients", 2).all_inner_texts())
    assert 46.069 * a / b ** (1 + (1 - 298.15 / c) ** d) == pytest.approx(density, rel=5e-4)
    user.field("Equation").select_option("tait")
    expect(page.locator(".outcome")).to_contain_text("bar to 201 bar")
    user.field("To, °C").fill("400")
    expect(page.get_by_role("form", name="Coefficients")).to_contain_text("states with no answer")
    expect(user.rows("Coefficients")).to_have_count(0)


def test_the_evidence_for_anchors_and_groups(page, user, api, expect, no_plots):
    page.goto("/#predict?smiles=CCO&smiles=CCCCCCCN")
    user.button("Evidence").click()
    own, other = api.post("/v1/evidence", json={"smiles": ["CCO", "CCCCCCCN"]}).json()["components"]
    expect(page.locator(".answer")).to_contain_text(f"{own['measured']['points']:,} points")
    expect(page.locator(".sources li")).to_have_text(own["measured"]["sources"])
    nearest = page.get_by_role("table", name=re.compile("Compounds like")).locator("tbody tr").first
    expect(nearest).to_contain_text(f"{abs(100 * other['similar'][0]['left_out_error']):.2f}")
    assert user.fits_a_phone()
    nearest.get_by_role("link").click()
    expect(user.field("Compound")).to_have_value("CCCCN")


def test_a_loaded_solvent(page, user, expect):
    page.goto(MEA + "mass_fractions=0.3")
    unloaded, _ = user.density()
    label = "CO₂ loading, mol/mol amine"
    user.field(label).fill("0.4")
    loaded, _ = user.density()
    assert loaded == pytest.approx(1085, rel=0.012)  # as measured
    curve = [y for trace in user.traces("loading", "curve") for y in trace["y"]]
    assert curve[0] == pytest.approx(unloaded, abs=0.1)
    assert user.traces("composition", "asked")[0]["x"] == [30]
    assert float(user.saved("composition")[6]["density_kg_m3"]) == pytest.approx(loaded, abs=0.5)

    user.field(label).fill("5")
    expect(user.error_beside(label)).not_to_be_empty()
    user.field(label).fill("")
    user.button("Solve").click()
    user.field("Find").select_option("loading")
    user.field("Measured density, kg/m³").fill(str(loaded))
    assert solutions(page) == [pytest.approx(0.4, abs=0.005)]
