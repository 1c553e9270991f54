"""`Explanation`: an answer with the steps behind it, as data and as text."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass
from math import floor, log10
from textwrap import wrap
from typing import Any

import numpy as np

from gcpredict.composition import Substance
from gcpredict.engine.batch import predict_batch
from gcpredict.engine.explanation.answers import steps_behind
from gcpredict.engine.explanation.steps import DIGITS, Line, Step, Table
from gcpredict.engine.options import Options
from gcpredict.engine.results import Results
from gcpredict.presentation.prediction import Prediction, prediction_of
from gcpredict.sentences import PLAIN, Wording
from gcpredict.sets.parameter_set import ParameterSet

PUBLISHED = "published"  # the set of the ten-group method
_WIDTH = 96
_BELONG = (
    "Am and Bm belong to their n. With another n the same liquid has quite other values, so "
    "compare two sets by their densities."
)


@dataclass(frozen=True, repr=False)
class Explanation:
    """Print it to read it. `prediction` is the answer that `predict` gives.

    `published` is the answer of the ten-group method, unless `why_not_published` says why there
    is none. A step has a `title`, a `text`, perhaps a `table`, and `lines`, each with a `symbol`,
    `formula`, `value`, `unit` and `meaning`.
    """

    prediction: Prediction
    steps: list[Step]
    published: Prediction | None
    why_not_published: str | None

    def as_dict(self) -> dict[str, Any]:
        """As `gcpredict explain --json` gives it."""
        return asdict(self)

    def __repr__(self) -> str:
        return "\n".join(_text(self))


def explanation_of(
    substance: Substance,
    temperature_K: float,
    pressure_MPa: float,
    options: Options,
    published_set: ParameterSet,
    wording: Wording = PLAIN,
) -> Explanation:
    """Raises the error of a prediction that has no answer."""

    def answer(pressure_MPa: float, options: Options) -> Results:
        state = np.array([temperature_K], float), np.array([pressure_MPa], float)
        return predict_batch([substance], *state, options)

    results = answer(pressure_MPa, options)
    prediction = prediction_of(results, wording)
    steps = steps_behind(substance, results, options)
    if not prediction.groups:
        return Explanation(prediction, steps, None, "The method is not for metals.")
    if options.parameter_set.label == published_set.label:
        return Explanation(prediction, steps, None, "The calculation above is that method.")
    plain = answer(prediction.pressure_MPa, options._replace(parameter_set=published_set))
    if plain.errors:
        return Explanation(prediction, steps, None, wording.say(plain.sentence(0)))
    return Explanation(prediction, steps, prediction_of(plain, wording), None)


def _text(explanation: Explanation) -> Iterator[str]:
    answer, published = explanation.prediction, explanation.published
    yield f"{answer.name}: {answer.canonical_smiles}" if answer.name else answer.canonical_smiles
    yield from _summary(answer)
    for number, step in enumerate(explanation.steps, 1):
        yield f"\n{number}. {step.title}"
        yield from _paragraph(step.text)
        if step.table and step.table.rows:
            yield from (f"    {text}" for text in _table(step.table))
        yield from (f"    {_line(line)}" for line in step.lines)
    yield "\nThe published ten-group method"
    if published is None:
        yield from _paragraph(explanation.why_not_published or "")
    else:
        yield from _summary(published)
        yield f"Am {published.Am:.5g} L²/mol², Bm {published.Bm:.5g} L⁴/mol⁴, n {published.n:.4g}"
    if answer.Am is not None:
        yield ""
        yield from _paragraph(_BELONG)


def _summary(answer: Prediction) -> Iterator[str]:
    source = answer.parameter_set if answer.groups else answer.basis
    yield (
        f"{answer.density_kg_m3:.1f} ± {answer.uncertainty_kg_m3:.1f} kg/m³ (95 %) at "
        f"{answer.temperature_K:g} K and {answer.pressure_MPa:g} MPa, by {source}"
    )
    warning = f"Warning ({', '.join(answer.flags)}): " if answer.flags else ""
    yield from _paragraph(warning + answer.message)


def _paragraph(text: str) -> list[str]:
    return wrap(text, _WIDTH, break_long_words=False, break_on_hyphens=False)


def _line(line: Line) -> str:
    value = f"{line.value:z.{DIGITS}g} {line.unit}".rstrip()
    equation = " = ".join(filter(None, [line.symbol, line.formula, value]))
    return f"{equation}  ({line.meaning})" if line.meaning else equation


def _table(table: Table) -> Iterator[str]:
    names = [table.of.capitalize(), *(row.name for row in table.rows)]
    columns = [_aligned(names, "<")]
    for place, column in enumerate(table.columns):
        heading = f"{column.symbol}, {column.unit}" if column.unit else column.symbol
        columns.append(_aligned([heading, *_cells([r.values[place] for r in table.rows])], ">"))
    return map("  ".join, zip(*columns, strict=True))


def _cells(values: list[float]) -> list[str]:
    """With the same decimals throughout, so that a column can be added up."""
    is_whole = all(value.is_integer() for value in values)
    decimals = 0 if is_whole else max(DIGITS - 1 - floor(log10(max(map(abs, values)))), 0)
    return [f"{value:z.{decimals}f}" for value in values]


def _aligned(cells: list[str], side: str) -> list[str]:
    width = max(map(len, cells))
    return [f"{cell:{side}{width}}" for cell in cells]
