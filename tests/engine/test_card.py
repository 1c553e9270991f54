from dataclasses import replace
from xml.etree import ElementTree

import pytest

import gcpredict


def shown(answer):
    card = ElementTree.fromstring(answer._repr_html_())
    return " ".join(card.itertext()), len(card.findall("{*}svg"))


@pytest.mark.parametrize(
    ("smiles", "choices", "pictures"),
    [("CCCCCCN", {}, 1), (["NCCO", "O"], {"mass_fractions": [0.3]}, 2), ("[Cs]", {}, 0)],
)
def test_a_card_has_the_structures_and_the_answer(smiles, choices, pictures):
    answer = gcpredict.predict(smiles, 320, **choices)
    text, drawn = shown(answer)
    assert drawn == pictures
    assert f"{answer.density_kg_m3:.1f} ± {answer.uncertainty_kg_m3:.1f} kg/m³" in text
    assert "320 K" in text


def test_a_card_shows_warnings_as_text():
    answer = replace(gcpredict.predict("CCCCC", 330), message="a <b> & c")
    assert "May boil a <b> & c" in shown(answer)[0]
