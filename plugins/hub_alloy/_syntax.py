"""The syntax tree of one Alloy file: what was written, before any name is looked up."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from hub.source import InputError, Location, Source

MAX_NESTING = 25_000
BUILT_IN = "(built-in) "  # starts the name of each source of the util/ library


def is_built_in(at: Location) -> bool:
    return at.source.name.startswith(BUILT_IN)


class Name(NamedTuple):
    text: str
    at: Location


@dataclass(eq=False, slots=True)
class Phrase:
    """An expression or formula. `op` is the operator as written, or a word for its kind."""

    op: str
    at: Location
    args: Sequence[Phrase] = ()
    text: str = ""  # of a name or literal; the keyword of a quantifier
    declarations: Sequence[Declaration] = ()
    depth: int = field(init=False)
    extent: Location = field(init=False)  # with any brackets around it

    def __post_init__(self) -> None:
        self.extent = self.at
        parts = [*self.args, *(declaration.bound for declaration in self.declarations)]
        self.depth = 1 + len(self.declarations) + max([part.depth for part in parts], default=0)
        if self.depth > MAX_NESTING:
            raise InputError(f"this is nested over {MAX_NESTING:,} levels deep", self.at)


@dataclass(frozen=True)
class Declaration:
    """`names: bound`. The flags are var, private, disj, `disj bound` and `defined` (by `=`)."""

    names: Sequence[Name]
    bound: Phrase
    flags: frozenset[str] = frozenset()


@dataclass(frozen=True)
class Header:
    name: Name
    parameters: Sequence[tuple[Name, bool]]  # each with whether it is `exactly`


@dataclass(frozen=True)
class Open:
    path: Name
    arguments: Sequence[Name] = ()
    alias: Name | None = None
    private: bool = False


@dataclass(frozen=True)
class SigParagraph:
    names: Sequence[Name]
    flags: frozenset[str] = frozenset()
    relation: str = ""  # "extends", "in" or "=", if there are parents
    parents: Sequence[Name] = ()
    fields: Sequence[Declaration] = ()
    fact: Phrase | None = None


@dataclass(frozen=True)
class FunctionParagraph:
    name: Name
    parameters: Sequence[Declaration]
    result: Phrase | None  # None for a predicate
    body: Phrase
    private: bool


@dataclass(frozen=True)
class MacroParagraph:
    name: Name
    parameters: Sequence[Name]
    body: Phrase
    private: bool


@dataclass(frozen=True)
class Claim:
    """A fact or an assertion."""

    keyword: str
    name: Name | None
    body: Phrase


@dataclass(frozen=True)
class SigScope:
    """`exactly? least(..most)? name`; `most` is None for an open range."""

    name: Name
    exact: bool
    least: int
    most: int | None
    is_range: bool


@dataclass(frozen=True)
class ScopeClause:
    overall: int | None = None
    entries: Sequence[SigScope] = ()


@dataclass(frozen=True)
class CommandParagraph:
    keyword: str
    at: Location
    label: str | None
    target: Name | Phrase
    scope: ScopeClause
    expect: int | None


Paragraph = (
    Header | Open | SigParagraph | FunctionParagraph | MacroParagraph | Claim | CommandParagraph
)


@dataclass(frozen=True)
class File:
    source: Source
    paragraphs: Sequence[Paragraph]
    seq_keyword: Location | None  # its first use, which opens util/sequniv
