"""Accounts for every column that no finder has read.

Such a column is harmless or unread. A sure sign of a composition stops any run. A weaker hint of a
state or a composition casts doubt on the rows that show it: a screen flags them, and an import
stops.
"""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

from gcpredict.composition import texts_of
from gcpredict.errors import GCPredictError, quoted
from gcpredict.sentences import Advice, Words, joined
from gcpredict.tables.layouts.identity import skeleton
from gcpredict.tables.layouts.mixtures.amount_or_purity import (
    composition_question,
    may_head_amounts,
)
from gcpredict.tables.layouts.mixtures.amount_units import read_amount_heading
from gcpredict.tables.layouts.mixtures.components import (
    label_of,
    number_of,
)
from gcpredict.tables.layouts.mixtures.loadings import (
    can_be_read_as_loading,
    is_loading_heading,
    is_of_other_gas,
    may_be_loading,
)
from gcpredict.tables.layouts.mixtures.restated import disagreements, may_be_restated
from gcpredict.tables.layouts.mixtures.rows import MixtureColumns
from gcpredict.tables.layouts.roles import Columns, Role
from gcpredict.tables.layouts.states import StateColumn, temperature_in, unit_in
from gcpredict.tables.layouts.substances import SubstanceColumns
from gcpredict.tables.layouts.unread.harmless import is_harmless, is_label, is_state_property
from gcpredict.tables.layouts.unread.hints import (
    Hint,
    Suspicion,
    compound_in,
    hint_in_cell,
    suspicion_of_heading,
    suspicion_of_values,
)
from gcpredict.tables.layouts.unread.stopping import (
    LaterSigns,
    loading_question,
    refuse_hidden_variable,
    refuse_sure_signs,
)
from gcpredict.tables.numbers import looks_like_number
from gcpredict.tables.table import AmbiguityError, Cell, text_of
from gcpredict.units import ATMOSPHERE_MPA, PRESSURE

UNREAD = "unread_column"
_MAX_CHARACTERS = 200
_SAME_STATE = {Hint.TEMPERATURE: 1.0, Hint.PRESSURE: 0.1}  # K and MPa; chosen
# What every telling cell has; it spares most cells a closer look.
_TELLING = re.compile(
    r"[%+/:°º℃=]|\d ?(?:[CKMN]\b|m|deg|bar|.Pa|psi|atm)"
    r"|(?i:aq| in |sol|co2|load|dil|sat|^rich|^lean)"
)
_SURROUNDINGS = re.compile(r"\b(?:ambient|room|air|lab|outside|baro\w*)\b")
_OR_IGNORE = Advice("Or pass over this one with {ignore_columns:option}.")


@dataclass(frozen=True)
class UnreadColumn:
    """`suggests` is null, 'temperature', 'pressure', 'composition' or 'loading'."""

    name: str
    suggests: str | None = None


@dataclass(frozen=True)
class Unread:
    """`suspicions` and `texts` are by place; of the second, each cell is judged by itself."""

    header: tuple[str, ...]
    columns: tuple[UnreadColumn, ...]
    suspicions: tuple[tuple[int, Suspicion], ...]
    texts: tuple[tuple[int, frozenset[Hint]], ...]
    temperature: StateColumn | None
    later_signs: LaterSigns | None = None
    restated: MixtureColumns | None = None  # if a row may give its composition in two ways

    def cautions(self, cells: Sequence[Cell], components: Sequence[str]) -> list[Words]:
        """A sentence for each. Raises `MixtureError` at a sure sign that the first rows lacked."""
        if self.later_signs:
            self.later_signs.check(cells)
        restated = [*disagreements(self.restated, cells)] if self.restated else []
        return restated + [
            joined(
                f"{quoted(text_of(cells[place]))} in the column {quoted(self.header[place])} is "
                f"not read, and suggests {_WORDING[hint]}.",
                _remedy(hint, self.header[place]),
            )
            for place, hint in self.hints(cells, components)
        ]

    def hints(self, cells: Sequence[Cell], components: Sequence[str]) -> Iterator[tuple[int, Hint]]:
        for place, suspicion in self.suspicions:
            if (text := text_of(cells[place])) and suspicion.is_shown(
                text[:_MAX_CHARACTERS], components
            ):
                yield place, suspicion.hint
        for place, hints in self.texts:
            cell = cells[place]
            is_telling = isinstance(cell, str) and _TELLING.search(cell, 0, _MAX_CHARACTERS)
            hint = hint_in_cell(text_of(cell)[:_MAX_CHARACTERS]) if is_telling else None
            if hint is not None and hint in hints and not self._is_own_temperature(cell, cells):
                yield place, hint

    def _is_own_temperature(self, cell: Cell, cells: Sequence[Cell]) -> bool:
        stated = temperature_in(text_of(cell))
        try:
            own = self.temperature and self.temperature.value(cells)
        except GCPredictError:
            return False
        return bool(stated and own and abs(stated - own) <= _SAME_STATE[Hint.TEMPERATURE])

    def notes(self) -> list[Words]:
        plain = [quoted(column.name) for column in self.columns if not column.suggests]
        notes: list[Words] = [
            f"Not read: {', '.join(plain[:20])}{', …' * (len(plain) > 20)}."
        ] * bool(plain)
        return notes + [
            joined(
                f"Not read, though it suggests {_WORDING[hint]}: {quoted(name)}.",
                _remedy(hint, name),
            )
            for name, hint in [(c.name, Hint(c.suggests)) for c in self.columns if c.suggests][:20]
        ]


_WORDING = {
    Hint.TEMPERATURE: "a temperature",
    Hint.PRESSURE: "a pressure",
    Hint.COMPOSITION: "a solution or a mixture",
    Hint.LOADING: "a dissolved gas",
}


def account_for_rest(
    columns: Columns,
    substances: SubstanceColumns,
    states: Sequence[StateColumn | None],
    *,
    advice: Words = "",
    given: Sequence[str] = (),
    sought: Hint | None = None,
    is_strict: bool = False,
) -> Unread:
    """Raises an `AmbiguityError` at a sure sign, and with `is_strict` at any suspect column.

    `advice` says how a composition can be given. `given` are the components where the table names
    none, and what is `sought` may stand in it unread.
    """
    is_loading_told = columns.options.loading_column is not None or sought is Hint.LOADING
    watched = [
        place  # some are read for one thing, and may still describe a solution
        for place in columns.free(Role.IDENTIFIER, Role.PHASE, Role.SOURCE)
        if not (columns.options.pure or (is_loading_told and may_be_loading(columns, place)))
        and (sought is not Hint.COMPOSITION or is_loading_heading(columns.header[place]))
    ]
    refuse_sure_signs(columns, substances, watched, advice)
    is_long_pure_list = not (substances.mixture or given or columns.is_all_sampled)
    later_signs = LaterSigns.of(columns, watched) if is_long_pure_list and watched else None
    rest = _Rest(columns, substances, given, sought)
    read = {state.quantity.name: state for state in states if state}
    mixture = substances.mixture
    restated = mixture if mixture and may_be_restated(mixture) else None
    return replace(rest.judged(read, is_strict), later_signs=later_signs, restated=restated)


class _Rest:
    def __init__(
        self,
        columns: Columns,
        substances: SubstanceColumns,
        given: Sequence[str],
        sought: Hint | None,
    ) -> None:
        self._columns, self._substances = columns, substances
        self._given, self._sought = given, sought
        self._is_mixture = substances.mixture is not None or len(given) > 1

    @cached_property
    def _rows(self) -> list[tuple[list[Cell], Sequence[str]]]:
        """The first records that can be read, with their components."""
        rows = []
        for _, cells, problem in self._columns.table.sample:
            with suppress(GCPredictError):
                if not problem:
                    rows.append((cells, self._given or texts_of(self._substances.read(cells)[0])))
        return rows

    def judged(self, states: dict[str, StateColumn], is_strict: bool) -> Unread:
        columns, suspicions, texts = self._columns, [], []
        for place in columns.free(Role.IDENTIFIER, Role.PHASE, Role.UNREAD):
            name, suspicion = columns.header[place], None
            if columns.roles.get(place, Role.UNREAD) is Role.UNREAD:
                role, suspicion = self._judge(place, states)
                columns.give(role, [place])
            if suspicion and not self._is_settled(suspicion.hint, name):
                suspicions.append((place, suspicion))
            elif not suspicion and (hints := self._hints_of_cells(place)):
                texts.append((place, hints))
        watch = Unread(
            tuple(columns.header), (), tuple(suspicions), tuple(texts), states.get(Hint.TEMPERATURE)
        )
        rows = self._rows if suspicions or texts else []
        shown = {place: hint for row in reversed(rows) for place, hint in watch.hints(*row)}
        columns.give(Role.UNREAD, (p for p in shown if columns.roles[p] is Role.HARMLESS))
        if is_strict:
            for place, suspicion in suspicions:
                if place in shown and not suspicion.is_of_single_rows:
                    raise self._question(place, suspicion.hint)
            refuse_hidden_variable(columns)
        unread = (
            UnreadColumn(columns.header[p], shown.get(p) and shown[p].value)
            for p in columns.having(Role.UNREAD)
        )
        return replace(watch, columns=tuple(unread))

    def _judge(self, place: int, states: dict[str, StateColumn]) -> tuple[Role, Suspicion | None]:
        columns = self._columns
        name, texts = self._heading(place), columns.texts(place)
        if columns.is_blank(place):
            return Role.HARMLESS, None
        if self._is_harmless(name):
            is_lost = columns.is_measured and is_state_property(name)
            return Role.UNREAD if is_lost else Role.HARMLESS, None
        suspicion = suspicion_of_heading(name, texts)
        if suspicion is None and is_label(name):
            return Role.HARMLESS, None
        is_solution = self._is_mixture and self._substances.loading is None
        if (suspicion := suspicion or suspicion_of_values(texts, is_solution)) is None:
            return Role.UNREAD, None
        if self._repeats(place, suspicion.hint, states):
            # A state was compared with the one that is read. An amount was not, so it is named.
            return Role.UNREAD if suspicion.hint is Hint.COMPOSITION else Role.HARMLESS, None
        return Role.HARMLESS if suspicion.is_of_single_rows else Role.UNREAD, suspicion

    def _heading(self, place: int) -> str:
        """With its unit, if the next column holds that."""
        columns, name = self._columns, self._columns.header[place]
        is_followed = columns.words[place + 1 : place + 2] in ([["unit"]], [["units"]])
        if is_followed and ["property"] not in columns.words:
            return f"{name} ({next(iter(columns.texts(place + 1)), '')[:20]})"
        return name

    def _is_harmless(self, name: str) -> bool:
        """In a solution or beside a measured density, a gas's solubility may be its amount."""
        is_gas = is_loading_heading(name) or is_of_other_gas(name)
        may_be_amount = (
            is_gas and "solub" in name.lower() and (self._is_mixture or self._columns.is_measured)
        )
        return is_harmless(name) and not may_be_amount

    def _hints_of_cells(self, place: int) -> frozenset[Hint]:
        """Those that a cell of a column with no telling heading may give."""
        columns, name = self._columns, self._columns.header[place]
        texts = columns.texts(place)
        is_numeric = bool(texts) and all(map(looks_like_number, texts))
        is_naming = columns.words[place][-1:] in (["name"], ["description"])
        if is_numeric or columns.is_blank(place) or (is_harmless(name) and not is_naming):
            return frozenset()
        hints = {hint for hint in Hint if not self._is_settled(hint, name)}
        # A label such as '30% MEA' says again what the other columns do; a name is a witness.
        if self._is_mixture or any(each.place == place for each in self._substances.witnesses):
            hints.discard(Hint.COMPOSITION)
        if self._substances.loading:
            hints.discard(Hint.LOADING)
        if columns.having(Role.PRESSURE):
            hints.discard(Hint.PRESSURE)
        return frozenset(hints)

    def _is_settled(self, hint: Hint, name: str) -> bool:
        """By an option, or by being what is sought."""
        options = self._columns.options
        if hint is Hint.COMPOSITION:
            return options.pure
        if hint is Hint.LOADING:
            is_told = options.loading_column is not None or self._sought is hint
            return options.pure or (is_told and not is_of_other_gas(name))
        return self._sought is hint or getattr(options, f"{hint}_column") is not None

    def _repeats(self, place: int, hint: Hint, states: dict[str, StateColumn]) -> bool:
        """It says again what is read from other columns, or is of the surroundings."""
        name = self._columns.header[place]
        if hint is Hint.LOADING:
            is_pressure = unit_in(name, PRESSURE) is not None  # over a solution of known loading
            return (
                is_pressure and self._substances.loading is not None and not is_of_other_gas(name)
            )
        if hint is Hint.COMPOSITION:
            return self._is_mixture and self._is_of_own_component(place)
        if hint in states and _SURROUNDINGS.search(" ".join(self._columns.words[place])):
            return True
        return self._is_same_state(place, hint, states.get(hint))

    def _is_of_own_component(self, place: int) -> bool:
        name = self._columns.header[place]
        if (compound := compound_in(name)) is not None:
            return any(compound in map(skeleton, components) for _, components in self._rows)
        if not may_head_amounts(name):
            return False
        subject = label_of(read_amount_heading(name).subject)
        own = {label_of(self._columns.header[at]) for at in self._substances.places}
        is_unit = re.fullmatch("(?:vol|volume|v|w|%|g|l|solute|amine|hb[ad])*", subject)
        return (
            bool(is_unit)
            or subject in own
            or 0 < number_of(subject) <= len(self._substances.places)
        )

    def _is_same_state(self, place: int, hint: Hint, read: StateColumn | None) -> bool:
        name = self._columns.header[place]
        if read is None and not (hint is Hint.PRESSURE and self._columns.is_measured):
            return False
        quantity = read.quantity if read else PRESSURE
        unit = unit_in(name, quantity) or (read.unit if read else None)
        other = StateColumn(quantity, place, name, unit, self._columns.numbers)
        try:
            pairs = [
                (other.value(cells), read.value(cells) if read else ATMOSPHERE_MPA)
                for cells, _ in self._rows
            ]
        except GCPredictError:
            return False
        filled = [(one, own) for one, own in pairs if one is not None]
        return bool(filled) and all(
            own is not None and math.isclose(one, own, abs_tol=_SAME_STATE[hint])
            for one, own in filled
        )

    def _question(self, place: int, hint: Hint) -> AmbiguityError:
        name = self._columns.header[place]
        if hint is Hint.LOADING:
            return loading_question(self._columns, place, self._is_mixture)
        if hint is Hint.COMPOSITION and not self._is_mixture:
            return composition_question(
                self._columns, [place], _remedy(hint, name), "ignore_columns"
            )
        question = joined(
            f"The column {quoted(name)} suggests {_WORDING[hint]}, which would be ignored.",
            _remedy(hint, name),
        )
        return AmbiguityError(question, "ignore_columns", [name])


def _remedy(hint: Hint, name: str) -> Words:
    how: Words
    if hint is Hint.COMPOSITION:
        how = "Give a composition in a column such as 'wt% in water'."
    elif hint is not Hint.LOADING:
        template = "Name the column of {what}s with {column:option}."
        how = Advice(template, what=hint.value, column=f"{hint}_column")
    elif can_be_read_as_loading(name):
        how = Advice("Name a column of mol CO2 per mol of amine with {loading_column:option}.")
    else:
        how = "Give CO2, the only gas that is modelled, as 'CO2 loading' in mol per mol of amine."
    return joined(how, _OR_IGNORE)
