"""From a compound's groups, corrections and anchor to its size ν and its averages s and r."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from gcpredict.arrays import Floats
from gcpredict.engine.breakdown import GROUP_FAMILIES, terms_by_group, terms_of
from gcpredict.engine.explanation.steps import Column, Line, Row, Step, Table, line, row
from gcpredict.engine.pure.catalogue import Catalogue
from gcpredict.engine.pure.ten_group_method import TenGroupMethod
from gcpredict.groups.batch import read_batch
from gcpredict.groups.ten_groups import TEN_GROUPS
from gcpredict.model import full_range, sized
from gcpredict.model.counts import family_of

# A family that is not listed is shown under its own name.
_CORRECTIONS = {
    "neighbouring atoms": ("neighbours",),
    "bonds": ("order", "link", "bond"),
    "pairs two bonds apart": ("1,3", "branching", "geminal"),
    "pairs three bonds apart": ("1,4", "vicinal", "across"),
    "rings": ("ring", "cycle", "member"),
    "the whole molecule": ("unit", "size", "small", "small-group"),
    "functional classes": ("first", "share", "contact"),
    "being in a salt": ("salt-group", "salt-first", "salt-share", "salt-contact"),
    "hydrogen bonds": ("hydrogen-bond", "small-hydrogen-bond"),
    "cis and trans": ("cis-bond", "cis-ring", "cis-fusion"),
}
_CORRECTION_OF = {family: name for name, families in _CORRECTIONS.items() for family in families}

_MIXING = "The geometric-mean rule makes s and r averages over the groups, weighted by size."
_TEN_GROUPS = (
    "Every group has the size 1. Its s is √B and its r is √(−A/B), solved at this temperature "
    f"from the constants of ten basic compounds. {_MIXING}"
)
_FITTED_GROUPS = (
    "A group's size ν, s and r are those of its element, kind, atom and group terms together, at "
    "this temperature. "
)
_RELATIVE = "A unit of size fills about 28 cm³/mol; s and r are relative to a reference liquid. "
_CORRECTED = "The molecule's other terms add to the sums of ν, νs and νr, as a group does."
_ANCHORED = (
    "The set has an anchor for {key}, fitted to {points:,} measured {densities}. "
    "Its values at this temperature {use}."
)


class _Averages(NamedTuple):
    size: float
    s: float
    r: float

    @classmethod
    def of(cls, totals: Floats) -> "_Averages":
        """From Σν, Σνs and Σνr."""
        size, size_s, size_r = totals
        return cls(size, size_s / size, size_r / size)


class Contributions:
    """For a compound that the catalogue answers for, at one temperature."""

    def __init__(self, catalogue: Catalogue, text: str, temperature_K: float) -> None:
        self._catalogue, self._set, self._text = catalogue, catalogue.parameter_set, text
        self._compound, self._temperature_K = catalogue.compound(text), temperature_K
        self._sums = np.array(self._compound.table.sums)
        self._units = ("", "") if self._set.is_full_range else ("L²/mol²", "mol/L")

    def steps(self) -> Iterator[Step]:
        """The last of them ends with ν, s and r."""
        method = self._catalogue.method
        if isinstance(method, TenGroupMethod):
            counts = self._compound.groups or {}
            each = dict(zip(TEN_GROUPS, method.equation.sums(np.eye(len(TEN_GROUPS))), strict=True))
            totals = {name: count * self._totals(each[name]) for name, count in counts.items()}
            yield self._groups(totals, _TEN_GROUPS, "")
            return
        batch = read_batch([self._text])
        known = self._catalogue.tables.limits.of(batch, self._catalogue.options.structure_only)
        estimate = method.estimate(batch, known.estimated_boiling_K, known.limits.critical_K)
        # Water and other liquids without carbon may have nothing but an anchor.
        has_groups = not (estimate.errors or estimate.anchor_keys)
        key = self._compound.anchor_key
        if has_groups:
            totals = {name: self._added(terms) for name, terms in terms_by_group(batch).items()}
            text = _FITTED_GROUPS + _RELATIVE * self._set.is_full_range + _MIXING
            yield self._groups(totals, text, "G")
            terms = terms_of(batch, known.estimated_boiling_K)
            yield self._corrections(terms, "" if key is None else "C")
        if key is not None:
            yield self._anchor(key, has_groups)

    def _groups(self, totals: Mapping[str, Floats], text: str, mark: str) -> Step:
        rows = []
        for name, count in (self._compound.groups or {}).items():
            size, s, r = _Averages.of(totals[name])
            rows.append(row(name, count, size / count, s, r))
        columns = [Column("Ni"), Column("νi"), *map(Column, ("si", "ri"), self._units)]
        formulas = "Σ(Ni × νi)", f"Σ(Ni × νi × si) / ν{mark}", f"Σ(Ni × νi × ri) / ν{mark}"
        lines = self._lines(mark, formulas, np.sum(list(totals.values()), axis=0))
        return Step("The groups", text, Table("group", columns, rows), lines)

    def _corrections(self, terms: Mapping[str, float], mark: str) -> Step:
        sorted_terms = defaultdict[str, dict[str, float]](dict, {n: {} for n in _CORRECTIONS})
        for name, count in terms.items():
            if (family := family_of(name)) not in GROUP_FAMILIES:
                sorted_terms[_CORRECTION_OF.get(family, family)][name] = count
        added = {name: self._added(own) for name, own in sorted_terms.items()}
        rows: list[Row] = [row(name, *each) for name, each in added.items() if each.any()]
        columns = [Column("Δν"), *map(Column, ("Δνs", "Δνr"), self._units)]
        formulas = (
            "νG + Σ(Δν)",
            f"(νG × sG + Σ(Δνs)) / ν{mark}",
            f"(νG × rG + Σ(Δνr)) / ν{mark}",
        )
        lines = self._lines(mark, formulas, self._added(terms))
        return Step("The corrections", _CORRECTED, Table("correction", columns, rows), lines)

    def _anchor(self, key: str, has_groups: bool) -> Step:
        points = self._set.anchors[key].points
        text = _ANCHORED.format(
            key=key,
            points=points,
            densities="density" if points == 1 else "densities",
            use="replace those above" if has_groups else "stand alone, as its groups give none",
        )
        lines = self._lines("", ("", "", ""), self._totals(self._sums))
        return Step("The anchor", text, lines=lines)

    def _lines(self, mark: str, formulas: tuple[str, str, str], totals: Floats) -> list[Line]:
        symbols = (f"{symbol}{mark}" for symbol in ("ν", "s", "r"))
        return list(map(line, symbols, formulas, _Averages.of(totals), ("", *self._units)))

    def _added(self, terms: Mapping[str, float]) -> Floats:
        """What these terms add to Σν, Σνs and Σνr, which are linear in the coefficients."""
        known, sums, width = self._set.contributions, self._sums.copy(), len(sized.COEFFICIENTS)
        for name in filter(known.__contains__, terms):
            sums[:width] += terms[name] * np.array(known[name][:width])
        return self._totals(sums) - self._totals(self._sums)

    def _totals(self, sums: Floats) -> Floats:
        """Σν, Σνs and Σνr."""
        if self._set.is_full_range:
            totals = full_range.totals(list(sums), self._temperature_K)
            return np.array([each * sums[0] / totals.size for each in totals[:3]])
        n, s, r = self._catalogue.method.liquid(list(sums), self._temperature_K)
        return np.array([n, n * s, n * r])
