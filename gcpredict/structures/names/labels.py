"""The name on a supplier's label: 'Ethanol, anhydrous, ≥99.8 %' is ethanol.

Only what is known to be about purity is dropped. Any other word stays, and the name is unknown.
"""

import re
from typing import NamedTuple

_LEAST_PURITY = 95.0  # per cent
# Below this, the rest of a compound that is sold in water is water.
_LEAST_PURITY_IF_WET = 98.0
_MOST_ADDITIVE = 2.0
_SOLD_IN_WATER = re.compile(
    r"^(?:eth(?:anol|yl alc)|etoh|methanol|iso-?prop(?:anol|yl alc)|2-propanol|propan-2-ol|ipa\b"
    r"|glycer(?:ol|in)|hydrazine|hydrogen perox|h2so4|hno3|h2o2|tert-butanol|t-butanol"
    r"|(?:formic|acetic|lactic|nitric|sul(?:f|ph)uric|phosphoric) acid)",
    re.I,
)
_NUMBER = r"\d+(?:[.,]\d+)?"
_SOLUTION = re.compile(
    r"\b(?:solution|soln|aqueous|aq|diluted?|denatured|azeotrope|fuming|conc(?:entrated)?)\b"
    r"|\b(?:mono|di|tri|hexa|hemi)?hydrate\b|\bin [a-z0-9]|\b(?:1\d\d|\d\d) proof"
    r"|\bmix(?:ture|ed)\b(?! of cis)"
    rf"|(?:^|[ ,(]){_NUMBER} ?(?:(?-i:[MN])|mol/(?:l|kg))(?:$|[ )]|, )",
    re.I,
)
_GRADES = (
    r"anhydrous|anhyd|absolute|abs|glacial|(?:extra |super |ultra )?dry|dried|neat|liquid|200 proof"
    r"|(?:extra |ultra ?)?pure|(?:re|freshly )?distilled|degassed|purified|high purity"
)
_WORDS = (
    rf"{_GRADES}|acs|reagent|reagentplus|grade|hplc|uhplc|gc|lc[-/]?ms|gc[-/]?ms|uv|ir|nmr|usp|nf"
    r"|ph\.? ?eur|bp|fcc|fg|ar|p\.? ?a|puriss|purum|technical|tech|analytical|standard|laboratory"
    r"|spectro(?:scopic|photometric|scopy)|gradient|electronic|battery|biotech|certified|suitable"
    r"|for (?:analysis|synthesis|molecular biology|spectroscopy|hplc|gc)|chromasolv|emsure|acroseal"
    r"|sure/?seal|(?:over|with) molecular sieves?|(?:inhibitor|stabili[sz]er)[- ]free|assay|purity"
    r"|(?:un)?(?:stabili[sz]ed|inhibited)|trace metals basis|racemic|synthetic|natural"
    r"|mixture of cis(?: and | ?[+/&] ?)trans(?: isomers)?"
)
_AT_LEAST = r"(?:(?:[≥>~]=?|min\.?|ca\.?) ?)?"
_PURITY = rf"{_AT_LEAST}(?P<purity>{_NUMBER})(?: ?- ?{_NUMBER})?\+? ?(?:wt\.? ?)?%(?: min)?"
_TRACE = rf"(?:[≤<]=?|max\.?) ?(?P<trace>{_NUMBER} ?(?:%|ppm))"
_ADDITIVE = (
    r"(?P<additive>(?:contains|with) [^,;]{1,60} as (?:an? )?(?:stabili[sz]er|inhibitor)"
    r"|(?:stabili[sz]ed|inhibited|stab\.) with [^,;]{1,60})"
)
_TAIL = re.compile(
    rf"[ ,;(]+(?:{_ADDITIVE}|(?:(?:water|h2o) ?)?{_TRACE}(?: (?:water|h2o))?"
    rf"|(?P<deuterium>{_AT_LEAST}{_NUMBER} ?(?:atom ?)?% ?D)|{_PURITY}|{_WORDS})[.)]*$",
    re.I,
)
_HEAD = re.compile(rf"(?:{_PURITY}|{_GRADES})[ ,]+", re.I)
_PER_CENT = re.compile(rf"({_NUMBER}) ?(?:[a-z./]+ ?)?%(?!\d)", re.I)
_DEUTERATED = re.compile(r"-d\d*\b|deuter|heavy|(?-i:C\d?D|D2O)", re.I)


class Label(NamedTuple):
    name: str
    is_pure: bool


def read_label(text: str) -> Label:
    name, purities, additives, is_labelled = text, [], [], False
    while match := _TAIL.search(name) or _HEAD.match(name):
        name = (name[: match.start()] + name[match.end() :]).rstrip(" ,;")
        found = match.groupdict()
        purities += _per_cents(f"{found['purity']}%")
        additives += _per_cents(found.get("additive") or found.get("trace") or "")
        is_labelled |= bool(found.get("deuterium"))
    if is_labelled and not _DEUTERATED.search(name):
        return Label(text, True)  # which hydrogens are deuterium is not said
    least = _LEAST_PURITY_IF_WET if _SOLD_IN_WATER.match(name) else _LEAST_PURITY
    is_pure = (
        all(least <= purity <= 100 for purity in purities + _per_cents(name))
        and all(share <= _MOST_ADDITIVE for share in additives)
        and not _SOLUTION.search(text)
    )
    return Label(name, is_pure)


def _per_cents(text: str) -> list[float]:
    return [float(number.replace(",", ".")) for number in _PER_CENT.findall(text)]
