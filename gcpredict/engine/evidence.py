"""Sends a request for evidence to the model that would answer for the substance."""

from collections.abc import Sequence
from dataclasses import replace
from numbers import Integral

from gcpredict.composition import components_of
from gcpredict.engine.mixtures.neutralising import neutralised
from gcpredict.engine.options import Options
from gcpredict.engine.pure.catalogue import catalogue_of
from gcpredict.engine.trust.evidence import ComponentEvidence, Evidence, evidence_of
from gcpredict.errors import GCPredictError, quoted
from gcpredict.sets.parameter_set import ParameterSet
from gcpredict.structures.limits import check_mixture_size
from gcpredict.structures.metal_atoms import metal_atoms
from gcpredict.structures.smiles import written_as_smiles

SIMILAR, MAX_SIMILAR = 5, 50


def gather_evidence(smiles: str | Sequence[str], options: Options, similar: int) -> Evidence:
    """Raises the error that a prediction would, if a structure is at fault."""
    if not isinstance(similar, Integral) or not 0 <= similar <= MAX_SIMILAR:
        raise GCPredictError(
            f"Ask for 0 to {MAX_SIMILAR} similar compounds, not {quoted(similar)}.",
            "invalid_option",
        )
    texts, parameter_set = components_of(smiles), options.parameter_set
    if len(texts) > 1:
        check_mixture_size(texts)
    if metallic := next(filter(metal_atoms, map(written_as_smiles, texts)), None):
        return _of_metal(metallic, len(texts) == 1, parameter_set)
    catalogue = catalogue_of(options)
    known = catalogue.compounds(texts)
    for text in texts:
        if (error := known[text].error) is not None:
            raise error.with_traceback(None)
    compounds, notes = {text: known[text] for text in texts}, []
    if parameter_set.mixes_by_pairs:
        reacted = neutralised(catalogue, dict.fromkeys(texts, 1.0), known)
        compounds |= {text: known[text] for text in reacted.amounts}
        notes = [reacted.sentence] if reacted.sentence else []
    found = evidence_of(options, list(compounds.values()), similar)
    return replace(found, notes=(*found.notes, *notes))


def _of_metal(smiles: str, is_alone: bool, parameter_set: ParameterSet) -> Evidence:
    from gcpredict.reference import compressed, song_mason  # other liquids do not wait for them
    from gcpredict.reference.metal import mixture_error, read_metal

    if not is_alone or (metal := read_metal(smiles)) is None:
        raise mixture_error(smiles)
    notes = [song_mason.origin(metal)]
    if metal.symbol in compressed.METALS:
        notes.append("The models for higher pressures are fitted to the table of Ohse (1985).")
    component = ComponentEvidence(metal.canonical_smiles, song_mason.NAME)
    return Evidence(parameter_set.label, (component,), (), tuple(notes))
