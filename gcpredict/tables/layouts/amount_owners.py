"""Says whose each amount of a table is.

It belongs to a numbered column, to a column of the same name, to the table's one compound, to the
solvent, or to a compound that the heading itself names.
"""

import re
from collections.abc import Callable, Container
from dataclasses import replace

from gcpredict.errors import quoted
from gcpredict.tables.headings import may_be_name, words_of
from gcpredict.tables.layouts.amount_columns import Amount, with_sure_units
from gcpredict.tables.layouts.amount_headings import MASS, MASS_RATIO, MOLE, MOLE_RATIO
from gcpredict.tables.layouts.component_columns import ComponentColumns, label_of
from gcpredict.tables.layouts.composition import (
    names_dissolved,
)
from gcpredict.tables.layouts.compounds import CompoundColumns, compound_column
from gcpredict.tables.layouts.mixture_options import MixtureOptions
from gcpredict.tables.layouts.recipes import (
    KINDS,
    AmountColumn,
    Component,
    MixtureColumns,
    RatioColumn,
)
from gcpredict.tables.layouts.second_compound import (
    is_same_compound,
    skeleton,
    water_as_smiles,
)
from gcpredict.tables.numbers import NumberStyle
from gcpredict.tables.table import AmbiguityError, Table

ADVICE = (
    "A mixture is read from a column such as 'wt% in water', or from smiles_1, smiles_2 and "
    "mass_fraction_1."
)
_NO_SOLVENT = "Name the solvent in a column 'solvent', or with --solvent (solvent)."
_THE_COMPOUND = ("", "solute", "compound", "substance")
# An elemental analysis, or CO2, beside which the other amounts may or may not be CO2-free.
_NO_COMPONENT = re.compile(
    r"carbon|hydrogen|nitrogen|oxygen|sul(?:f|ph)ur|\w+ine(?<=orine)|bromine|iodine|phosphorus"
    r"|co2|carbon dioxide|O=C=O",
    re.IGNORECASE,
)


class UnclearError(Exception):
    """The composition cannot be read. The message is advice."""


class Owners:
    def __init__(
        self,
        table: Table,
        options: MixtureOptions,
        columns: ComponentColumns,
        defined: Container[str],
    ) -> None:
        self._table, self._options, self._columns, self._defined = table, options, columns, defined
        self.restated: set[int] = set()  # amounts that are passed over, since others give them

    def mixture(
        self,
        amounts: list[Amount],
        numbers: NumberStyle,
        find_compound: Callable[[Table], CompoundColumns | None] | None,
        default_compound: str,
    ) -> MixtureColumns:
        table, columns = self._table, self._columns
        is_standard = any(amount.is_standard for amount in amounts)
        # Keyed by a column's place, or by 'compound', 'solvent' or a compound in a heading.
        found: dict[int | str, Component] = {
            place: self._in_column(place) for place in columns.numbered.values()
        }
        solvent = self._solvent(amounts)
        if not found:
            labelled = [p for a in amounts if (p := self._labelled(a.subject)) is not None]
            compound = columns.compound(labelled, find_compound, keeps_solvent=bool(solvent))
            if compound or default_compound:
                label = compound.describe() if compound else quoted(default_compound)
                found["compound"] = Component(label, compound, default_compound)
        if (place := columns.solvent()) is not None:
            headed = solvent if any(amount.solvent for amount in amounts) else ""
            found["solvent"] = replace(
                self._in_column(place), text=solvent, is_solvent=True, must_be=headed
            )
        elif solvent:
            found["solvent"] = Component(f"the solvent {quoted(solvent)}", None, solvent, (), True)

        ratios = [a for a in amounts if a.unit and a.unit.scale in (MOLE_RATIO, MASS_RATIO)]
        owned = self._owned([a for a in amounts if a not in ratios], found, amounts[0].is_chosen)
        ordered = sorted(found, key=lambda key: key == "solvent")
        self._require_one_rest(found, owned, has_ratio=bool(ratios))
        sure = with_sure_units(table, numbers, self._options, [amount for _, amount in owned])
        for (key, _), amount in zip(owned, sure, strict=True):
            kind = label_of(amount.subject)
            column = AmountColumn(amount.place, amount.unit, kind * (kind in KINDS))
            found[key] = replace(found[key], amounts=(*found[key].amounts, column))
        components = tuple(found[key] for key in ordered)
        ratio = None
        if ratios and not (owned and (is_standard or len(ratios) > 1)):
            ratio = self._ratio(ratios[0], components)
            self.restated |= {
                each.place for each in ratios[1:] if each.subject == ratios[0].subject
            }
        rivals = {a.unit.scale for a in amounts if a.is_standard and a.unit}
        plain = [p for p, name in enumerate(table.header) if words_of(name) == ["smiles"]]
        return MixtureColumns(
            tuple(table.header),
            components,
            ratio,
            None,
            numbers,
            plain[0] if plain and columns.numbered and is_standard else None,
            has_rival_fractions={MOLE, MASS} <= rivals,
        )

    def _in_column(self, place: int) -> Component:
        name = self._table.header[place]
        return Component(f"column {quoted(name)}", compound_column(self._table, place))

    def _labelled(self, subject: str) -> int | None:
        return None if label_of(subject) in _THE_COMPOUND else self._columns.labelled(subject)

    def _solvent(self, amounts: list[Amount]) -> str:
        """That of the option or of the headings. 'wt% water' names it, if nothing else does."""
        named = [self._options.solvent or "", *(amount.solvent for amount in amounts)]
        solvents = [water_as_smiles(text.strip()) for text in named if text.strip()]
        for text in solvents:
            if not (self._is_compound(text) or text == solvents[0] == named[0].strip()):
                raise UnclearError(f"The solvent {quoted(text)} is not known: give its SMILES.")
            if not is_same_compound(text, solvents[0]):
                raise UnclearError(f"Both {quoted(solvents[0])} and {quoted(text)} are solvents.")
        if solvents or self._columns.numbered or self._columns.has_solvent_beside_compound():
            return solvents[0] if solvents else ""
        return "O" if any(water_as_smiles(amount.subject) == "O" for amount in amounts) else ""

    def _is_compound(self, text: str) -> bool:
        if text.casefold() in self._defined or text == "O":
            return True
        is_doubtful = may_be_name(text) or _NO_COMPONENT.fullmatch(text) or text.isdigit()
        return not is_doubtful and skeleton(text) is not None

    def _owned(
        self, amounts: list[Amount], found: dict[int | str, Component], is_lenient: bool
    ) -> list[tuple[int | str, Amount]]:
        """Each amount with the key of its component, which is added to `found` if it is new."""
        owned: list[tuple[int | str, Amount]] = []
        for amount in amounts:
            key = self._owner(amount.subject, found)
            if key is None and amount.place == self._columns.chosen_place and "compound" in found:
                key = "compound"
            is_second = any(
                own == key and (amount.unit is None or other.unit == amount.unit or is_lenient)
                for own, other in owned
            )
            if key is not None and (amount.is_chosen or not is_second):
                owned.append((key, amount))
            elif is_lenient or (is_second and amount.unit is None and amount.has_own_units):
                if key is not None or not names_dissolved(amount.name):
                    self.restated.add(amount.place)
            elif is_second:
                choices = [other.name for own, other in owned if own == key] + [amount.name]
                question = "Several columns may hold the composition."
                raise AmbiguityError(question, "composition_column", choices)
            elif list(found) == ["solvent"] and label_of(amount.subject) in (*KINDS, ""):
                raise UnclearError(
                    "Name the compound in a column SMILES, or the solvent with --solvent (solvent)."
                )
            else:
                raise UnclearError(
                    f"In {quoted(amount.name)}, {quoted(amount.subject)} is no component, sure "
                    f"name or unit that is taken. {ADVICE}"
                    if amount.subject
                    else f"It is unclear whose amount {quoted(amount.name)} is. {ADVICE}"
                )
        return owned

    def _owner(self, subject: str, found: dict[int | str, Component]) -> int | str | None:
        label = label_of(subject)
        if (place := self._labelled(subject)) is not None:
            if place == self._columns.solvent():
                return "solvent"
            if not (label in KINDS and self._columns.repeats_compound(place)):
                found[place] = found.get(place) or self._in_column(place)
                return place
        if label in _THE_COMPOUND or label in KINDS:
            return "compound" if "compound" in found else None
        if label == "solvent":
            return "solvent" if "solvent" in found else None
        text = water_as_smiles(subject)
        if (text == subject == "O") or not self._is_compound(text):
            return None
        solvent = found.get("solvent")
        if solvent and not solvent.columns and is_same_compound(solvent.text, text):
            return "solvent"
        found.setdefault(f"heading {text}", Component(quoted(subject), None, text, (), False, True))
        return f"heading {text}"

    def _require_one_rest(
        self,
        found: dict[int | str, Component],
        owned: list[tuple[int | str, Amount]],
        has_ratio: bool,
    ) -> None:
        keys = {key for key, _ in owned}
        in_headings = [key for key in found if found[key].is_in_heading]
        without = [key for key in found if key not in keys]
        is_alone = len(found) < 2 and not any(amount.is_standard for _, amount in owned)
        if is_alone or ("compound" in without and in_headings and "solvent" not in found):
            raise UnclearError(_NO_SOLVENT if found else ADVICE)
        if "solvent" in without and without[1:] and not (has_ratio or in_headings):
            raise UnclearError(f"There is no amount for {found[without[0]].label}.")
        for key, amount in owned:
            if key == "compound" and keys - {key, "solvent"} and label_of(amount.subject) in KINDS:
                raise UnclearError(
                    f"{quoted(amount.name)} may or may not count the other components: "
                    "head it with 'solute' if it is the compound's own amount."
                )

    def _ratio(self, amount: Amount, components: tuple[Component, ...]) -> RatioColumn:
        """Its parts are in the order of its heading, or else in that of the columns."""
        places = [c.columns.places[0] if c.columns else len(self._table.header) for c in components]
        order: list[int | None] = list(range(len(components)))
        if amount.subject:
            names = re.split("[:/]", amount.subject)
            order = [self._position(name.strip(), components, places) for name in names]
        elif not self._columns.numbered and places != sorted(places):
            order = []
        known = [position for position in order if position is not None]
        if sorted(known) != list(range(len(components))) or len(known) < len(order):
            raise UnclearError(
                f"It is unclear which component is which in {quoted(amount.name)}: "
                "head the columns smiles_1, smiles_2 and mole_ratio."
            )
        assert amount.unit is not None
        return RatioColumn(amount.place, amount.unit.scale, tuple(known))

    def _position(
        self, name: str, components: tuple[Component, ...], places: list[int]
    ) -> int | None:
        if (place := self._labelled(name)) in places:
            return places.index(place)
        for position, component in enumerate(components):
            if component.is_solvent:
                if label_of(name) == "solvent" or water_as_smiles(name) == component.text:
                    return position
            elif not self._columns.numbered and label_of(name) in (*_THE_COMPOUND, "amine"):
                return position
        return None
