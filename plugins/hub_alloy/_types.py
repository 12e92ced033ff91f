"""Signatures and Alloy's bounding types (Edwards, Jackson and Torlak, FSE 2004).

A set's type is a union of products of signatures that contains every tuple it can have. A product
of `NONE` stands for the empty relation of that arity.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Final

from hub.source import Location


@dataclass(eq=False, repr=False)
class Sig:
    name: str
    at: Location | None = None
    flags: frozenset[str] = frozenset()
    prefix: str = ""  # how the root module reaches its module: "this/", or aliases
    parent: Sig | None = None  # by `extends`
    supersets: list[Sig] = field(default_factory=list)  # by `in` or `=`
    children: list[Sig] = field(default_factory=list)

    @property
    def label(self) -> str:
        return self.prefix + self.name

    @cached_property
    def type(self) -> Type:
        """Read it only once the hierarchy is complete."""
        if not self.supersets:
            return frozenset({(self,)})
        return merged([sig.type for sig in self.supersets])

    def within(self, other: Sig) -> bool:
        """Whether it is `other`, or extends or is a subset of it, at any distance."""
        sig: Sig | None = self
        while sig is not other and sig is not None:
            if sig.supersets:
                return any(superset.within(other) for superset in sig.supersets)
            sig = sig.parent
        return sig is other

    def __repr__(self) -> str:
        return self.label.removeprefix("this/")


Row = tuple[Sig, ...]
Type = frozenset[Row]

UNIV: Final = Sig("univ")
NONE: Final = Sig("none")
INT: Final = Sig("Int", parent=UNIV)
SEQ_INDEX: Final = Sig("seq/Int", parent=INT)
STRING: Final = Sig("String", parent=UNIV)
BUILTIN: Final = {sig.name: sig for sig in (UNIV, NONE, INT, SEQ_INDEX, STRING)}

FORMULA: Final[Type] = frozenset({()})
ILL: Final[Type] = frozenset()


def _meet(a: Sig, b: Sig) -> Sig:
    return a if a is b or a.within(b) else b if b.within(a) else NONE


def _tidy(rows: Iterable[Row]) -> Type:
    kept = {(NONE,) * len(row) if NONE in row else row for row in rows}
    if len(kept) > 1:
        filled = {len(row) for row in kept if NONE not in row}
        kept = {row for row in kept if NONE not in row or len(row) not in filled}
    return frozenset(kept)


def merged(types: Iterable[Type]) -> Type:
    return _tidy(row for one in types for row in one)


def arities(a: Type) -> set[int]:
    return {len(row) for row in a}


def with_arities(a: Type, wanted: Iterable[int]) -> Type:
    lengths = set(wanted)
    return frozenset(row for row in a if len(row) in lengths)


def is_empty(a: Type) -> bool:
    return all(NONE in row for row in a)


def intersection(a: Type, b: Type) -> Type:
    if a == b:
        return a
    return _tidy(tuple(map(_meet, x, y)) for x in a for y in b if len(x) == len(y))


def overlap(a: Type, b: Type) -> bool:
    return not is_empty(intersection(a, b))


def product(a: Type, b: Type) -> Type:
    return _tidy(x + y for x in a for y in b)


def _joined(x: Row, y: Row) -> Row:
    return (NONE,) * (len(x) + len(y) - 2) if _meet(x[-1], y[0]) is NONE else x[:-1] + y[1:]


def join(a: Type, b: Type) -> Type:
    return _tidy(_joined(x, y) for x in a for y in b if x and y and len(x) + len(y) > 2)


def starting_in(atoms: Type, a: Type) -> Type:
    return _tidy((_meet(x[0], y[0]), *y[1:]) for x in atoms if len(x) == 1 for y in a)


def ending_in(a: Type, atoms: Type) -> Type:
    return _tidy((*x[:-1], _meet(x[-1], y[0])) for y in atoms if len(y) == 1 for x in a)


def transpose(a: Type) -> Type:
    return frozenset(row[::-1] for row in a if len(row) == 2)


def closure(a: Type) -> Type:
    step = reached = with_arities(a, [2])
    while (further := merged([reached, join(reached, step)])) != reached:
        reached = further
    return reached


def relevant_operands(op: str, a: Type, b: Type, wanted: Type) -> tuple[Type, Type]:
    """The parts of the operands' types that can contribute to `wanted` under `.`, `->`, `<:`, `:>`."""
    left, right, possible = [], [], []
    lengths = arities(wanted)
    for x in a:
        for y in b:
            result = OPERATORS[op](frozenset({x}), frozenset({y}))
            if arities(result) & lengths:
                possible.append((x, y))
            for row in intersection(result, wanted):
                if NONE in row:
                    continue
                if op == ".":
                    middle = _meet(x[-1], y[0])
                    parts = (*row[: len(x) - 1], middle), (middle, *row[len(x) - 1 :])
                elif op == "->":
                    parts = row[: len(x)], row[len(x) :]
                else:
                    parts = (row[:1], row) if op == "<:" else (row, row[-1:])
                left.append(parts[0])
                right.append(parts[1])
    if not left:
        left, right = [x for x, _ in possible], [y for _, y in possible]
    return frozenset(left), frozenset(right)


def relevant_steps(a: Type, wanted: Type) -> Type:
    """The part of a relation's type that lies on a path that its closure needs for `wanted`."""
    steps, paths = with_arities(a, [2]), closure(a)
    useful: set[Row] = set()
    for first, last in with_arities(wanted, [2]):
        starts = first.type | join(first.type, paths)
        ends = last.type | join(paths, last.type)
        useful.update(row for row in steps if overlap(frozenset({row}), product(starts, ends)))
    return frozenset(useful) or steps


OPERATORS = {".": join, "->": product, "<:": starting_in, ":>": ending_in, "&": intersection}


def shown(a: Type) -> str:
    if a == FORMULA:
        return "a formula"
    return " + ".join(sorted("->".join(map(repr, row)) or "a formula" for row in a))
