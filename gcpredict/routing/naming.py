"""Names on the prediction path: those of the lab, and the name that each answer shows."""

from collections.abc import Sequence

from gcpredict.composition import Mixture, Solution, Substance
from gcpredict.engine.results import Results
from gcpredict.errors import GCPredictError
from gcpredict.prediction.compounds import catalogue_of
from gcpredict.structures.names import built_in, lab
from gcpredict.structures.smiles import named

Asked = Sequence[Substance | GCPredictError]

# As a SMILES, CO is the everyday way to write methanol, and needs no remark.
_REMARKS = {
    text: f"{text!r} was read as a SMILES; if you meant {name}, give that name."
    for text, name in built_in.ALSO_SMILES.items()
    if text != "CO"
}


def use_lab_names(names: lab.LabNames) -> None:
    if names.spellings != lab.in_use().spellings:
        lab.use(names)
        catalogue_of.cache_clear()  # catalogues remember what each text meant


def add_names(results: Results, substances: Asked) -> None:
    """A mixture has its components' names joined, with the SMILES of any that has none."""
    rows = zip(substances, results.columns["canonical_smiles"].tolist(), strict=True)
    results.columns["name"][:] = [
        name_of(canonical, asked) if isinstance(asked, str) else _joined_names(canonical, asked)
        for asked, canonical in rows
    ]


def name_of(canonical_smiles: str | None, text: str) -> str | None:
    """The structure's built-in name, or the lab's, or else the name under which it was found."""
    if canonical_smiles is None:
        return None
    if name := built_in.name_of(canonical_smiles) or lab.in_use().names.get(canonical_smiles):
        return name
    return found.name if (found := named(text)) else None


def _joined_names(
    canonical_smiles: str | None, asked: Mixture | Solution | GCPredictError
) -> str | None:
    if canonical_smiles is None or isinstance(asked, GCPredictError):
        return None
    parts = canonical_smiles.split(" + ")
    names = [name_of(smiles, text) for smiles, text in zip(parts, asked.smiles, strict=True)]
    shown = (name or smiles for name, smiles in zip(names, parts, strict=True))
    return " + ".join(shown) if any(names) else None


def remark_on_abbreviations(results: Results, substances: Asked) -> None:
    """Says so where a SMILES, such as PC, is an abbreviation or a formula as well."""
    remarks = {}
    for substance in dict.fromkeys(substances):
        texts = (substance,) if isinstance(substance, str) else getattr(substance, "smiles", ())
        if not _REMARKS.keys().isdisjoint(texts):
            remarks[substance] = " ".join(_REMARKS[text] for text in texts if text in _REMARKS)
    messages = results.columns["message"]
    for row, substance in enumerate(substances if remarks else ()):
        if remark := remarks.get(substance):
            messages[row] = f"{messages[row]} {remark}".lstrip()
            if row in results.errors:
                results.errors[row] = results.errors[row].copied(remark)
