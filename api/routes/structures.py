"""What is read from a structure, before any state is given."""

from fastapi import APIRouter
from pydantic import BaseModel, Field

from gcpredict.api.dependencies import SetLoader
from gcpredict.api.errors import blaming
from gcpredict.api.shapes import Body
from gcpredict.engine.breakdown import GroupRow, TermRow, break_down
from gcpredict.engine.evidence import MAX_SIMILAR, SIMILAR, gather_evidence
from gcpredict.engine.naming import name_of
from gcpredict.engine.options import Options
from gcpredict.engine.trust.evidence import Evidence
from gcpredict.structures.drawing import draw_groups, group_colours

router = APIRouter(tags=["Predictions"])


class GroupsRequest(Body):
    smiles: str = Field(examples=["CCCCCCN"])
    parameter_set: str | None = None


class EvidenceRequest(Body):
    smiles: str | list[str] = Field(description="A list for a mixture.", examples=["CCCCCCN"])
    parameter_set: str | None = None
    structure_only: bool = False
    similar: int = Field(SIMILAR, ge=0, le=MAX_SIMILAR, description="How many such to list.")


class Groups(BaseModel):
    canonical_smiles: str
    parameter_set: str
    groups: list[GroupRow]
    terms: list[TermRow]
    colours: dict[str, str] = Field(description="By group, its colour in the picture.")
    svg: str
    name: str | None


@router.post("/groups")
def groups(body: GroupsRequest, load_set: SetLoader) -> Groups:
    """How a molecule splits into groups, with a picture of it."""
    parameter_set = load_set(body.parameter_set)
    with blaming("smiles"):
        found = break_down(body.smiles, parameter_set)
    colours = group_colours(group.name for group in found.groups)
    coloured = ((colours[group.name], atoms) for group in found.groups for atoms in group.atoms)
    svg = draw_groups(found.canonical_smiles, coloured)
    name = name_of(found.canonical_smiles, body.smiles)
    return Groups(**vars(found), colours=colours, svg=svg, name=name)


@router.post("/evidence")
def evidence(body: EvidenceRequest, load_set: SetLoader) -> Evidence:
    """The measurements behind an answer: a compound's own, or those of the most similar ones."""
    parameter_set = load_set(body.parameter_set)
    with blaming("smiles"):
        return gather_evidence(
            body.smiles, Options(parameter_set, body.structure_only), body.similar
        )
