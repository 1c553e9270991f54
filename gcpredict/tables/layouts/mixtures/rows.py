"""Reads a record's mixture, once `finding.py` has found the columns."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from rdkit import Chem

from gcpredict.composition import Substance, substance_of
from gcpredict.errors import GCPredictError, MixtureError, TableError, quoted
from gcpredict.sentences import Advice, joined
from gcpredict.structures.molecule import read_molecule
from gcpredict.tables.layouts.compounds import CompoundColumns
from gcpredict.tables.layouts.identity import is_same_compound
from gcpredict.tables.layouts.mixtures.amount_units import (
    MASS,
    MASS_RATIO,
    MOLE,
    MOLE_RATIO,
    AmountUnit,
    unit_in_cell,
)
from gcpredict.tables.layouts.mixtures.components import names_nothing, water_as_smiles
from gcpredict.tables.numbers import NumberStyle, looks_like_number
from gcpredict.tables.table import Cell, text_of

OR_SOLVENT_OPTION = Advice("Or give it with {solvent:option}.")

# A heading may say whose amount it is by a kind of compound.
KINDS = {
    "amine": "[NX3;!$(N[C,S,P]=O);!$(N=O)]",
    "acid": "[OH][C,S,P]=O",
    "alcohol": "[OH][CX4]",
    "glycol": "[OH][CX4].[OH][CX4]",
    "salt": "[+].[-]",
    "il": "[+].[-]",
    "ionicliquid": "[+].[-]",
}
_BLANKS = ("", "-", "–", "—")
_ROUNDING = 0.005  # of a fraction, between two columns that give one ratio


@dataclass(frozen=True)
class AmountColumn:
    """`unit` is None if each cell brings its own. `kind` is a key of `KINDS`, or ''."""

    place: int
    unit: AmountUnit | None
    kind: str = ""

    def read(self, cell: Cell, numbers: NumberStyle) -> tuple[str, float]:
        try:
            number, spelling = numbers.split(cell)
        except TableError as error:
            raise MixtureError(joined("An amount cannot be read.", error.sentence)) from None
        unit = unit_in_cell(spelling) if spelling else self.unit
        if spelling == "%" and self.unit and self.unit.scale in (MASS, MOLE):
            unit = self.unit._replace(per=100)
        if unit is None or unit.scale in (MOLE_RATIO, MASS_RATIO):
            raise MixtureError(
                f"The unit of {quoted(text_of(cell))} is unclear: write a fraction as 0.3 or "
                "30 %, or give a unit such as wt%, mol%, mol/kg or mol/L."
            )
        if unit.scale in (MASS, MOLE) and unit.per == 100 and not 0 <= number <= 100:
            raise MixtureError(f"A percentage lies between 0 and 100, not {number:g}.")
        return unit.scale, number / unit.per


@dataclass(frozen=True)
class RatioColumn:
    """`order` has the place among the components of each of the ratio's parts."""

    place: int
    scale: str
    order: tuple[int, ...]

    def read(self, cell: Cell, numbers: NumberStyle, count: int) -> list[float]:
        parts = text_of(cell).split(":")
        if len(parts) != count or any(p.startswith("0") and p[1:2].isdigit() for p in parts):
            raise MixtureError(
                f"{quoted(text_of(cell))} is no ratio of {count} components, such as 1:2. "
                "A spreadsheet turns 1:2 into a time unless the column is formatted as text."
            )
        try:
            shares = [numbers.parse(part) for part in parts]
        except TableError as error:
            raise MixtureError(joined("A ratio cannot be read.", error.sentence)) from None
        if min(shares) < 0 or not 0 < sum(shares) < math.inf:
            raise MixtureError(f"{quoted(text_of(cell))} is no ratio of amounts.")
        return [share / sum(shares) for share in shares]


@dataclass(frozen=True)
class Component:
    """`text` names it where `columns` do not. A heading's own compound has no columns."""

    label: str
    columns: CompoundColumns | None = None
    text: str = ""
    amounts: tuple[AmountColumn, ...] = ()
    is_solvent: bool = False
    is_in_heading: bool = False
    must_be: str = ""  # a solvent that a heading names as well

    def amounts_in(
        self, cells: Sequence[Cell], numbers: NumberStyle
    ) -> Iterator[tuple[AmountColumn, str, float]]:
        """Each that the row fills, with its scale."""
        for column in self.amounts:
            if text_of(cell := cells[column.place]) not in _BLANKS:
                yield column, *column.read(cell, numbers)


@dataclass
class _Part:
    component: Component
    text: str
    amounts: dict[str, float] = field(default_factory=dict)  # by scale


@dataclass(frozen=True)
class MixtureColumns:
    """Blank components are left out, so one file may hold compounds and mixtures alike."""

    header: tuple[str, ...]
    components: tuple[Component, ...]
    ratios: tuple[RatioColumn, ...]  # all on one scale
    numbers: NumberStyle
    compound: int | None = None  # a plain 'smiles' column, for the rows that have no components
    is_standard: bool = False  # smiles_1 and mass_fraction_1: a further amount may restate them
    has_rival_fractions: bool = False  # mole_fraction_1 and mass_fraction_1: a row fills one

    @property
    def places(self) -> tuple[int, ...]:
        """Of the structures."""
        return tuple(p for each in self.components if each.columns for p in each.columns.places)

    @property
    def amount_places(self) -> list[int]:
        columns = [column for each in self.components for column in each.amounts]
        return [column.place for column in columns] + [ratio.place for ratio in self.ratios]

    def read(self, cells: Sequence[Cell], loading: float | None) -> Substance:
        """Raises `MixtureError` or `StructureError`."""
        parts = self._parts(cells)
        if self.compound is not None and (compound := text_of(cells[self.compound])):
            if parts:
                raise MixtureError(
                    "The row has both a SMILES and components: give one or the other."
                )
            return substance_of(compound, co2_loading_mol_mol=loading)
        scales = [scale for part in parts for scale in part.amounts]
        if self.has_rival_fractions and MOLE in scales and MASS in scales:
            raise MixtureError("Give mole fractions or mass fractions, not both.")
        if scales:
            return _mixture(parts, scales[0], loading)
        if parts[1:]:
            raise MixtureError(
                "A mixture needs mole fractions or mass fractions, and the row has no amount. "
                "For a pure liquid, give 100 %."
            )
        return substance_of(parts[0].text if parts else "", co2_loading_mol_mol=loading)

    def readings(self, cells: Sequence[Cell]) -> list[Substance]:
        """One for each scale on which the row gives the whole composition, the one in use first."""
        parts, found = self._parts(cells), []
        for scale in dict.fromkeys(scale for part in parts for scale in part.amounts):
            with suppress(GCPredictError):
                found.append(_mixture(parts, scale, None))
        return found

    def describe(self) -> str:
        def amounts(component: Component) -> str:
            return " or ".join(
                f"{quoted(self.header[column.place])} as "
                + (column.unit.name if column.unit else "each cell says")
                for column in component.amounts
            )

        said = [f"{c.label}, with {amounts(c)}" if c.amounts else c.label for c in self.components]
        for ratio in self.ratios:
            said.append(
                f"{quoted(self.header[ratio.place])} as their {ratio.scale.replace('_', ' ')}"
            )
        return "; ".join(said)

    def _parts(self, cells: Sequence[Cell]) -> list[_Part]:
        parts = [self._part(component, cells) for component in self.components]
        self._share_out(parts, cells)
        has_amounts = any(part.amounts for part in parts)
        kept: list[_Part] = []
        for part in parts:
            component = part.component
            if not part.text:
                if any(part.amounts.values()):
                    raise MixtureError(f"There is an amount but no SMILES for {component.label}.")
            elif component.is_solvent and not has_amounts and not kept:
                continue  # a row with no compound is not one of the solvent
            elif component.is_solvent and not has_amounts and _is_blank_in(component, cells):
                continue
            elif part.amounts or not component.is_in_heading:
                _add(part, kept)
        if has_amounts and len(kept) == 1 and not kept[0].amounts:
            kept[0].amounts[MOLE] = 1.0  # none of the solute
        return kept

    def _share_out(self, parts: list[_Part], cells: Sequence[Cell]) -> None:
        """By the first ratio that the row gives. Any other must agree with it."""
        filled = [ratio for ratio in self.ratios if text_of(cells[ratio.place]) not in _BLANKS]
        first: dict[int, float] = {}
        for ratio in sorted(filled, key=lambda ratio: looks_like_number(cells[ratio.place])):
            cell, present = cells[ratio.place], [at for at in ratio.order if parts[at].text]
            if first and looks_like_number(cell):  # which does not say which way round it is
                readings = [f"{text_of(cell)}:1", f"1:{text_of(cell)}"]
            else:
                readings = [text_of(cell)]
            shares = [ratio.read(text, self.numbers, len(present)) for text in readings]
            first = first or dict(zip(present, shares[0], strict=True))
            if not any(
                all(
                    abs(first[at] - share) <= _ROUNDING
                    for at, share in zip(present, own, strict=True)
                )
                for own in shares
            ):
                name = quoted(self.header[ratio.place])
                raise MixtureError(f"The ratio in {name} is not the one in the other column.")
        for at, share in first.items():
            parts[at].amounts.setdefault(MOLE if filled[0].scale == MOLE_RATIO else MASS, share)

    def _part(self, component: Component, cells: Sequence[Cell]) -> _Part:
        text = ""
        if component.columns and not (component.is_solvent and _is_blank_in(component, cells)):
            own = text_of(cells[component.columns.places[0]])
            text = "O" if water_as_smiles(own) == "O" else component.columns.read(cells)[0]
            if component.must_be and not is_same_compound(text, component.must_be):
                raise MixtureError(
                    f"The row's solvent is {quoted(own)}, but a heading says "
                    f"{quoted(component.must_be)}."
                )
        part = _Part(component, (text if text not in _BLANKS else "") or component.text)
        for _, scale, amount in component.amounts_in(cells, self.numbers):
            part.amounts.setdefault(scale, amount)
        return part


def _is_blank_in(solvent: Component, cells: Sequence[Cell]) -> bool:
    return bool(solvent.columns and names_nothing(text_of(cells[solvent.columns.places[0]])))


def _add(part: _Part, kept: list[_Part]) -> None:
    """A compound that a heading names may be one that the row has already."""
    for other in kept:
        may_repeat = part.component.is_in_heading or other.component.is_in_heading
        may_repeat |= part.component.is_solvent and not other.amounts
        if may_repeat and is_same_compound(part.text, other.text):
            for scale, amount in part.amounts.items():
                if not math.isclose(other.amounts.setdefault(scale, amount), amount, abs_tol=1e-3):
                    raise MixtureError(f"The row gives two amounts of {quoted(part.text)}.")
            if part.component.is_solvent:
                other.component = part.component
            return
    kept.append(part)


def _mixture(parts: list[_Part], scale: str, loading: float | None) -> Substance:
    _require_clear_kinds(parts)
    rest = [part for part in parts if scale not in part.amounts]
    for part in rest:
        own = [column.unit and column.unit.scale for column in part.component.amounts]
        is_last = part is parts[-1] and not part.component.is_in_heading
        if len(rest) > 1 or not (is_last or not own):
            raise MixtureError(
                f"There is no amount for {part.component.label} in the unit of the others; "
                "only the last may be left out."
            )
    given = [part for part in parts if scale in part.amounts]
    amounts = [part.amounts[scale] for part in given]
    if scale in (MOLE, MASS):
        if not rest and (total := math.fsum(amounts)) < 0.99:
            raise MixtureError(
                joined(
                    f"The fractions add up to {total:g}, not 1. If the rest is a solvent, name it "
                    "in a column 'solvent'.",
                    OR_SOLVENT_OPTION,
                )
            )
        if rest and rest[0] is not parts[-1]:
            amounts.insert(parts.index(rest[0]), max(0.0, 1 - math.fsum(amounts)))
    elif not rest or any(part.component.is_solvent for part in given):
        raise MixtureError("A molality or molarity needs a solvent, which has no amount itself.")
    else:
        parts = [*given, *rest]
    composition: dict[str, Any] = {scale: amounts, "co2_loading_mol_mol": loading}
    return substance_of([part.text for part in parts], **composition)


def _require_clear_kinds(parts: list[_Part]) -> None:
    """'wt% glycol' is not the solute's if the solvent is a glycol."""
    for kind in {column.kind for part in parts for column in part.component.amounts} - {""}:
        for part in parts:
            if part.component.is_solvent and _is_of_kind(part.text, kind):
                raise MixtureError(
                    f"The amount of '{kind}' may be that of the solvent, {quoted(part.text)}: "
                    "head the column 'solute' or 'solvent', with its unit."
                )


@lru_cache(maxsize=256)
def _is_of_kind(text: str, kind: str) -> bool:
    try:
        return bool(read_molecule(text).parent.HasSubstructMatch(Chem.MolFromSmarts(KINDS[kind])))
    except GCPredictError:
        return False
