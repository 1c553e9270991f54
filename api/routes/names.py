"""Names of compounds."""

from typing import Annotated

from fastapi import APIRouter, Query
from pydantic import BaseModel, Field

from gcpredict.structures.identifiers import MAX_NAME_CHARACTERS
from gcpredict.structures.names.suggestions import completions

router = APIRouter(tags=["Names"])


class Suggestion(BaseModel):
    name: str = Field(description="To show, and to send as `smiles`.", examples=["2-propanol"])
    matched: str = Field(description="The spelling that fits what was typed.", examples=["IPA"])
    smiles: str = Field(examples=["CC(C)O"])


class Suggestions(BaseModel):
    rows: list[Suggestion]


@router.get("/names")
def complete_name(
    prefix: Annotated[str, Query(max_length=MAX_NAME_CHARACTERS, examples=["eth"])],
    limit: Annotated[int, Query(ge=1, le=50, description="The most rows to return.")] = 10,
) -> Suggestions:
    """Compounds with a name, abbreviation, formula or CAS number that begins so, likeliest first.

    An ambiguous name, such as TEA, gives its choices.
    """
    return Suggestions(rows=[Suggestion(**each._asdict()) for each in completions(prefix, limit)])
