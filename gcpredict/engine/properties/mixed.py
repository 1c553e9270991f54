"""The properties beside the density, for a mixture."""

import numpy as np

from gcpredict.arrays import Number
from gcpredict.engine.mixtures.model import MixtureModel, MixtureState
from gcpredict.engine.properties.curves import curves_of
from gcpredict.engine.properties.fields import fields_of
from gcpredict.engine.properties.pure import NOT_GIVEN
from gcpredict.engine.pure.liquid import PureState
from gcpredict.engine.results import Results
from gcpredict.findings import Check
from gcpredict.model.properties import LAWS
from gcpredict.model.properties.law import Law

_IN_EVERY_ANSWER = [name for name, law in LAWS.items() if law.is_in_every_answer]


def fill_mixed_properties(
    model: MixtureModel, solved: MixtureState, results: Results
) -> list[Check]:
    """Each by its own mixing rule. None yet says what a solute does to it. Gives the flags."""
    asked = model.catalogue.options.properties
    results.extend(fields_of(asked))
    checks = []
    for name in dict.fromkeys([*_IN_EVERY_ANSWER, *asked]):
        law = LAWS[name]
        if law.mixing_rule is None:
            reason = (
                f"No {law.label} is given for a mixture: simple mixing rules are far off, "
                "for aqueous amines above all."
            )
        elif solved.solutes:
            reason = f"No {law.label} is given: the CO2 over a loaded solvent is not predicted."
        else:
            own = [_pure_value(model, law, *each) for each in enumerate(solved.parts)]
            results.fill(**{law.field: law.mixing_rule(solved.blend.mole_fractions, own)})
            reason = f"A mixture's {law.label} is that of ideal mixing, and has no interval."
        if name in asked:
            checks.append(Check(NOT_GIVEN, True, reason))
    return checks


def _pure_value(model: MixtureModel, law: Law, position: int, part: PureState) -> Number:
    if law.is_in_every_answer:
        solved: Number = getattr(part, law.field)
        return solved
    packed = model.lineup.by_row([each[position].compound.curves for each in model.lineup.lists])
    known, curves = curves_of(np.atleast_2d(packed.T), model.catalogue.options.properties)
    return np.exp(
        law.log_value(curves[law.name].coefficients.T, np.asarray(part.temperature_K), known)
    )
