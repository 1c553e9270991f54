import pytest
from rdkit import Chem


@pytest.fixture
def editor(page, user, expect, package, no_plots):
    package("streamlit_jsme", "needs the editor extra")

    def open_with(smiles):
        user.field("Compound").fill(smiles)
        page.locator(".answers:not([aria-busy])").wait_for()
        user.button("Draw compound").click()
        expect(user.button("Use this structure")).to_be_enabled()
        return page.locator("dialog iframe")

    page.goto("/#predict?smiles=O")
    return open_with


def test_a_drawn_ring_is_predicted(page, user, editor, expect):
    frame = editor("")
    user.button("Use this structure").click()
    expect(page.locator("dialog")).to_contain_text("Nothing is drawn")
    frame.click(position={"x": 228, "y": 36})  # the six-membered ring
    frame.click(position={"x": 350, "y": 200})
    user.button("Use this structure").click()
    expect(user.field("Compound")).to_have_value("C1CCCCC1")
    assert user.density()[0] == pytest.approx(773.9, rel=0.005)  # cyclohexane, as measured


@pytest.mark.parametrize(
    "smiles",
    [
        "Cl/C=C\\Cl",
        "CCCCn1cc[n+](C)c1.F[B-](F)(F)F",
        "[2H]C(Cl)(Cl)Cl",
        "C[C@H]1CCCC[C@H]1C",
        "[Na]",
    ],
)
def test_the_editor_gives_back_the_compound_that_it_was_given(page, user, editor, smiles):
    editor(smiles).content_frame.locator("svg text").first.wait_for()
    page.wait_for_timeout(1000)
    user.button("Use this structure").click()
    drawn = user.field("Compound").input_value()
    assert page.locator("dialog[open]").count() == 0
    assert Chem.CanonSmiles(drawn) == Chem.CanonSmiles(smiles)


def test_without_the_extra_it_says_what_to_install(page, user, expect):
    page.route("**/jsme/**", lambda route: route.fulfill(status=404))
    page.goto("/#predict?smiles=O")
    user.button("Draw compound").click()
    expect(page.locator("dialog")).to_contain_text('pip install ".[editor]"')
    page.keyboard.press("Escape")
    expect(page.locator("dialog")).to_have_count(0)
