"""Finds the columns of a table of mixtures, and says whose each amount is.

An amount belongs to a numbered column, to a column of the same name, to the table's one compound,
to the solvent, or to a compound that the heading itself names.
"""

import re
from dataclasses import replace

from gcpredict.errors import TableError, quoted
from gcpredict.sentences import Advice, Sentence, Words, joined
from gcpredict.tables.headings import may_be_name
from gcpredict.tables.layouts.compounds import compound_column
from gcpredict.tables.layouts.identity import is_same_compound, skeleton
from gcpredict.tables.layouts.mixtures.amount_or_purity import composition_question, names_dissolved
from gcpredict.tables.layouts.mixtures.amount_units import MASS, MASS_RATIO, MOLE, MOLE_RATIO
from gcpredict.tables.layouts.mixtures.amounts import Amount, find_amounts, with_sure_units
from gcpredict.tables.layouts.mixtures.components import ComponentColumns, label_of, water_as_smiles
from gcpredict.tables.layouts.mixtures.rows import (
    KINDS,
    OR_SOLVENT_OPTION,
    AmountColumn,
    Component,
    MixtureColumns,
    RatioColumn,
)
from gcpredict.tables.layouts.roles import Columns, Role
from gcpredict.tables.table import AmbiguityError

ADVICE = (
    "A mixture is read from a column such as 'wt% in water', or from smiles_1, smiles_2 and "
    "mass_fraction_1."
)
_MAX_AMOUNTS = 400
_NO_SOLVENT = joined("Name the solvent in a column 'solvent'.", OR_SOLVENT_OPTION)
_THE_COMPOUND = ("", "solute", "compound", "substance")
# An elemental analysis, or CO2, beside which the other amounts may or may not be CO2-free.
_NO_COMPONENT = re.compile(
    r"carbon|hydrogen|nitrogen|oxygen|sul(?:f|ph)ur|\w+ine(?<=orine)|bromine|iodine|phosphorus"
    r"|co2|carbon dioxide|O=C=O",
    re.IGNORECASE,
)


def find_mixture(
    columns: Columns, compound: str = "", names_compounds: bool = True
) -> MixtureColumns | None:
    """None for a table with no amounts. Raises an `AmbiguityError` rather than guess.

    `compound` is that of rows that name none; without `names_compounds`, that of every row.
    """
    options = columns.options
    is_told = options.solvent or options.composition_column or options.composition_unit
    if options.pure and is_told:
        raise TableError(
            Sentence("{pure:option} cannot go with a solvent or a composition: leave out one."),
            "invalid_option",
        )
    components = ComponentColumns(columns)
    if amounts := find_amounts(columns, components.numbered)[:_MAX_AMOUNTS]:
        return _Owners(columns, components, amounts).mixture(compound, names_compounds)
    if is_told:
        question = "No column seems to hold the composition."
        raise AmbiguityError(question, "composition_column", columns.header)
    return None


class _Owners:
    def __init__(
        self, columns: Columns, components: ComponentColumns, amounts: list[Amount]
    ) -> None:
        self._columns, self._components, self._amounts = columns, components, amounts
        self._chosen = columns.named_by("composition_column")

    def mixture(self, default_compound: str, names_compounds: bool) -> MixtureColumns:
        columns, amounts = self._columns, self._amounts
        is_standard = any(amount.is_standard for amount in amounts)
        found = self._named_components(default_compound, names_compounds)
        ratios = _ratios_among(amounts, columns)
        others = [a for a in amounts if all(a.place != ratio.place for ratio in ratios)]
        owned = self._owned(others, found, amounts[0].is_chosen)
        ordered = sorted(found, key=lambda key: key == "solvent")
        self._require_one_rest(found, owned, has_ratio=bool(ratios))
        sure = with_sure_units(columns, [amount for _, amount in owned])
        for (key, _), amount in zip(owned, sure, strict=True):
            kind = label_of(amount.subject)
            column = AmountColumn(amount.place, amount.unit, kind * (kind in KINDS))
            found[key] = replace(found[key], amounts=(*found[key].amounts, column))
        components = tuple(found[key] for key in ordered)
        rivals = {a.unit.scale for a in amounts if a.is_standard and a.unit}
        plain = [place for place in columns.free() if columns.words[place] == ["smiles"]]
        mixture = MixtureColumns(
            tuple(columns.header),
            components,
            () if owned and is_standard else self._ratios(ratios, components),
            columns.numbers,
            plain[0] if plain and self._components.numbered and is_standard else None,
            is_standard,
            has_rival_fractions={MOLE, MASS} <= rivals,
        )
        ions = [place for each in components if each.columns for place in each.columns.ions]
        columns.give(Role.COMPOUND, [*mixture.places, *ions, mixture.compound])
        columns.give(Role.AMOUNT, mixture.amount_places)
        return mixture

    def _named_components(
        self, default_compound: str, names_compounds: bool
    ) -> dict[int | str, Component]:
        """Keyed by a column's place, or by 'compound', 'solvent' or a compound in a heading."""
        amounts, components = self._amounts, self._components
        found: dict[int | str, Component] = {
            place: self._in_column(place) for place in components.numbered.values()
        }
        solvent = self._solvent(amounts)
        if not found:
            labelled = [p for a in amounts if (p := self._labelled(a.subject)) is not None]
            compound = components.compound(labelled, bool(solvent), names_compounds)
            if compound or default_compound:
                label = compound.describe() if compound else quoted(default_compound)
                found["compound"] = Component(label, compound, default_compound)
        if (place := components.solvent()) is not None:
            headed = solvent if any(amount.solvent for amount in amounts) else ""
            found["solvent"] = replace(
                self._in_column(place), text=solvent, is_solvent=True, must_be=headed
            )
        elif solvent:
            found["solvent"] = Component(f"the solvent {quoted(solvent)}", None, solvent, (), True)
        return found

    def _unclear(self, advice: Words, option: str = "composition_column") -> AmbiguityError:
        places = [amount.place for amount in self._amounts]
        return composition_question(self._columns, places, advice, option)

    def _in_column(self, place: int) -> Component:
        name = self._columns.header[place]
        return Component(f"column {quoted(name)}", compound_column(self._columns, place))

    def _labelled(self, subject: str) -> int | None:
        return None if label_of(subject) in _THE_COMPOUND else self._components.labelled(subject)

    def _solvent(self, amounts: list[Amount]) -> str:
        """That of the option or of the headings. 'wt% water' names it, if nothing else does."""
        named = [self._columns.options.solvent or "", *(amount.solvent for amount in amounts)]
        solvents = [water_as_smiles(text.strip()) for text in named if text.strip()]
        for text in solvents:
            if not (self._is_compound(text) or text == solvents[0] == named[0].strip()):
                raise self._unclear(
                    f"The solvent {quoted(text)} is not known: give its SMILES.", "solvent"
                )
            if not is_same_compound(text, solvents[0]):
                raise self._unclear(f"Both {quoted(solvents[0])} and {quoted(text)} are solvents.")
        if solvents or self._components.numbered or self._components.has_solvent_beside_compound():
            return solvents[0] if solvents else ""
        return "O" if any(water_as_smiles(amount.subject) == "O" for amount in amounts) else ""

    def _is_compound(self, text: str) -> bool:
        if text.casefold() in self._columns.defined or text == "O":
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
            if key is None and amount.place == self._chosen:
                first = self._components.numbered.get(1) if not amount.subject else None
                key = "compound" if "compound" in found else first
            is_second = any(
                own == key and (amount.unit is None or other.unit == amount.unit or is_lenient)
                for own, other in owned
            )
            if key is not None and (amount.is_chosen or not is_second):
                owned.append((key, amount))
            elif is_lenient or (is_second and amount.unit is None and amount.has_own_units):
                if key is not None:  # it says again what another column does
                    self._columns.give(Role.HARMLESS, [amount.place])
                elif not names_dissolved(amount.name):
                    self._columns.give(Role.UNREAD, [amount.place])
            elif is_second:
                choices = [other.name for own, other in owned if own == key] + [amount.name]
                question = "Several columns may hold the composition."
                raise AmbiguityError(question, "composition_column", choices)
            elif list(found) == ["solvent"] and label_of(amount.subject) in (*KINDS, ""):
                raise self._unclear(
                    joined(
                        "Name the compound in a column SMILES.",
                        Advice("Or name the solvent with {solvent:option}."),
                    )
                )
            else:
                raise self._unclear(
                    f"In {quoted(amount.name)}, {quoted(amount.subject)} is not recognised as a "
                    f"component, a compound or a unit. {ADVICE}"
                    if amount.subject
                    else joined(
                        f"It is unclear whose amount {quoted(amount.name)} is.",
                        Advice(
                            "If it is the first component's, name it with "
                            "{composition_column:option}."
                        ),
                    )
                )
        return owned

    def _owner(self, subject: str, found: dict[int | str, Component]) -> int | str | None:
        label = label_of(subject)
        if (place := self._labelled(subject)) is not None:
            if place == self._components.solvent():
                return "solvent"
            if not (label in KINDS and self._components.repeats_compound(place)):
                found[place] = found.get(place) or self._in_column(place)
                return place
        if label in _THE_COMPOUND or label in KINDS:
            return "compound" if "compound" in found else None
        if label == "solvent":
            return "solvent" if "solvent" in found else None
        text = water_as_smiles(subject)
        if (text == subject == "O") or not self._is_compound(text):
            return None
        for key in ("solvent", "compound"):
            if key in found and not found[key].columns and is_same_compound(found[key].text, text):
                return key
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
            raise self._unclear(_NO_SOLVENT, "solvent") if found else self._unclear(ADVICE)
        if "solvent" in without and without[1:] and not (has_ratio or in_headings):
            raise self._unclear(f"There is no amount for {found[without[0]].label}.")
        for key, amount in owned:
            if key == "compound" and keys - {key, "solvent"} and label_of(amount.subject) in KINDS:
                raise self._unclear(
                    f"{quoted(amount.name)} may or may not count the other components: "
                    "head it with 'solute' if it is the compound's own amount."
                )

    def _ratios(
        self, amounts: list[Amount], components: tuple[Component, ...]
    ) -> tuple[RatioColumn, ...]:
        """Those on the scale of the first. One on the other scale says the same again."""
        if not amounts:
            return ()
        assert amounts[0].unit is not None
        scale = amounts[0].unit.scale
        same = [amount for amount in amounts if amount.unit in (None, amounts[0].unit)]
        self._columns.give(Role.HARMLESS, [a.place for a in amounts if a not in same])
        return tuple(RatioColumn(a.place, scale, self._order(a, components)) for a in same)

    def _order(self, amount: Amount, components: tuple[Component, ...]) -> tuple[int, ...]:
        """A ratio's parts are in the order of its heading, or else in that of the columns."""
        places = [
            c.columns.places[0] if c.columns else len(self._columns.header) for c in components
        ]
        order: list[int | None] = list(range(len(components)))
        if amount.subject:
            names = re.split("[:/]", amount.subject)
            order = [self._position(name.strip(), components, places) for name in names]
        elif not self._components.numbered and places != sorted(places):
            order = []
        known = [position for position in order if position is not None]
        if sorted(known) != list(range(len(components))) or len(known) < len(order):
            raise self._unclear(
                f"It is unclear which component is which in {quoted(amount.name)}: "
                "head the columns smiles_1, smiles_2 and mole_ratio."
            )
        return tuple(known)

    def _position(
        self, name: str, components: tuple[Component, ...], places: list[int]
    ) -> int | None:
        if (place := self._labelled(name)) in places:
            return places.index(place)
        for position, component in enumerate(components):
            if component.is_solvent:
                if label_of(name) == "solvent" or water_as_smiles(name) == component.text:
                    return position
            elif not self._components.numbered and label_of(name) in (*_THE_COMPOUND, "amine"):
                return position
        return None


def _ratios_among(amounts: list[Amount], columns: Columns) -> list[Amount]:
    """Beside a ratio by mole or by mass, a column headed only 'ratio' is taken to be one too."""
    sure = [a for a in amounts if a.unit and a.unit.scale in (MOLE_RATIO, MASS_RATIO)]
    bare = [
        Amount(place, columns.header[place], None, "", "", False, False, False)
        for place in columns.free()
        if sure and columns.words[place] == ["ratio"] and place not in (a.place for a in sure)
    ]
    return sure + bare
