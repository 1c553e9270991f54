"""`correlate`: coefficients for a simulator, fitted to our own predictions."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gcpredict.amounts import Amounts
from gcpredict.arrays import Floats
from gcpredict.composition import Substance, substance_of
from gcpredict.db.loading import load_parameter_set
from gcpredict.engine.results import Results
from gcpredict.engineering import forms
from gcpredict.engineering.arguments import ArgumentError, Predict, as_range, predicting_with
from gcpredict.errors import NoLiquidError, UnsupportedError, quoted
from gcpredict.presentation.titles import title_of
from gcpredict.sentences import PLAIN, Advice, Sentence, Untyped, Wording, Words, joined
from gcpredict.states import as_pressures
from gcpredict.units import ATMOSPHERE_MPA, SATURATION

FORMS = ("dippr105", "polynomial", "tait")
MAX_DEGREE = 6

_DEFAULT_DEGREE = 3
_NARROWEST_K = 1.0
_STATES_ON_A_LINE, _STATES_ON_A_SURFACE = (401, 1), (61, 31)
# A deviation up to this share of the mean interval widens it by a tenth at most, in quadrature.
_TOLERATED_SHARE = 0.45

_POOR_FIT = (
    "The equation strays by up to {deviation:density .2g}, which adds to the interval: "
    "narrow the range."
)
_SOME_TEMPERATURES = Sentence("{ends:span temperature .0f}", ends=(283.15, 373.15))
_SOME_PRESSURES = Sentence("{ends:span pressure .3g} for tait", ends=(1.0, 100.0))


@dataclass(frozen=True, kw_only=True)
class Correlation:
    """An equation for the density. It holds within its ranges only.

    The deviation is that of the equation from `predict`. The uncertainty is the widest 95 %
    half-width of `predict` itself within the ranges.
    """

    form: str
    equation: str
    coefficients: Mapping[str, float]
    units: Mapping[str, str]
    temperature_range_K: tuple[float, ...]
    pressure_range_MPa: tuple[float, ...]
    is_saturated: bool
    max_deviation_kg_m3: float
    max_deviation_percent: float
    uncertainty_kg_m3: float
    uncertainty_percent: float
    status: Literal["ok", "warning"]
    flags: tuple[str, ...]
    message: str
    basis: str
    molar_mass_g_mol: float
    canonical_smiles: str
    mole_fractions: tuple[float, ...]
    parameter_set: str
    name: str | None
    co2_loading_mol_mol: float | None


class _Fit(NamedTuple):
    equation: str
    coefficients: forms.Coefficients
    units: dict[str, str]
    density_kg_m3: Floats


def correlate(
    smiles: str | Sequence[str],
    temperature_K: Sequence[float],
    pressure_MPa: float | str | Sequence[float] = ATMOSPHERE_MPA,
    *,
    form: str = "dippr105",
    degree: int | None = None,
    mole_fractions: Amounts | None = None,
    mass_fractions: Amounts | None = None,
    mole_ratio: Amounts | None = None,
    molality_mol_kg: Amounts | None = None,
    molarity_mol_L: Amounts | None = None,
    co2_loading_mol_mol: float | None = None,
    parameter_set: str | None = None,
    structure_only: bool = False,
    model: str | None = None,
) -> Correlation:
    """Fit 'dippr105', 'polynomial' or 'tait' to the predictions for a compound or a mixture.

    `temperature_K` is a range (lowest, highest). So is `pressure_MPa` for 'tait'; the other forms
    take one pressure, or 'saturation'. `degree` is that of the polynomial, or of Tait's density
    at its lowest pressure. A range with a state that `predict` refuses is refused.

    >>> fit = correlate("CCCCO", (280, 380), form="dippr105")
    >>> list(fit.coefficients), fit.units["rho"], fit.max_deviation_percent < 0.1
    (['A', 'B', 'C', 'D'], 'kmol/m3', True)
    """
    substance = substance_of(
        smiles,
        mole_fractions,
        mass_fractions,
        co2_loading_mol_mol,
        mole_ratio=mole_ratio,
        molality_mol_kg=molality_mol_kg,
        molarity_mol_L=molarity_mol_L,
    )
    predict = predicting_with(load_parameter_set(parameter_set), structure_only, model)
    return correlation_of(substance, temperature_K, pressure_MPa, form, degree, predict)


def correlation_of(
    substance: Substance,
    temperature_K: object,
    pressure_MPa: object,
    form: str,
    degree: int | None,
    predict: Predict,
    wording: Wording = PLAIN,
) -> Correlation:
    _check_form(form, degree)
    temperatures, pressures = _states(temperature_K, pressure_MPa, form)
    results = predict([substance] * len(temperatures), temperatures, pressures)
    _refuse_gaps(results)
    columns = results.columns
    fit = _fitted(form, degree or _DEFAULT_DEGREE, columns)
    density, uncertainty = columns["density_kg_m3"], columns["uncertainty_kg_m3"]
    deviation = np.abs(fit.density_kg_m3 - density)
    if not np.isfinite(deviation).all():
        raise ArgumentError(
            f"The form {form} cannot follow so wide a range: narrow it.", argument="temperature_K"
        )
    flags = dict.fromkeys(flag for own in columns["flags"] for flag in own)
    sentences = list(_passed_on(results))
    if deviation.max() > _TOLERATED_SHARE * uncertainty.mean():
        flags["poor_fit"] = None
        sentences.append(Sentence(_POOR_FIT, deviation=deviation.max()))
        sentences.append(Advice("Or use a polynomial with a higher {degree:option}."))
    return Correlation(
        form=form,
        equation=fit.equation,
        coefficients=fit.coefficients,
        units=fit.units,
        temperature_range_K=_ends(columns["temperature_K"]),
        pressure_range_MPa=_ends(columns["pressure_MPa"]),
        is_saturated=SATURATION in pressures,
        max_deviation_kg_m3=float(deviation.max()),
        max_deviation_percent=float(100 * (deviation / density).max()),
        uncertainty_kg_m3=float(uncertainty.max()),
        uncertainty_percent=float(100 * (uncertainty / density).max()),
        status="warning" if flags else "ok",
        flags=tuple(flags),
        message=wording.say(joined(*sentences)),
        basis=", ".join(dict.fromkeys(columns["basis"])),
        molar_mass_g_mol=float(columns["molar_mass_g_mol"][0]),
        canonical_smiles=columns["canonical_smiles"][0],
        mole_fractions=columns["mole_fractions"][0],
        parameter_set=columns["parameter_set"][0],
        name=columns["name"][0],
        co2_loading_mol_mol=results.records(["co2_loading_mol_mol"])[0]["co2_loading_mol_mol"],
    )


def _check_form(form: str, degree: int | None) -> None:
    if form not in FORMS:
        raise ArgumentError(
            f"There is no form {quoted(form)}: use {', '.join(FORMS)}.", argument="form"
        )
    if degree is not None and form == "dippr105":
        raise ArgumentError(
            "A degree goes with the forms polynomial and tait: choose one, or leave it out.",
            argument="degree",
        )
    if degree is not None and not (isinstance(degree, int) and 1 <= degree <= MAX_DEGREE):
        raise ArgumentError(
            f"The degree is a whole number from 1 to {MAX_DEGREE}.", argument="degree"
        )


def _states(temperature_K: object, pressure_MPa: object, form: str) -> tuple[Floats, Floats]:
    coldest_K, hottest_K = as_range(temperature_K, "temperature_K", _SOME_TEMPERATURES)
    if hottest_K - coldest_K < _NARROWEST_K:
        sentence = Sentence("Give a range of at least {gap:temperature_gap g}.", gap=_NARROWEST_K)
        raise ArgumentError(sentence, argument="temperature_K")
    given = as_pressures(pressure_MPa)
    if form == "tait" and SATURATION in given:
        template = "Give a range of numbers in place of saturation, such as {example}."
        raise ArgumentError(Sentence(template, example=_SOME_PRESSURES), argument="pressure_MPa")
    if form == "tait":
        counts = _STATES_ON_A_SURFACE
        pressures = _spread(*as_range(given, "pressure_MPa", _SOME_PRESSURES), counts[1])
    elif given.size == 1:
        counts, pressures = _STATES_ON_A_LINE, given.ravel()
    else:
        message = f"The form {form} holds at one pressure; for a range, use the form tait."
        raise ArgumentError(message, argument="pressure_MPa")
    temperatures = _spread(coldest_K, hottest_K, counts[0])
    return np.repeat(temperatures, counts[1]), np.tile(pressures, counts[0])


def _spread(low: float, high: float, count: int) -> Floats:
    """Chebyshev's points, on which least squares come near the least largest deviation."""
    return np.interp(-np.cos(np.linspace(0, np.pi, count)), (-1, 1), (low, high))


def _refuse_gaps(results: Results) -> None:
    if not results.errors:
        return
    error = results.errors[first := min(results.errors)]
    if len(results.errors) == len(results) and not isinstance(error, NoLiquidError):
        raise error.with_traceback(None)
    temperatures = results.columns["temperature_K"]
    whole = temperatures[~np.isin(temperatures, temperatures[list(results.errors)])]
    sentences = ["The range has states with no answer.", _sentence_at(results, first)]
    if len(whole) and whole.max() - whole.min() > 2 * _NARROWEST_K:
        # Half a kelvin inside, so that the ends still have answers when they are rounded.
        ends = whole.min() + 0.5, whole.max() - 0.5
        sentences.append(Sentence("There are answers from {ends:span temperature .0f}.", ends=ends))
    raise error.copied(joined(*sentences))


def _fitted(form: str, degree: int, columns: Mapping[str, NDArray[Any]]) -> _Fit:
    """The densities are those of the coefficients as reported, after rounding."""
    temperature_K, pressure_MPa = columns["temperature_K"], columns["pressure_MPa"]
    density = columns["density_kg_m3"]
    if form == "dippr105":
        molar_mass, critical_K = columns["molar_mass_g_mol"], columns["critical_temperature_K"][0]
        found = _rounded(
            forms.fit_dippr105(temperature_K, density / molar_mass, critical_K), digits=7
        )
        return _Fit(
            "rho = A / B**(1 + (1 - T/C)**D)",
            found,
            {"rho": "kmol/m3", "T": "K"},
            forms.dippr105(found, temperature_K) * molar_mass,
        )
    if form == "polynomial":
        found = _rounded(forms.fit_polynomial(temperature_K, density, degree))
        equation = f"rho = {forms.polynomial_text(found)}"
        units = {"rho": "kg/m3", "T": "K"}
        return _Fit(equation, found, units, forms.polynomial(found, temperature_K))

    compressibility = columns["isothermal_compressibility_per_MPa"]
    if not (compressibility > 0).all():
        raise UnsupportedError(
            "The model for this liquid gives no compressibility, so Tait cannot be fitted: "
            "choose another form.",
            "pressure_outside_model",
        )
    found = _rounded(forms.fit_tait(temperature_K, pressure_MPa, density, compressibility, degree))
    return _Fit(
        f"rho = rho0 / (1 - C*ln((B + P)/(B + P0))); rho0 = {forms.polynomial_text(found)}; "
        f"B = {forms.polynomial_text(found, 'b')}",
        found,
        {"rho": "kg/m3", "T": "K", "P": "MPa"},
        forms.tait(found, temperature_K, pressure_MPa),
    )


def _rounded(coefficients: forms.Coefficients, digits: int = 12) -> dict[str, float]:
    """A polynomial needs many digits, since its terms nearly cancel."""
    return {name: float(f"{value:.{digits}g}") for name, value in coefficients.items()}


def _passed_on(results: Results) -> Iterator[Words]:
    """Where each flag applies, with the message of the state at the far end of that."""
    columns, told = results.columns, set[str]()
    temperature_K, pressure_MPa = columns["temperature_K"], columns["pressure_MPa"]
    for flag in dict.fromkeys(flag for own in columns["flags"] for flag in own):
        rows = np.flatnonzero([flag in own for own in columns["flags"]])
        ends = _ends(temperature_K[rows])
        yield Sentence(
            "{title}: from {ends:span temperature .0f}.", title=title_of(flag), ends=ends
        )
        if flag not in told:
            row = rows[-1] if rows[0] or rows[-1] == len(results) - 1 else rows[0]
            told.update(columns["flags"][row])
            template = "At {T:temperature .5g} and {P:pressure .4g}:"
            yield Sentence(template, T=temperature_K[row], P=pressure_MPa[row])
            yield _sentence_at(results, row)


def _sentence_at(results: Results, row: int) -> Words:
    """Of the temperatures, only the two ends were typed."""
    temperatures, words = results.columns["temperature_K"], results.sentence(row)
    return words if temperatures[row] in _ends(temperatures) else Untyped(words)


def _ends(values: Floats) -> tuple[float, float]:
    return float(values.min()), float(values.max())
