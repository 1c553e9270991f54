"""Messages are in the units that were chosen, and name the page's own controls."""

import re

US = "&temperature_unit=F&pressure_unit=psig&density_unit=lb/gal"


def test_a_slip_is_asked_about_beside_its_field_and_not_under_a_plot(page, user, expect):
    page.goto("/#predict?smiles=ethanol&temperature_K=571.3")
    expect(user.error_beside("Temperature")).to_contain_text("298.15 °C is above the critical")
    expect(user.error_beside("Temperature")).to_contain_text("Did you mean 298.15 K")
    expect(page.locator(".figure.pressure")).to_contain_text("298.15 °C is above the critical")
    expect(page.locator(".plots")).not_to_contain_text("Did you mean")


def test_warnings_solve_and_coefficients_follow_the_units(page, user, expect, no_plots):
    page.goto("/#predict?smiles=water&temperature_K=383.15" + US)
    expect(page.locator(".lead .notice")).to_contain_text("about 21 psi absolute")
    user.button("Solve").click()
    user.field("Measured density, lb/US gal").fill("12")
    refusal = page.get_by_role("form", name="Solve").locator(".notice.error")
    expect(refusal).to_contain_text(re.compile(r"gives 12 lb/gal\. .* to 8\.34\d lb/gal"))
    user.button("Coefficients").click()
    user.field("From, °F").fill("100")
    user.field("To, °F").fill("250")
    warning = page.get_by_role("form", name="Coefficients").locator(".notice")
    expect(warning).to_contain_text("May boil: from 212 to 250 °F. At 250 °F and 0 psig")
    expect(page.locator(".answer")).not_to_contain_text(re.compile(r"[a-z]_[a-z]|--[a-z]"))


def test_a_screen_names_controls_and_causes_in_words(page, user, expect):
    page.goto("/#screen")
    user.upload("list.csv", "smiles,wt%\nNCCO,30\n")
    expect(page.locator(".errors", has_text="solvent").first).to_contain_text(
        "give it with “Solvent, for rows that name none”"
    )
    user.upload("list.csv", "smiles,T (C)\nethanol,298\nethanl,20\nwater,-10\n")
    user.button("Screen").click()
    expect(user.rows("Results").first).to_contain_text(re.compile("298 °C is .* mean 298 K"))
    results = page.locator(".card", has=page.get_by_role("table", name="Results"))
    expect(results).to_contain_text("Above the critical temperature: 1")
    expect(results).to_contain_text("Not a known name or SMILES: 1")
    expect(results).not_to_contain_text(re.compile(r"[a-z]_[a-z]|--[a-z]"))
