import pytest


@pytest.fixture(autouse=True)
def start(page, no_plots):
    page.goto("/#predict?smiles=O")


def test_a_name_is_completed_by_keyboard_or_by_click(page, user, expect):
    box, options = user.field("Compound"), page.get_by_role("listbox").get_by_role("option")
    box.fill("tolu")
    expect(options.first).to_contain_text("toluene")
    box.press("ArrowDown")
    box.press("Enter")
    expect(box).to_have_value("toluene")
    expect(options).to_have_count(0)
    assert user.density()[0] == pytest.approx(862.2, rel=0.003)

    box.fill("MeCN")
    options.filter(has_text="acetonitrile (MeCN)").click()
    expect(page.locator(".answer h2")).to_have_text("acetonitrile")


def test_enter_takes_what_was_typed_and_not_the_first_name_offered(page, user, expect):
    user.field("Compound").fill("CO")
    expect(page.get_by_role("listbox")).to_be_visible()
    user.field("Compound").press("Enter")
    expect(page.get_by_role("listbox")).to_be_hidden()
    assert user.density()[0] == pytest.approx(786.3, rel=0.003)  # methanol


def test_an_ambiguous_component_is_settled_with_a_click(page, user, expect):
    page.goto("/#predict?smiles=TEA&smiles=water&mass_fractions=0.1")
    expect(page.locator(".choices button")).to_contain_text(["triethanolamine"])
    expect(page.locator(".density")).to_have_count(0)
    user.button("triethanolamine").click()
    expect(page.locator(".answer h2")).to_have_text("triethanolamine + water")
    expect(page.locator(".choices")).to_have_count(0)
