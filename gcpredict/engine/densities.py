"""Densities alone, for one substance: at one state, or at very many states or compositions.

They come from the first step of the models that `batch` uses. Where that gives no number, the
batch is asked why.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from gcpredict.arrays import Floats, Number, value_at
from gcpredict.composition import Composition, Substance
from gcpredict.engine.batch import checked, predict_batch
from gcpredict.engine.mixtures.contents import loads_of
from gcpredict.engine.mixtures.mixer import Mixer, mixer_for
from gcpredict.engine.mixtures.model import MixtureModel
from gcpredict.engine.options import Options
from gcpredict.engine.pure import liquid
from gcpredict.engine.pure.catalogue import catalogue_of
from gcpredict.errors import NoLiquidError
from gcpredict.states import is_possible, require_possible
from gcpredict.units import SATURATION

_BLOCK = 16_384  # states at a time, so that the solver's arrays stay in the processor's cache
_PAIRS_AT_ONCE = 200_000


def one_density(
    substance: Substance, temperature_K: float, pressure_MPa: float, options: Options
) -> float:
    """In kg/m³, NaN where there is no liquid. Any other refusal is raised."""
    state = temperature_K, pressure_MPa
    if is_possible(temperature_K, pressure_MPa):
        found = value_at(_directly(substance, *state, checked(options)), 0)
        if found > 0:
            return found
    return float(densities(substance, np.array(state[:1]), np.array(state[1:]), options)[0])


def densities(
    substance: Substance, temperature_K: Floats, pressure_MPa: Floats, options: Options
) -> Floats:
    """Likewise, for flat arrays. Any array in a composition has a value for each state."""
    require_possible(temperature_K, pressure_MPa)
    options, found = checked(options), np.empty(len(temperature_K))
    count = 1 if isinstance(substance, str) else len(substance.smiles)
    settled_to_K = _settled_to_K(substance, options)
    step = min(_BLOCK, _PAIRS_AT_ONCE // count**2)
    for start in range(0, len(found), step):
        block = slice(start, start + step)
        state, own = (temperature_K[block], pressure_MPa[block]), _rows(substance, block)
        if state[1].min() == SATURATION:
            found[block] = np.nan
        else:
            found[block] = _directly(own, *_one_if_alike(*state), options)
            if state[0].max() <= settled_to_K:
                continue
        if rows := np.flatnonzero(np.isnan(found[block])).tolist():
            asked = [own if isinstance(own, str) else own.row(row) for row in rows]
            results = predict_batch(asked, state[0][rows], state[1][rows], options)
            for error in results.errors.values():
                if not isinstance(error, NoLiquidError):
                    raise error.copied()
            found[block][rows] = results.columns["density_kg_m3"]
    return found


def _settled_to_K(substance: Substance, options: Options) -> float:
    """Up to which no number means no liquid, and the batch need not be asked."""
    catalogue = catalogue_of(options)
    has_equation = isinstance(substance, str) and catalogue.compound(substance).error is None
    return catalogue.method.reach.max_temperature_K if has_equation else 0.0


@np.errstate(all="ignore")  # refused states may overflow
def _directly(
    substance: Substance, temperature_K: Number, pressure_MPa: Number, options: Options
) -> Number:
    state = temperature_K, pressure_MPa
    if isinstance(substance, str):
        catalogue = catalogue_of(options)
        compound = catalogue.compound(substance)
        density = liquid.molar_density_mol_L(catalogue.method, compound.table, *state)
        return density * compound.molar_mass_g_mol
    plain = _as_given(mixer_for(options), substance.smiles)
    if plain is None or substance.scale == "molarity_mol_L":
        return np.nan
    given = substance.mole_fractions(plain.molar_masses)
    fractions = [given[place] for place in plain.order]
    loads = loads_of(substance.loadings, plain.model.lineup.lists[0], fractions)
    return plain.model.density_kg_m3(fractions, loads, *state)


class _AsGiven(NamedTuple):
    model: MixtureModel
    order: list[int]  # for each of its positions, the place among the components as given
    molar_masses: list[float]  # as given


@lru_cache(maxsize=256)
def _as_given(mixer: Mixer, texts: tuple[str, ...]) -> _AsGiven | None:
    """None unless these are the liquids at any amounts: all different, and forming no salt."""
    compounds = mixer.catalogue.compounds(texts).values()
    if any(each.error for each in compounds):
        return None
    if len({each.canonical_smiles for each in compounds}) < len(texts):
        return None
    model = mixer.model(texts)
    if any(each.reaction.is_certain for each in model.meetings):
        return None
    order = [texts.index(each.text) for each in model.lineup.lists[0]]
    return _AsGiven(model, order, [each.molar_mass_g_mol for each in compounds])


def _rows(substance: Substance, rows: slice) -> Substance:
    if isinstance(substance, Composition):
        return substance.mapped(lambda values: values[rows] if np.ndim(values) else values)
    return substance


def _one_if_alike(temperature_K: Floats, pressure_MPa: Floats) -> tuple[Number, Number]:
    """Many compositions at one state need each component's own volume only once."""
    is_one = all(each[0] == each[-1] and not np.ptp(each) for each in (temperature_K, pressure_MPa))
    return (temperature_K[0], pressure_MPa[0]) if is_one else (temperature_K, pressure_MPa)
