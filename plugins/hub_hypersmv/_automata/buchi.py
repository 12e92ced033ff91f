"""The engine's own automata, and their normal form.

Acceptance is on edges, which keeps automata smaller than the core's `Automaton` can be. A guard
is a set of letters: a BDD, or an integer with one bit per letter.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import Any, Generic, Protocol, Self, TypeVar

from hub_hypersmv._automata.graphs import Key, Numbering, components, leading_to, members


class LetterSet(Hashable, Protocol):
    def __and__(self, other: Self, /) -> Self: ...
    def __or__(self, other: Self, /) -> Self: ...
    def __invert__(self) -> Self: ...


Guard = TypeVar("Guard", bound=LetterSet)
Other = TypeVar("Other", bound=LetterSet)


@dataclass(frozen=True)
class Buchi(Generic[Guard]):
    """Starts in state 0. A run accepts if it sees each of `sets` marks infinitely often."""

    edges: list[dict[tuple[int, int], Guard]]  # by source: (target, marks) -> guard, never empty
    everything: Guard  # the alphabet
    sets: int = 1

    @staticmethod
    def explore(
        start: Key,
        moves: Callable[[Key], Iterable[tuple[Key, int, Other]]],
        everything: Other,
        sets: int = 1,
    ) -> Buchi[Other]:
        """The automaton reached from `start`, where `moves` gives targets, marks and guards."""
        nothing = everything & ~everything
        states = Numbering([start])
        edges = []
        for state in states.found:
            row: dict[tuple[int, int], Other] = {}
            for target, marks, guard in moves(state):
                if guard != nothing:
                    key = (states[target], marks)
                    row[key] = row[key] | guard if key in row else guard
            edges.append(row)
        return Buchi(edges, everything, sets)

    @property
    def nothing(self) -> Guard:
        return self.everything & ~self.everything

    def successors(self) -> list[list[int]]:
        return [[target for target, _ in row] for row in self.edges]

    def guards(self) -> list[Guard]:
        return list({guard: None for row in self.edges for guard in row.values()})

    def size(self) -> dict[str, Any]:
        return {"states": len(self.edges), "edges": sum(map(len, self.edges))}

    def relabelled(self, image: Callable[[Guard], Other], everything: Other) -> Buchi[Other]:
        """The automaton with each guard replaced by its image."""
        images = {guard: image(guard) for guard in self.guards()}
        return Buchi.explore(
            0,
            lambda state: ((*key, images[guard]) for key, guard in self.edges[state].items()),
            everything,
            self.sets,
        )


def normalised(automaton: Buchi[Guard]) -> Buchi[Guard]:
    """An equivalent automaton with one mark, in which every state has an accepting run (or state 0
    stands alone, without edges) and every unmarked edge lies on an unmarked cycle."""
    automaton = _degeneralised(automaton)
    unmarked = [[target for target, marks in row if not marks] for row in automaton.edges]
    if not any(unmarked):
        return automaton
    component = components(unmarked)
    return _remarked(
        automaton, lambda source, target, marks: marks or component[source] != component[target]
    )


def without_transient_marks(automaton: Buchi[Guard]) -> Buchi[Guard]:
    """The same language, with no mark on an edge that a run can take only once."""
    component = components(automaton.successors())
    return _remarked(
        automaton, lambda source, target, marks: marks and component[source] == component[target]
    )


def _remarked(automaton: Buchi[Guard], marked: Callable[[int, int, int], int]) -> Buchi[Guard]:
    """The same states, with the edges marked for which `marked(source, target, marks)` holds."""
    edges = []
    for source, old in enumerate(automaton.edges):
        row: dict[tuple[int, int], Guard] = {}
        for (target, marks), guard in old.items():
            key = (target, 1 if marked(source, target, marks) else 0)
            row[key] = row[key] | guard if key in row else guard
        edges.append(row)
    return Buchi(edges, automaton.everything)


def _degeneralised(automaton: Buchi[Guard]) -> Buchi[Guard]:
    """Drop useless states, and wait for the marks in turn: in each component, only for those that
    no other mark implies there."""
    successors = automaton.successors()
    component = components(successors)
    inside: dict[int, set[int]] = {}
    for own, row in zip(component, automaton.edges, strict=True):
        for target, marks in row:
            if component[target] == own:
                inside.setdefault(own, set()).add(marks)
    awaited = {
        own: needed
        for own, seen in inside.items()
        if (needed := _needed_marks(seen, automaton.sets)) is not None
    }
    useful = leading_to(awaited, successors, component)
    count = len(component)

    def moves(state: int) -> Iterable[tuple[int, int, Guard]]:
        start, source = divmod(state, count)
        own = component[source]
        needed = awaited.get(own)
        for (target, marks), guard in automaton.edges[source].items():
            if component[target] != own:
                if useful[target]:
                    yield target, 1, guard
            elif needed is not None:
                level = start
                while level < len(needed) and marks & needed[level]:
                    level += 1
                yield (
                    (target, 1, guard)
                    if level == len(needed)
                    else (level * count + target, 0, guard)
                )
            elif useful[target]:
                yield target, 0, guard

    return Buchi.explore(0, moves, automaton.everything)


def _needed_marks(seen: set[int], sets: int) -> list[int] | None:
    """The marks to wait for among edges that carry `seen`; None if one never comes."""
    needed: list[int] = []
    remaining = (1 << sets) - 1
    carriers = {mark: [marks for marks in seen if marks >> mark & 1] for mark in members(remaining)}
    for mark in sorted(carriers, key=lambda mark: len(carriers[mark])):
        if not carriers[mark]:
            return None
        if remaining >> mark & 1 and len(carriers[mark]) < len(seen):
            needed.append(1 << mark)
            implied = remaining
            for marks in carriers[mark]:
                implied &= marks
            remaining &= ~implied
    return needed


def atoms(guards: Iterable[Guard], everything: Guard) -> list[Guard]:
    """The coarsest partition of `everything` in which each guard is a union of parts."""
    nothing = everything & ~everything
    parts = [] if everything == nothing else [everything]
    for guard in guards:
        rest = guard
        for index in range(len(parts)):
            common = parts[index] & rest
            if common != nothing:
                if common != parts[index]:
                    parts.append(parts[index] & ~common)
                    parts[index] = common
                rest &= ~common
                if rest == nothing:
                    break
    return parts
