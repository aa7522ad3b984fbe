"""Tags on the wire: lists, edits and filters."""

from collections.abc import Iterable
from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from counterfoil.api.billing.values import UNRESERVED
from counterfoil.api.wire import Body, View
from counterfoil.domain.billing.filters import Choice
from counterfoil.domain.billing.tags import (
    MAX_KEY_LENGTH,
    MAX_TAGS,
    MAX_VALUE_LENGTH,
    Tag,
    TagEdits,
    TagPattern,
    Tags,
    repeated,
)

MAX_FILTER_ENTRIES = 100

Key = Annotated[str, Field(min_length=1, max_length=MAX_KEY_LENGTH), UNRESERVED]


class TagKey(Body):
    key: Key


class NewTag(TagKey):
    value: Annotated[str, Field(max_length=MAX_VALUE_LENGTH), UNRESERVED]


def _check_distinct(tags: Iterable[TagKey]) -> None:
    if key := repeated(tag.key for tag in tags):
        raise ValueError(f"the key {key} appears twice")


def _distinct(tags: list[NewTag]) -> list[NewTag]:
    _check_distinct(tags)
    return tags


TagList = Annotated[list[NewTag], Field(max_length=MAX_TAGS), AfterValidator(_distinct)]


def tags_of(sent: Iterable[NewTag] | None) -> Tags:
    return tuple(Tag(tag.key, tag.value) for tag in sent or ())


class TagChanges(Body):
    create: TagList = Field(default_factory=list)
    update: TagList = Field(default_factory=list)
    set: TagList = Field(default_factory=list)
    delete: list[TagKey] = Field(default_factory=list, max_length=MAX_TAGS)

    @model_validator(mode="after")
    def _one_change_for_each_key(self) -> Self:
        _check_distinct([*self.create, *self.update, *self.set, *self.delete])
        return self


def edits_of(sent: TagChanges | None) -> TagEdits:
    if sent is None:
        return TagEdits()
    deleted = tuple(tag.key for tag in sent.delete)
    return TagEdits(tags_of(sent.create), tags_of(sent.update), tags_of(sent.set), deleted)


class TagMatch(TagKey):
    value: str = Field(max_length=2 * MAX_VALUE_LENGTH)

    @property
    def pattern(self) -> TagPattern:
        return TagPattern(self.key, self.value)


class TagFilter(Body):
    all: list[TagMatch] = Field(default_factory=list, max_length=MAX_FILTER_ENTRIES)
    any: list[TagMatch] | None = Field(None, max_length=MAX_FILTER_ENTRIES)

    @property
    def choice(self) -> Choice[TagPattern]:
        any_ = None if self.any is None else tuple(self.any)
        return Choice(tuple(self.all), any_).map(lambda match: match.pattern)


class TagView(View):
    key: str
    value: str

    @classmethod
    def each(cls, tags: Tags) -> list["TagView"]:
        return [cls(key=tag.key, value=tag.value) for tag in tags]
