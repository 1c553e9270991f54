"""A molecule as an SVG picture, with its groups in colours."""

import colorsys
from collections.abc import Iterable, Sequence
from typing import Any

from rdkit import Chem
from rdkit.Chem import rdDepictor

from gcpredict.errors import UnsupportedError
from gcpredict.structures.molecule import read_molecule

_PIXELS_PER_ANGSTROM = 26
_GOLDEN_ANGLE = 0.381966  # of a turn: each new hue falls far from the earlier ones


def group_colours(names: Iterable[str]) -> dict[str, str]:
    """A pale '#rrggbb' for each name, on which black text can be read."""
    colours = {}
    for place, name in enumerate(names):
        channels = colorsys.hls_to_rgb((0.58 + place * _GOLDEN_ANGLE) % 1, 0.8, 0.75)
        colours[name] = "#" + bytes(round(255 * channel) for channel in channels).hex()
    return colours


def draw_groups(canonical_smiles: str, groups: Iterable[tuple[str, Sequence[int]]]) -> str:
    """`groups` has a colour and the atoms for each occurrence, numbered as in a `Breakdown`."""
    mol = read_molecule(canonical_smiles).parent
    # Reading leaves out what only a drawing needs.
    Chem.SetConjugation(mol)
    Chem.SetHybridization(mol)
    Chem.AssignStereochemistry(mol, cleanIt=True)
    rdDepictor.Compute2DCoords(mol)
    atom_colours, bond_colours = {}, {}
    for colour, atoms in groups:
        channels = tuple(byte / 255 for byte in bytes.fromhex(colour.removeprefix("#")))
        for atom in atoms:
            atom_colours[atom] = channels
            for bond in mol.GetAtomWithIdx(atom).GetBonds():
                if bond.GetOtherAtomIdx(atom) in atoms:
                    bond_colours[bond.GetIdx()] = channels
    canvas = _drawing_module().MolDraw2DSVG(-1, -1)  # as large as the molecule needs
    options = canvas.drawOptions()
    options.useBWAtomPalette()
    options.clearBackground = False
    options.highlightRadius = 0.4
    options.highlightBondWidthMultiplier = 16
    options.padding = 0.08
    options.scalingFactor = _PIXELS_PER_ANGSTROM
    canvas.DrawMolecule(
        mol,
        highlightAtoms=list(atom_colours),
        highlightBonds=list(bond_colours),
        highlightAtomColors=atom_colours,
        highlightBondColors=bond_colours,
    )
    canvas.FinishDrawing()
    text: str = canvas.GetDrawingText()
    return text[text.index("<svg") :]


def _drawing_module() -> Any:
    # RDKit's drawing code links to system libraries that a minimal server may lack.
    try:
        from rdkit.Chem.Draw import rdMolDraw2D
    except ImportError as error:
        raise UnsupportedError(f"RDKit cannot draw here: {error}.", "missing_extra") from error
    return rdMolDraw2D
