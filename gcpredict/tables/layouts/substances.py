"""What each record is about: a compound, or a mixture with its loading."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from gcpredict.composition import Substance, substance_of, texts_of
from gcpredict.errors import quoted
from gcpredict.sentences import Advice, Words, joined
from gcpredict.tables.headings import looks_like_structure, structure_kind
from gcpredict.tables.layouts.compounds import CompoundColumns, compound_column, find_compound
from gcpredict.tables.layouts.identity import (
    Reach,
    contradicts,
    contradicts_formula,
    is_out_of_reach,
    known_skeleton,
    names_a_mixture,
    skeleton,
)
from gcpredict.tables.layouts.mixtures.components import (
    is_spelled_out,
    label_of,
    names_second_compound,
    number_of,
)
from gcpredict.tables.layouts.mixtures.finding import find_mixture
from gcpredict.tables.layouts.mixtures.loadings import LoadingColumn, find_loading
from gcpredict.tables.layouts.mixtures.rows import MixtureColumns
from gcpredict.tables.layouts.roles import Columns, Role
from gcpredict.tables.numbers import looks_like_number
from gcpredict.tables.table import AmbiguityError, Cell, text_of

CONFLICT = "conflicting_identity"
_MAX_COMPARED = 12
_FORMULA = re.compile("(?:mol|molecular|chemical|sum|linear)?formula|summenformel|mf")
_NAMING = re.compile(
    "(?:(?:compound|chemical|chem|substance|product|iupac|common|molecule|mol|trade|trivial|full"
    "|systematic|preferred|sample|item|material|reagent|english|generic|pubchem|std|standard)*"
    "(?:names?|title|synonyms?|label|description|inchi(?:key)?|cas(?:rn|reg|registry)?)"
    "(?:no|nr|num|number|nummer|id|en|english|string)*)"
    "|product|item|material|reagent|sample|analyte|column\\d+"
    "|bezeichnung|stoff(?:name)?|substanz|chemikalie|nom|nombre|nome|naam|produit|名称|название"
)


class Witness(NamedTuple):
    """A further column that identifies a compound: the one in `of`, or else any of the row's."""

    place: int
    heading: str
    of: CompoundColumns | None = None
    is_formula: bool = False


@dataclass(frozen=True)
class SubstanceColumns:
    """`default` is the compound of rows that name none."""

    compound: CompoundColumns | None = None
    mixture: MixtureColumns | None = None
    loading: LoadingColumn | None = None
    default: str = ""
    witnesses: tuple[Witness, ...] = ()
    defined: Mapping[str, str] = field(default_factory=dict)
    is_said_to_be_pure: bool = False
    reach: Reach = Reach.BUILT_IN

    @property
    def places(self) -> tuple[int, ...]:
        """Of the structures."""
        return columns.places if (columns := self.mixture or self.compound) else ()

    def read(self, cells: Sequence[Cell], loading: float | None = None) -> tuple[Substance, str]:
        """With a sentence if something stood in for a cell. `loading` serves for a blank one."""
        if self.mixture is None:
            text, remark = self.compound.read(cells) if self.compound else ("", "")
            text = text or self.default
            return text if loading is None else substance_of(text, None, None, loading), remark
        own = self.loading.value(cells) if self.loading else None
        substance = self.mixture.read(cells, loading if own is None else own)
        if self.loading and own is None and len(texts_of(substance)) > 1:
            return substance, f"With no CO2 loading, {loading or 0:g} mol/mol is used."
        return substance, ""

    def conflicts(self, cells: Sequence[Cell], substance: Substance) -> Iterator[Words]:
        """A sentence for each column that says the row is of something else than was read."""
        for witness in self.witnesses:
            said = text_of(cells[witness.place])
            if not said or (is_out_of_reach(said, self.reach) and said not in self.defined):
                continue
            texts = [witness.of.read(cells)[0]] if witness.of else texts_of(substance)
            if said not in texts and (meaning := self._other_meaning(witness, said, texts)):
                yield joined(
                    f"{quoted(said)} in the column {quoted(witness.heading)} is {meaning}, but the "
                    f"row was read as {' and '.join(map(_shown, texts))}. Correct one of them.",
                    Advice("Or name the column to go by with {structure_column:option}."),
                )

    def _other_meaning(self, witness: Witness, said: str, texts: Sequence[str]) -> str | None:
        said, *texts = (self.defined.get(text.casefold(), text) for text in (said, *texts))
        if witness.is_formula:
            is_other = self.reach is not Reach.BUILT_IN and contradicts_formula(said, texts[0])
            return "another compound" if is_other else None
        if not (self.mixture or self.is_said_to_be_pure) and names_a_mixture(said):
            return "a solution or a mixture"
        meanings = [contradicts(said, text, self.reach) for text in texts]
        return meanings[0] if all(meanings) else None

    def describe(self) -> str:
        if self.mixture is None:
            origin = self.compound.describe() if self.compound else quoted(self.default)
            return f"Structures: {origin}."
        said = self.mixture.describe()
        if self.loading:
            name = quoted(self.mixture.header[self.loading.place])
            said += f"; {name} as mol of CO2 per mol of amine"
        return f"Mixtures: {said}."


def find_substances(
    columns: Columns, default: str = "", takes_mixtures: bool = True
) -> SubstanceColumns:
    """`default` is the compound of rows that name none. Raises an `AmbiguityError` in doubt."""
    if takes_mixtures and (mixture := find_mixture(columns, default)):
        loading = find_loading(columns, is_binary=len(mixture.components) == 2)
        found = SubstanceColumns(mixture=mixture, loading=loading)
    else:
        found = SubstanceColumns(_only_compound(columns, default), default=default)
        if columns.named_by("loading_column") is not None:
            question = "A CO2 loading needs the composition of the solvent, and no column holds it."
            raise AmbiguityError(question, "composition_column", columns.header)
    witnesses = () if columns.options.structure_column else tuple(_witnesses(columns, found))
    columns.give(Role.IDENTIFIER, [witness.place for witness in witnesses])
    return replace(
        found,
        witnesses=witnesses,
        defined=columns.defined,
        is_said_to_be_pure=columns.options.pure,
        reach=_reach(columns, found),
    )


def _reach(columns: Columns, found: SubstanceColumns) -> Reach:
    """A long list of structures does not wait for the look-up of all its rarer names."""
    if columns.is_measured:
        return Reach.EVERYWHERE
    is_by_number = any(text[0].isdigit() for p in found.places for text in columns.texts(p))
    return Reach.TABLES if columns.is_all_sampled or is_by_number else Reach.BUILT_IN


def _only_compound(columns: Columns, default: str) -> CompoundColumns | None:
    found, is_named = find_compound(columns), columns.options.structure_column is not None
    # Beside a compound that the user names, a solvent is what it is dissolved in.
    if found and default and not is_named and "solvent" in columns.header[found.places[0]].lower():
        return None
    is_plain_list = len(columns.header) == 1 or columns.table.delimiter == " "
    may_be_first = not columns.is_measured or any(map(looks_like_structure, columns.texts(0)))
    if found is None and is_plain_list and may_be_first and not is_named:
        found = compound_column(columns, 0)
    if found:
        columns.give(Role.IDENTIFIER, (p for each in found.identifiers for p in each.places))
        columns.give(Role.COMPOUND, found.ions)
        columns.give(Role.COMPOUND, found.places, "structure")
    elif not default:
        question: Words = "No column seems to hold the structures."
        if columns.is_measured:
            advice = Advice("If every row is of one compound, name it with {smiles:option}.")
            question = joined(question, advice)
        raise AmbiguityError(question, "structure_column", columns.header)
    return found


def _witnesses(columns: Columns, found: SubstanceColumns) -> Iterator[Witness]:
    components = found.mixture.components if found.mixture else ()
    by_label = {
        _key(columns.header[each.columns.places[0]]): each.columns
        for each in components
        if each.columns
    }
    for place in columns.free(Role.IDENTIFIER) if found.places else ():
        heading, texts = columns.header[place], columns.texts(place)
        is_number = bool(texts) and all(map(looks_like_number, texts[:_MAX_COMPARED]))
        if is_number or structure_kind(heading) == "smiles":
            continue
        if _FORMULA.fullmatch("".join(columns.words[place])):
            yield from [Witness(place, heading, is_formula=True)] * (found.mixture is None)
        elif (key := _key(heading)) and key in by_label:
            yield Witness(place, heading, by_label[key])
        elif (
            structure_kind(heading)
            or _NAMING.fullmatch("".join(columns.words[place]))
            or _mostly_repeats(columns, place, found.places)
        ) and not names_second_compound(columns, place, found.places):
            yield Witness(place, heading)


def _key(heading: str) -> int | str:
    """The same for smiles_1, 'CAS 1' and 'Component 1', and for 'Solvent' and 'solvent CAS'."""
    label = label_of(heading)
    return number if (number := number_of(label)) > 0 else label


def _mostly_repeats(columns: Columns, place: int, structures: Sequence[int]) -> bool:
    """Whatever its heading, it has the names of the rows' own compounds."""
    verdicts = [
        known in (skeleton(text_of(record.cells[at])) for at in structures)
        for record in columns.table.sample[:_MAX_COMPARED]
        if (known := known_skeleton(text_of(record.cells[place])))
    ]
    return 2 * sum(verdicts) > len(verdicts)


def _shown(text: str) -> str:
    structure = skeleton(text)
    return quoted(text) + f" ({structure})" * bool(structure and not is_spelled_out(text))
