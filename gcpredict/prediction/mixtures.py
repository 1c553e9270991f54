"""Predictions for mixtures: from the components as given to the liquid that they make."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gcpredict.arrays import Floats
from gcpredict.batching import batched
from gcpredict.composition import Mixture
from gcpredict.engine.results import Results
from gcpredict.errors import GCPredictError, quoted
from gcpredict.prediction import by_characters, by_pairs, checks, freezing, loading, pure, reactions
from gcpredict.prediction.components import Blend, blend_of
from gcpredict.prediction.compounds import Catalogue, Compound
from gcpredict.prediction.mixed import Mixed
from gcpredict.prediction.neutralising import Neutralised, neutralised
from gcpredict.prediction.pairing import pairing_of
from gcpredict.prediction.recipes import mixer_of

_MIXTURES_AT_ONCE, _PAIRS_AT_ONCE = 20_000, 100_000
_SETTLED_BY_DATA = (
    "temperature_outside_data", "pressure_outside_data", "rare_group", "unseen_group",
    "phase_unknown",
)  # fmt: skip


class Contents(NamedTuple):
    """What one mixture holds, for each mol of it as given."""

    mole_fractions: tuple[float, ...]  # in the order given
    given: dict[str, float]  # the same, of each distinct component that is present
    reacted: Neutralised
    co2: float

    @property
    def moles(self) -> float:
        return sum(self.reacted.amounts.values()) if self.reacted.sentence else 1.0

    @property
    def composition(self) -> dict[str, float]:
        moles = self.moles
        return {text: amount / moles for text, amount in self.reacted.amounts.items()}


def predict_mixtures(
    catalogue: Catalogue,
    mixtures: Sequence[Mixture],
    temperature_K: Floats,
    pressure_MPa: Floats,
    structure_only: bool,
) -> Results:
    results = Results(temperature_K, pressure_MPa)
    known = catalogue.compounds((s for m in mixtures for s in m.smiles), structure_only)
    found = {m: contents_of(catalogue, m, known, structure_only) for m in dict.fromkeys(mixtures)}
    contents: dict[int, Contents] = {}
    for row, mixture in enumerate(mixtures):
        if isinstance(own := found[mixture], GCPredictError):
            results.refuse(row, own)
        else:
            contents[row] = own

    counts = {row: len(own.reacted.amounts) for row, own in contents.items()}
    if alone := [row for row in contents if counts[row] == 1]:
        smiles = [next(iter(contents[row].composition)) for row in alone]
        state = temperature_K[alone], pressure_MPa[alone]
        part = pure.predict_compounds(catalogue, smiles, *state, structure_only)
        part.fill(excess_volume_cm3_mol=0 * part.columns["density_kg_m3"])
        results.place(np.array(alone), part)
    blended = (row for row in contents if counts[row] > 1)
    for rows in batched(blended, _MIXTURES_AT_ONCE, _PAIRS_AT_ONCE, lambda row: counts[row] ** 2):
        state = temperature_K[rows], pressure_MPa[rows]
        part = _predict_blend(catalogue, [contents[row] for row in rows], *state, structure_only)
        results.place(np.array(rows), part)

    _put_as_given(results, catalogue, contents, structure_only)
    for row, own in contents.items():
        names = (str(known[smiles].canonical_smiles) for smiles in mixtures[row].smiles)
        results.columns["canonical_smiles"][row] = " + ".join(names)
        results.columns["mole_fractions"][row] = own.mole_fractions
    results.fill(co2_loading_mol_mol=np.array([m.co2_loading_mol_mol for m in mixtures], float))
    return results


def contents_of(
    catalogue: Catalogue,
    mixture: Mixture,
    known: dict[str, Compound],
    structure_only: bool,
    neutralises: bool = False,
) -> Contents | GCPredictError:
    """`known` holds its components, and gains any salts that they form.

    Only a set that mixes by pairs forms them, unless `neutralises` says that it is about to.
    """
    if error := next((known[s].error for s in mixture.smiles if known[s].error), None):
        return error
    fractions = _mole_fractions(mixture, known)
    given = _distinct_components(mixture, fractions, known)
    reacted, co2 = Neutralised(given), 0.0
    if neutralises or catalogue.parameter_set.mixes_by_pairs:
        reacted = neutralised(catalogue, given, known, structure_only)
    if asked := mixture.co2_loading_mol_mol:
        try:
            co2 = loading.co2_of(catalogue.parameter_set, asked, given, known)
            loading.require_room(asked, co2, reacted.amounts, known)
        except GCPredictError as refusal:
            return refusal
    return Contents(fractions, given, reacted, co2)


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
    catalogue: Catalogue,
    contents: Sequence[Contents],
    temperature_K: Floats,
    pressure_MPa: Floats,
    structure_only: bool,
) -> Results:
    results = Results(temperature_K, pressure_MPa)
    compositions = [own.composition for own in contents]
    co2 = np.array([own.co2 / own.moles for own in contents])
    blend = blend_of(catalogue, compositions, temperature_K, pressure_MPa, structure_only)
    with np.errstate(all="ignore"):
        if catalogue.parameter_set.mixes_by_pairs:
            pairing = pairing_of(mixer_of(catalogue), blend, compositions, structure_only)
            mixed = by_pairs.mix(results, catalogue, pairing, co2)
        else:
            mixed = by_characters.mix(results, catalogue, blend)
        meetings = reactions.among(blend)
        half_width = mixed.half_width + reactions.half_widths(meetings, len(results))
        volume = 1 / results.columns["molar_density_mol_L"]
        results.fill(
            uncertainty_kg_m3=half_width * results.columns["density_kg_m3"],
            excess_volume_cm3_mol=1000 * (volume - blend.total(blend.volumes_L_mol())),
            vapour_pressure_MPa=_raoult(blend, blend.of_parts("vapour_pressure_MPa")),
        )
        _describe(results, blend, mixed)
        reactions.report(results, meetings)
        _refuse(results, blend)
        _flag(results, blend, mixed)
    return results


def _put_as_given(
    results: Results, catalogue: Catalogue, contents: dict[int, Contents], structure_only: bool
) -> None:
    """Molar quantities are for a mol of the components as given, whatever they have become."""
    columns = results.columns
    if salted := [row for row, own in contents.items() if own.reacted.sentence]:
        moles = np.array([contents[row].moles for row in salted])
        widths = np.array([contents[row].reacted.half_width for row in salted])
        state = columns["temperature_K"][salted], columns["pressure_MPa"][salted]
        given = blend_of(catalogue, [contents[row].given for row in salted], *state, structure_only)
        columns["molar_density_mol_L"][salted] /= moles
        columns["molar_mass_g_mol"][salted] *= moles
        columns["n"][salted] *= moles
        columns["excess_volume_cm3_mol"][salted] = 1000 * (
            1 / columns["molar_density_mol_L"][salted] - given.total(given.volumes_L_mol())
        )
        columns["uncertainty_kg_m3"][salted] = np.hypot(
            columns["uncertainty_kg_m3"][salted], widths * columns["density_kg_m3"][salted]
        )
        for row in salted:
            results.warn(row, "protic_ionic_liquid", contents[row].reacted.sentence)
    for row, own in contents.items():
        if own.co2 and row not in results.errors:
            # Both would need the state of the CO2, of which nothing is computed.
            columns["excess_volume_cm3_mol"][row] = columns["vapour_pressure_MPa"][row] = np.nan
            columns["message"][row] = f"{columns['message'][row]} {loading.AS_GIVEN}".lstrip()


def _raoult(blend: Blend, vapour_pressures: Floats) -> Floats:
    return blend.total(blend.mole_fraction * np.nan_to_num(vapour_pressures))  # salts have none


def _describe(results: Results, blend: Blend, mixed: Mixed) -> None:
    groups: list[Counter[str]] = [Counter() for _ in range(len(results))]
    results.columns["basis"].fill("anchored")
    parts = zip(blend.mixture, blend.mole_fraction.tolist(), blend.solved.compounds, strict=True)
    for part, (row, fraction, compound) in enumerate(parts):
        groups[row].update({name: fraction * n for name, n in (compound.groups or {}).items()})
        if compound.basis != "anchored" and not mixed.is_anchored_in_solution[part]:
            results.columns["basis"][row] = compound.basis
    for row, counts in enumerate(groups):
        results.columns["groups"][row] = {name: round(counts[name], 10) for name in sorted(counts)}


def _refuse(results: Results, blend: Blend) -> None:
    for part, error in sorted(blend.solved.results.errors.items()):
        if error.code != "invalid_state":
            error = type(error)(f"{_component(blend, part)} by itself: {error}", error.code)
        results.refuse(int(blend.mixture[part]), error)
    for row in np.flatnonzero(~(results.columns["density_kg_m3"] > 0)).tolist():
        state = results.columns["temperature_K"][row], results.columns["pressure_MPa"][row]
        results.refuse(row, checks.no_root_error(*state))


def _flag(results: Results, blend: Blend, mixed: Mixed) -> None:
    traits = blend.solved.columns.traits
    temperature_K, pressure_MPa = blend.of_parts("temperature_K"), blend.of_parts("pressure_MPa")
    cautious = _raoult(blend, checks.cautious_vapour_pressure(traits, temperature_K))
    boiling = checks.boiling_check(
        results.columns["pressure_MPa"], cautious, results.columns["vapour_pressure_MPa"]
    )
    pure.raise_flags(results, [boiling, *mixed.checks])

    def warn(part: int, flag: str, sentence: str) -> None:
        # Doubts about a component's groups and their data end where its mixtures were measured.
        if not (flag in _SETTLED_BY_DATA and mixed.is_within_data[part]):
            results.warn(int(blend.mixture[part]), flag, f"{_component(blend, part)}: {sentence}")

    for flag, applies, sentence in (
        freezing.check(blend, mixed.melts_below_K),
        *checks.range_checks(traits, temperature_K, pressure_MPa),
    ):
        for part in applies.nonzero()[0].tolist():
            warn(part, flag, sentence(part))
    for part, compound in enumerate(blend.solved.compounds):
        for flag, text in compound.flags:
            warn(part, flag, text)


def _component(blend: Blend, part: int) -> str:
    return f"Component {quoted(blend.solved.compounds[part].canonical_smiles)}"
