"""The name that each answer shows."""

from collections.abc import Sequence

from gcpredict.composition import Composition, Substance
from gcpredict.engine.results import Results
from gcpredict.errors import GCPredictError
from gcpredict.structures.names import built_in, lab
from gcpredict.structures.smiles import named

Asked = Sequence[Substance | GCPredictError]

# As a SMILES, CO is the everyday way to write methanol, and needs no remark.
_REMARKS = {
    text: f"{text!r} was read as a SMILES; if you meant {name}, give that name."
    for text, name in built_in.ALSO_SMILES.items()
    if text != "CO"
}


def add_names(results: Results, substances: Asked) -> None:
    """A mixture has its components' names joined, with the SMILES of any that has none."""
    rows = zip(substances, results.columns["canonical_smiles"].tolist(), strict=True)
    names = [
        name_of(canonical, asked) if isinstance(asked, str) else _joined_names(canonical, asked)
        for asked, canonical in rows
    ]
    results.describe("name", names)


def name_of(canonical_smiles: str | None, text: str) -> str | None:
    """The structure's built-in name, or the lab's, or else the name under which it was found."""
    if canonical_smiles is None:
        return None
    if name := built_in.name_of(canonical_smiles) or lab.in_use().names.get(canonical_smiles):
        return name
    return found.name if (found := named(text)) else None


def _joined_names(canonical_smiles: str | None, asked: Composition | GCPredictError) -> str | None:
    if canonical_smiles is None or isinstance(asked, GCPredictError):
        return None
    parts = canonical_smiles.split(" + ")
    names = [name_of(smiles, text) for smiles, text in zip(parts, asked.smiles, strict=True)]
    shown = (name or smiles for name, smiles in zip(names, parts, strict=True))
    return " + ".join(shown) if any(names) else None


def remark_on_abbreviations(results: Results, substances: Asked) -> None:
    """Says so where a SMILES, such as PC, is an abbreviation or a formula as well."""
    for row, substance in enumerate(substances):
        for text in (
            (substance,) if isinstance(substance, str) else getattr(substance, "smiles", ())
        ):
            if text in _REMARKS:
                results.remark(row, _REMARKS[text])
