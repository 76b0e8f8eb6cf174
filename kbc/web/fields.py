"""The types that requests are checked against, and what the routes share."""

from dataclasses import dataclass
from typing import Annotated

from fastapi import Depends, Path, Query, Request
from pydantic import AfterValidator, BaseModel, ConfigDict, Field

from kbc.curation.decisions import curator_name
from kbc.knowledge_base import KnowledgeBase
from kbc.store.copy import storable
from kbc.web.tags import Tags
from kbc.web.uploads import Uploads

LARGEST_ID = 2**31 - 1


def _storable(text: str) -> str:
    if storable(text) != text:
        raise ValueError("holds a NUL or half a surrogate pair")
    return text


Name = Annotated[str, Field(max_length=1_000), AfterValidator(_storable)]
Prose = Annotated[str, Field(max_length=20_000), AfterValidator(_storable)]
Id = Annotated[int, Field(ge=1, le=LARGEST_ID)]
Coordinate = Annotated[float, Field(allow_inf_nan=False)]
Corners = tuple[Coordinate, Coordinate, Coordinate, Coordinate]

DocumentId = Annotated[int, Path(ge=1, le=LARGEST_ID, description="As in the view documents.")]
PageNumber = Annotated[int, Path(ge=1, le=LARGEST_ID, description="Counted from 1.")]
Limit = Annotated[int, Query(ge=1, le=500, description="The most items to give.")]
Offset = Annotated[int, Query(ge=0, le=LARGEST_ID, description="The number of items to pass over.")]


class Answer(BaseModel):
    model_config = ConfigDict(use_attribute_docstrings=True, from_attributes=True)


class Body(BaseModel):
    model_config = ConfigDict(use_attribute_docstrings=True, extra="forbid")


@dataclass(frozen=True, slots=True)
class Services:
    kb: KnowledgeBase
    tags: Tags
    uploads: Uploads
    largest_upload_bytes: int


def _services(request: Request) -> Services:
    return request.app.state.services


def _curator(
    curator: Annotated[Name | None, Query(description="Who does it; by default the user who runs the server.")] = None,
) -> str:
    return curator_name(curator)


Served = Annotated[Services, Depends(_services)]
Curator = Annotated[str, Depends(_curator)]
