"""Predictions for mixtures: the same mixing rule over all groups, plus their interactions."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from gcpredict.arrays import Floats, Number
from gcpredict.errors import UnsupportedError, quoted
from gcpredict.model import interactions, mlir, sized
from gcpredict.parameter_set import Interaction
from gcpredict.prediction import checks, miscibility, pure, reactions
from gcpredict.prediction.components import Blend, blend_of, mixing_risk
from gcpredict.prediction.compounds import NO_INTERACTION, Catalogue, Compound
from gcpredict.prediction.results import Results
from gcpredict.prediction.substance import Mixture

_PAIRS = Interaction._fields.index("pairs")
# An interaction matters when its two characters meet over this much of the mixture.
_NOTABLE_CONTACT = 0.02
# What remains of the groups' doubt for a measured pair, and that of mixture measurements as such.
_MEASURED_SHARE = 0.2
_MEASURED_HALF_WIDTH = 5e-3


def predict_mixtures(
    catalogue: Catalogue,
    mixtures: Sequence[Mixture],
    temperature_K: Floats,
    pressure_MPa: Floats,
    structure_only: bool,
) -> Results:
    known = catalogue.compounds((s for m in mixtures for s in m.smiles), structure_only)
    results = Results(temperature_K, pressure_MPa)
    blended: dict[int, dict[str, float]] = {}
    alone: dict[int, str] = {}
    fractions: dict[int, tuple[float, ...]] = {}
    for row, mixture in enumerate(mixtures):
        if error := next((known[s].error for s in mixture.smiles if known[s].error), None):
            results.refuse(row, error)
            continue
        if mixture.co2_loading_mol_mol:
            results.refuse(row, _no_co2_volumes(catalogue))
            continue
        fractions[row] = _mole_fractions(mixture, known)
        present = _distinct_components(mixture, fractions[row], known)
        if len(present) == 1:
            alone[row] = next(iter(present))
        else:
            blended[row] = present

    if alone:
        rows = np.array(list(alone))
        state = temperature_K[rows], pressure_MPa[rows]
        part = pure.predict_compounds(catalogue, list(alone.values()), *state, structure_only)
        part.fill(excess_volume_cm3_mol=0 * part.columns["density_kg_m3"])
        results.place(rows, part)
    if blended:
        rows = np.array(list(blended))
        state = temperature_K[rows], pressure_MPa[rows]
        blend = blend_of(catalogue, list(blended.values()), *state, structure_only)
        results.place(rows, _predict_blend(catalogue, blend, *state))
    for row, mole_fractions in fractions.items():
        names = (str(known[smiles].canonical_smiles) for smiles in mixtures[row].smiles)
        results.columns["canonical_smiles"][row] = " + ".join(names)
        results.columns["mole_fractions"][row] = mole_fractions
    results.fill(co2_loading_mol_mol=np.array([m.co2_loading_mol_mol for m in mixtures], float))
    return results


def _no_co2_volumes(catalogue: Catalogue) -> UnsupportedError:
    return UnsupportedError(
        f"The set {catalogue.parameter_set.label} has no volumes for CO2 in amines: "
        "for a CO2 loading use general@2, or a set made from it.",
        "unsupported_loading",
    )


def _mole_fractions(mixture: Mixture, known: dict[str, Compound]) -> tuple[float, ...]:
    if mixture.by == "mole":
        return mixture.fractions
    parts = zip(mixture.smiles, mixture.fractions, strict=True)
    moles = [fraction / known[smiles].molar_mass_g_mol for smiles, fraction in parts]
    total = sum(sorted(moles))
    return tuple(amount / total for amount in moles)


def _distinct_components(
    mixture: Mixture, fractions: Sequence[float], known: dict[str, Compound]
) -> dict[str, float]:
    """Those present, each once and in a fixed order, so that the order given cannot matter."""
    parts = zip(mixture.smiles, fractions, strict=True)
    spelling: dict[str | None, str] = {}
    present: dict[str, float] = {}
    for canonical, fraction, smiles in sorted((known[s].canonical_smiles, x, s) for s, x in parts):
        if fraction > 0:
            first = spelling.setdefault(canonical, smiles)
            present[first] = present.get(first, 0.0) + fraction
    return present


def _predict_blend(
    catalogue: Catalogue, blend: Blend, temperature_K: Floats, pressure_MPa: Floats
) -> Results:
    results = Results(temperature_K, pressure_MPa)
    parts, traits = blend.solved.results, blend.solved.columns.traits
    contacts = blend.contacts()
    with np.errstate(all="ignore"):
        level, slope, of_mixing = _mixing(catalogue, blend, contacts)

        def liquid_at(temperature_K: Number) -> mlir.Liquid:
            plain = blend.liquid(catalogue.method, temperature_K)
            swelling = 1 + level + slope * sized.reduced_temperature(temperature_K)
            return plain._replace(n=plain.n * swelling)

        liquid, slopes = liquid_at(temperature_K), mlir.slopes_of(liquid_at, temperature_K)
        molar_density = mlir.molar_density(liquid, temperature_K, pressure_MPa)
        molar_mass = blend.total(blend.mole_fraction * traits.molar_mass_g_mol)
        pure.fill_values(results, liquid, slopes, molar_density, molar_mass)

        volumes = blend.volumes_L_mol()
        part_widths = parts.columns["uncertainty_kg_m3"] / parts.columns["density_kg_m3"]
        of_parts = blend.total(volumes * part_widths) / blend.total(volumes)
        meetings = reactions.among(blend)
        of_reacting = reactions.half_widths(meetings, len(results))
        half_width = np.hypot(of_parts, of_mixing) + of_reacting
        results.fill(
            uncertainty_kg_m3=half_width * results.columns["density_kg_m3"],
            excess_volume_cm3_mol=1000 * (1 / molar_density - blend.total(volumes)),
            vapour_pressure_MPa=_raoult(blend, parts.columns["vapour_pressure_MPa"]),
        )
        _describe(results, blend)
        reactions.report(results, meetings)
        _refuse(results, blend)
        _flag(results, blend, contacts, catalogue)
    return results


def _mixing(catalogue: Catalogue, blend: Blend, contacts: interactions.Contacts) -> Floats:
    """Three rows: the excess size, its slope in τ, and the half-width that mixing adds.

    A pair that has been measured refines what its groups give, and narrows its share of the doubt.
    """
    parameter_set, mixedness = catalogue.parameter_set, blend.mixedness()
    pairs, names = blend.anchored_pairs()
    rows = [parameter_set.interactions.get(name, NO_INTERACTION) for name in names]
    own = np.array(rows).reshape(len(rows), len(NO_INTERACTION))
    excess = interactions.excess_size(contacts, catalogue.interactions, len(mixedness))
    excess += interactions.excess_size(pairs, own, len(mixedness))

    risk = mixing_risk(blend, contacts, catalogue.interactions[:, _PAIRS])
    is_measured = own[:, _PAIRS] > 0
    measured = np.bincount(pairs.mixture, 2 * pairs.amounts[:, 0] * is_measured, len(mixedness))
    unmeasured_share = 1 - np.divide(measured, np.maximum(mixedness, 1e-12))
    half_width = (
        parameter_set.constant("mixing half-width", 0.05)
        * risk
        * (_MEASURED_SHARE + (1 - _MEASURED_SHARE) * unmeasured_share)
    )
    return np.vstack([excess, np.hypot(half_width, _MEASURED_HALF_WIDTH * measured)])


def _raoult(blend: Blend, vapour_pressures: Floats) -> Floats:
    return blend.total(blend.mole_fraction * np.nan_to_num(vapour_pressures))  # salts have none


def _describe(results: Results, blend: Blend) -> None:
    groups: list[Counter[str]] = [Counter() for _ in range(len(results))]
    results.columns["basis"].fill("anchored")
    parts = zip(blend.mixture, blend.mole_fraction.tolist(), blend.solved.compounds, strict=True)
    for row, fraction, compound in parts:
        groups[row].update({name: fraction * n for name, n in (compound.groups or {}).items()})
        if compound.basis != "anchored":
            results.columns["basis"][row] = compound.basis
    for row, counts in enumerate(groups):
        results.columns["groups"][row] = {name: round(counts[name], 10) for name in sorted(counts)}


def _refuse(results: Results, blend: Blend) -> None:
    for part, error in sorted(blend.solved.results.errors.items()):
        if error.code != "invalid_state":
            error = type(error)(f"{_component(blend, part)} by itself: {error}", error.code)
        results.refuse(int(blend.mixture[part]), error)
    for row in np.flatnonzero(np.isnan(results.columns["density_kg_m3"])).tolist():
        state = results.columns["temperature_K"][row], results.columns["pressure_MPa"][row]
        results.refuse(row, checks.no_root_error(*state))


def _flag(
    results: Results, blend: Blend, contacts: interactions.Contacts, catalogue: Catalogue
) -> None:
    traits, parts = blend.solved.columns.traits, blend.solved.results.columns
    temperature_K, pressure_MPa = parts["temperature_K"], parts["pressure_MPa"]
    cautious = _raoult(blend, checks.cautious_vapour_pressure(traits, temperature_K))
    is_unfitted = catalogue.interactions[contacts.pair, _PAIRS] == 0
    unfitted = np.abs(contacts.amounts[:, 0]) * is_unfitted
    whole = [
        checks.boiling_check(
            results.columns["pressure_MPa"], cautious, results.columns["vapour_pressure_MPa"]
        ),
        miscibility.check(blend.mixture, blend.bulk_fractions(), blend.solved.columns),
        checks.Check(
            "unfitted_interaction",
            np.bincount(contacts.mixture, unfitted, len(results)) > _NOTABLE_CONTACT,
            lambda _: "No mixture in the fit brings these groups together.",
        ),
    ]
    pure.raise_flags(results, whole)

    def warn(part: int, flag: str, sentence: str) -> None:
        results.warn(int(blend.mixture[part]), flag, f"{_component(blend, part)}: {sentence}")

    for flag, applies, sentence in (
        checks.melting_check(traits, temperature_K, blend.mole_fraction),
        *checks.range_checks(traits, temperature_K, pressure_MPa),
    ):
        for part in applies.nonzero()[0].tolist():
            warn(part, flag, sentence(part))
    for part, compound in enumerate(blend.solved.compounds):
        for flag, text in compound.flags:
            warn(part, flag, text)


def _component(blend: Blend, part: int) -> str:
    return f"Component {quoted(blend.solved.compounds[part].canonical_smiles)}"
