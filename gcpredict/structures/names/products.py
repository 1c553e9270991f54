"""Names of products, not of compounds: brands, trade codes, blends and cuts of many isomers.

These patterns are asked after the built-in names, which hold the few such products that are one
compound: Novec 649, isooctane.
"""

import re

# ASHRAE Standard 34 gives the 400s to zeotropic blends and the 500s to azeotropic ones.
_REFRIGERANT_BLEND = re.compile(
    r"(?:[a-z]+ )?(?:r|(?:hc?|c)fc|hfo|freon|refrigerant|genetron|forane|suva|klea|solkane)"
    r"[- ]?[45]\d\d ?[a-z]?"
)
_BRAND = re.compile(
    r"(?:"
    r"fluorinert|novec|galden|fomblin|krytox|flutec|vertrel|opteon|solstice|halocarbon"
    r"|dowtherm|therminol|syltherm|marlotherm|paratherm|duratherm|dynalene|dowfrost|coolanol"
    r"|isopar|norpar|exxsol|shellsol|solvesso|soltrol|varsol|isane|exxal|neodol|versatic"
    r"|selexol|genosorb|ucarsol|aroclor|skydrol"
    r")(?![a-z])"
)
# From seven carbons up, iso- (oxo process), neo- (Koch acids) and, from nine, tert- name what is
# made from a cut of branched olefins. Other iso fatty acids, such as isomyristic, are one compound.
_LONG = r"(?:(?:un|do|tri|tetra|penta|hexa|hepta|octa|nona)?dec|non|eicos)"
_ISOMERS = re.compile(
    r"(?<!fluoro)(?<!ante)iso-?(?:"
    r"(?:hept|oct)(?:yl|ox|en|an(?!e))|stear|palmit|cetyl"
    rf"|{_LONG}(?:yl|ox|en|al|am|an(?!o(?:ic|at|yl)))|(?:non|dec|tridec|hexadec|octadec)ano"
    r")"
    rf"|neo-?(?:(?:hept|oct|{_LONG})an(?:o(?:ic|at|yl)|amid|eperox)|{_LONG}(?:yl|anol))"
    rf"|\bt(?:ert)?-{_LONG}(?:yl|an)"
    # Propylene oxide adds either way round.
    r"|(?:di|tri|tetra)\(?propylene ?glycol"
)
_CODE = re.compile(
    r"(?:[a-z][a-z.]*[- ])+[a-z]{0,3}\d+[a-z]{0,4}(?:[-/ ]\d+[a-z]?)*"
    r"|(?:[a-z]{1,4}\d{2,}[a-z]{0,4}\d?|r-\d+[a-z]\d)(?:\([ez]\))?"
)
# These end in a number too, and each is one compound.
_NO_CODE = re.compile(
    r"[a-z]{4}[- ](?:d\d+|1[3458][cno]\d*)$"  # isotope labels
    r"|(?:[aey]ne|ol|one)-\d$"  # octene-1
    r"|^(?:brn|einecs|nsc|ccris|chembl|pcb|unii|mls|surecn|zinc(?=\d))(?![a-z])"  # public registers
    r"|^(?:ag-[a-z]-|agn-pc-|(?:stk?|sbb)\d)"  # catalogues that number single compounds
    r"|\b(?:red|pink|orange|yellow|green|blue|violet|brown|black)\b"  # the Colour Index
    r"|in [a-z]\d|coenzyme|coumarin|rhodamine"  # vitamin B12, aflatoxin B1, and dyes
)


def kind_of(name: str) -> str | None:
    """'blend', 'brand' or 'isomers', if the name is by its form that of such a product."""
    name = name.lower()
    if _REFRIGERANT_BLEND.fullmatch(name):
        return "blend"
    if _BRAND.match(name):
        return "brand"
    return "isomers" if is_mixture_of_isomers(name) else None


def is_mixture_of_isomers(name: str) -> bool:
    return _ISOMERS.search(name.lower()) is not None


def is_code(name: str) -> bool:
    """Words or letters and then a number, which a maker chose: FC-72, Flexol 3GO, R13B1."""
    name = name.lower()
    return bool(_CODE.fullmatch(name) and not _NO_CODE.search(name))
