"""The properties besides density. Expected values are handbook ones at 25 °C."""

import pytest


def fact(page, title):
    return page.locator(".facts div").filter(has=page.get_by_text(title, exact=True)).locator("dd")


def test_the_values_and_their_curves(page, user, expect):
    page.goto("/#predict?smiles=ethanol&pressure_unit=barg")
    for title, value, unit in [
        ("Viscosity", 1.074, "mPa s"),
        ("Vapour pressure", 0.0787, "bar"),
        ("Surface tension", 21.97, "mN/m"),
    ]:
        number, shown_unit = fact(page, title).inner_text().splitlines()[0].split(" ", 1)
        assert (float(number), shown_unit) == (pytest.approx(value, rel=0.05), unit)

    user.field("Plot").select_option("vapour_pressure")
    expect(page.locator(".temperature h2:visible")).to_have_text(
        "Vapour pressure against temperature"
    )
    assert user.traces("temperature", "asked")[0]["y"] == [pytest.approx(0.0787, rel=0.05)]
    row = next(row for row in user.saved("temperature") if row["temperature_C"] == "80")
    low, value, high = (float(row[f"vapour_pressure{end}_bar"]) for end in ("_low", "", "_high"))
    assert low < value < high
    assert value == pytest.approx(1.083, rel=0.05)  # just above its boiling point


def test_a_missing_or_doubtful_property_is_no_warning_on_the_density(page, user, expect, no_plots):
    page.goto("/#predict?smiles=MEA&smiles=water&mass_fractions=0.3&plot=viscosity")
    expect(page.locator(".headline .badge")).to_have_text("ok")
    expect(page.locator(".temperature")).to_contain_text("mixture")
    expect(fact(page, "Viscosity")).to_have_count(0)
    page.goto("/#predict?smiles=ethanol&pressure_MPa=20")
    expect(fact(page, "Viscosity")).to_contain_text("For low pressure")
    expect(page.locator(".headline .badge")).to_have_text("ok")


def test_a_screen_is_filtered_and_ranked_on_them(page, user, expect):
    page.goto("/#screen")
    user.upload("list.csv", "name\n1-butanol\nhexane\nMEA\ntoluene\n")
    page.get_by_label("Also viscosity").check()
    user.button("Screen").click()
    user.button("Viscosity, mPa s").click()
    names = user.column("Results", 1)
    expect(names).to_have_text(["hexane", "toluene", "1-butanol", "MEA"])
    expect(user.rows("Results").last).to_contain_text("monoethanolamine")
    user.field("Conditions").fill("viscosity < 10 cP, vapour pressure < 10")
    expect(user.error_beside("Conditions")).to_contain_text("a unit")
    user.field("Conditions").fill("viscosity < 10 cP, vapour pressure < 10 kPa")
    expect(names).to_have_text(["toluene", "1-butanol"])
    assert user.fits_a_phone()
