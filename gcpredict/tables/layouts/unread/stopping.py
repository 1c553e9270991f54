"""The sure signs that a column which is not read matters. They stop a run."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from operator import itemgetter

from gcpredict.errors import MixtureError, quoted
from gcpredict.sentences import Advice, Words, joined
from gcpredict.tables.layouts.identity import is_same_compound
from gcpredict.tables.layouts.mixtures.amount_or_purity import (
    composition_question,
    describes_solution,
    gives_amounts,
    holds_amounts,
    is_common_component,
    names_dissolved,
    shares_in,
)
from gcpredict.tables.layouts.mixtures.components import (
    holds_other_structures,
    is_partner_heading,
    names_nothing,
    names_second_compound,
    water_as_smiles,
)
from gcpredict.tables.layouts.mixtures.loadings import (
    can_be_read_as_loading,
    is_of_other_gas,
    may_be_loading,
)
from gcpredict.tables.layouts.mixtures.rows import MixtureColumns
from gcpredict.tables.layouts.options import NO_COLUMN
from gcpredict.tables.layouts.roles import Columns, Role
from gcpredict.tables.layouts.substances import SubstanceColumns
from gcpredict.tables.layouts.unread.harmless import is_harmless
from gcpredict.tables.layouts.unread.hints import number_in
from gcpredict.tables.numbers import looks_like_number
from gcpredict.tables.table import AmbiguityError, Cell, text_of

_SAME_DENSITY = 0.01  # chosen: two measurements of one liquid at one state differ by less
_WHAT_WAS_MEASURED = (
    *(Role.COMPOUND, Role.IDENTIFIER, Role.AMOUNT, Role.LOADING, Role.TEMPERATURE, Role.PRESSURE),
    *(Role.QUANTITY, Role.UNIT, Role.PHASE, Role.SOURCE),
)
# What every described solution and stated amount has; it spares most cells a closer look.
_TELLING = re.compile(r"[%+]|[aA][qQ]| [iI][nN] |[sS][oO][lL]")


def refuse_sure_signs(
    columns: Columns, substances: SubstanceColumns, places: Sequence[int], advice: Words
) -> None:
    """Among the `places`. `advice` says how a table of pure liquids can give a composition."""
    mixture = substances.mixture
    found = [
        place
        for place in places
        if not columns.is_blank(place)
        and (
            _is_sign_beside(mixture, columns, place)
            if mixture
            else _is_sign(columns, place, substances.places[:1])
        )
    ]
    # Stricter than a screen, since a solution stored as a pure liquid spoils every refit.
    if columns.is_measured and not (found or (substances.compound and substances.compound.ions)):
        own = columns.having(Role.COMPOUND)
        found = [
            p for p in places if p not in columns.roles and holds_other_structures(columns, p, own)
        ]
    if loadings := [place for place in found if may_be_loading(columns, place)]:
        raise loading_question(
            columns, loadings[0], is_mixture=bool(mixture or not substances.places)
        )
    if found:
        other = Advice("Pass over a column that is no part of it with {ignore_columns:option}.")
        raise composition_question(columns, found, other if mixture else advice, "ignore_columns")


def refuse_hidden_variable(columns: Columns) -> None:
    """Rows of one liquid at one state whose densities differ, as an unread number does."""
    unread = [p for p in columns.having(Role.UNREAD) if not is_harmless(columns.header[p])]
    if columns.options.pure or not (unread and (density := columns.having(Role.DENSITY))):
        return
    keys, repeats = columns.having(*_WHAT_WAS_MEASURED), defaultdict(list)
    for _, cells, problem in columns.table.sample:
        if not problem and (number := number_in(text_of(cells[density[0]]))):
            repeats[tuple(cells[place] for place in keys)].append((number, cells))
    for rows in repeats.values():
        (low, one), (high, other) = (pick(rows, key=itemgetter(0)) for pick in (min, max))
        changing = [p for p in unread if one[p] != other[p] and looks_like_number(other[p])]
        if changing and high > low * (1 + _SAME_DENSITY):
            name = columns.header[changing[0]]
            question = (
                f"The column {quoted(name)} is not read, yet the density changes with it, so it "
                "may hold a state or a composition. Name it with its option, or pass over it."
            )
            raise AmbiguityError(question, "ignore_columns", [name])


def loading_question(columns: Columns, place: int, is_mixture: bool) -> AmbiguityError:
    """Never asks whether the liquids are pure."""
    name = columns.header[place]
    question = f"The column {quoted(name)} suggests a dissolved gas, which would be ignored."
    if is_of_other_gas(name):
        advice = "Only CO2 is modelled: remove the rows that have another gas, or pass over it."
        return AmbiguityError(f"{question} {advice}", "ignore_columns", [name])
    choices = [columns.header[at] for at in columns.having(Role.LOADING)] or [NO_COLUMN]
    if not can_be_read_as_loading(name):
        advice = "Convert it to mol of CO2 per mol of amine, or say that it is not the loading."
    elif is_mixture:
        advice, choices = "Name it if it is in mol of CO2 per mol of all amines.", [name, *choices]
    else:
        advice = (
            "A CO2 loading needs the composition of the solvent, in a column such as "
            "'wt% in water': add that, or say that there is no loading."
        )
    return AmbiguityError(f"{question} {advice}", "loading_column", choices)


def _is_sign(columns: Columns, place: int, structures: Sequence[int]) -> bool:
    return (
        names_second_compound(columns, place, structures)
        or holds_amounts(columns, place)
        or any(map(describes_solution, {*columns.texts(place)}))
    )


def _is_sign_beside(mixture: MixtureColumns, columns: Columns, place: int) -> bool:
    name, texts = columns.header[place], columns.texts(place)
    if names_dissolved(name) or may_be_loading(columns, place):
        return True
    if is_common_component(name):
        is_amount = any(map(looks_like_number, texts))
    else:  # a label such as '30% MEA' only says again what the other columns do
        is_label = all(re.search(r"[A-Z]{2}|[a-z]{5}", text) for text in texts)
        is_amount = not is_label and holds_amounts(columns, place)
    if is_amount and not mixture.is_standard:
        return True
    structures = [*mixture.places, *([] if mixture.compound is None else [mixture.compound])]
    if columns.roles.get(place) is Role.IDENTIFIER or not names_second_compound(
        columns, place, structures
    ):
        return False
    solvents = [each.text for each in mixture.components if each.is_solvent and not each.columns]
    return not all(
        any(is_same_compound(water_as_smiles(text), solvent) for solvent in solvents)
        for text in {*texts}
    )


@dataclass(frozen=True)
class LaterSigns:
    """Judges each record of a long list of pure liquids, since only the first were sampled."""

    header: tuple[str, ...]
    places: tuple[int, ...]
    shares: tuple[int, ...]  # whose first cells showed a purity, or a trace of water
    partners: tuple[int, ...]  # whose first cells named nothing

    @classmethod
    def of(cls, columns: Columns, places: Collection[int]) -> "LaterSigns":
        shares, partners = [], []
        for place in places:
            name, texts = columns.header[place], columns.texts(place)
            if gives_amounts(name, ["30"]) or (
                gives_amounts(name, ["0.3"]) and max(shares_in(name, texts), default=0) <= 1
            ):
                shares.append(place)
            elif is_partner_heading(name) and all(map(names_nothing, texts)):
                partners.append(place)
        return cls(tuple(columns.header), tuple(places), tuple(shares), tuple(partners))

    def check(self, cells: Sequence[Cell]) -> None:
        for place in self.places:
            cell = cells[place]
            is_telling = isinstance(cell, str) and _TELLING.search(cell, 0, 200)
            if (is_telling or place in self.shares or place in self.partners) and self._is_sign(
                place, text_of(cell)
            ):
                raise MixtureError(
                    joined(
                        f"{quoted(text_of(cell))} in the column {quoted(self.header[place])} "
                        "suggests a solution or mixture, unlike the first rows. Put such rows in a "
                        "file of their own.",
                        Advice("Or set {pure:option} if the liquid is pure."),
                    ),
                    "unread_composition",
                )

    def _is_sign(self, place: int, text: str) -> bool:
        name = self.header[place]
        if place in self.partners:
            return not names_nothing(text)
        is_neat = names_nothing(text) or shares_in(name, [text]) == [0]
        return describes_solution(text) or (not is_neat and gives_amounts(name, [text]))
