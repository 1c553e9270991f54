"""Adding a name of one's own: what may be one, and for what."""

from rdkit import Chem, rdBase

from gcpredict.db import names
from gcpredict.db.audit import Change
from gcpredict.db.errors import ConflictError
from gcpredict.db.loading import refresh_lab_names
from gcpredict.errors import GCPredictError, StructureError, quoted
from gcpredict.structures.metal_atoms import metal_atoms
from gcpredict.structures.molecule import read_molecule
from gcpredict.structures.names import lookup
from gcpredict.structures.names.labels import read_label
from gcpredict.structures.names.spelling import key_of, tidied
from gcpredict.structures.smiles import smiles_fault, written_as_smiles

_MAX_CHARACTERS = 100


def add_name(change: Change, name: str, compound: str, note: str = "") -> names.LabName:
    """`compound` is a SMILES, or anything else that stands for one.

    The name may settle an ambiguous one, such as TEA, but never changes a built-in meaning.
    """
    name = _checked(name)
    refresh_lab_names(change.connection)
    smiles = _structure(compound)
    try:
        known = lookup.built_in_compound(name)
    except StructureError:
        known = None
    if known is not None and _structure(known.smiles) != smiles:
        raise ConflictError(f"{quoted(name)} is built in, as {known.name}: choose another name.")
    return names.add(change, name, smiles, note)


def _checked(given: str) -> str:
    name = tidied(given)
    is_word = name[:1].isalnum() or name.startswith(("[", "("))
    if not (is_word and name.isprintable() and key_of(name) and len(name) <= _MAX_CHARACTERS):
        reason = f"use up to {_MAX_CHARACTERS} characters, and begin with a letter or a digit"
    elif _is_smiles(name) or name.lower().startswith("inchi="):
        reason = "it would be read as a structure"
    elif "|" in name:
        reason = "it has a '|', which marks a CXSMILES"
    elif " + " in name or not read_label(name).is_pure:
        reason = "it describes a mixture, and a name stands for one compound"
    else:
        return name
    raise GCPredictError(f"{quoted(given)} cannot be a name: {reason}.", "invalid_name")


def _is_smiles(name: str) -> bool:
    with rdBase.BlockLogs():
        return smiles_fault(name) is None


def _structure(compound: str) -> str:
    if len(metal_atoms(smiles := written_as_smiles(compound))) == 1:
        with rdBase.BlockLogs():
            return str(Chem.CanonSmiles(smiles))
    return read_molecule(compound).canonical_smiles
