"""Büchi automata over atomic propositions, as inclusion solvers take them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple


class Edge(NamedTuple):
    """Reads the letters that have all bits of `positive` and none of `negative`.

    A letter is a bit mask: bit `i` is the value of proposition `i`.
    """

    positive: int
    negative: int
    target: int

    def reads(self, letter: int) -> bool:
        return letter & self.positive == self.positive and not letter & self.negative


@dataclass(frozen=True)
class Word:
    """The letters of `prefix`, then those of `cycle` (not empty) for ever."""

    prefix: tuple[int, ...]
    cycle: tuple[int, ...]


@dataclass(frozen=True)
class Automaton:
    """Accepts a word if some run on it visits `accepting` infinitely often."""

    propositions: tuple[str, ...]
    initial: tuple[int, ...]
    edges: tuple[tuple[Edge, ...], ...]  # by source state
    accepting: frozenset[int]

    def accepts(self, word: Word) -> bool:
        """Decide membership directly, so that solvers' counterexamples can be checked."""
        current = set(self.initial)
        for letter in word.prefix:
            current = {e.target for state in current for e in self.edges[state] if e.reads(letter)}
        sources: dict[tuple[int, int], list[tuple[int, int]]] = {(s, 0): [] for s in current}
        stack = list(sources)
        while stack:
            state, position = node = stack.pop()
            for edge in self.edges[state]:
                if edge.reads(word.cycle[position]):
                    target = (edge.target, (position + 1) % len(word.cycle))
                    if target not in sources:
                        stack.append(target)
                    sources.setdefault(target, []).append(node)
        # Keep the accepting nodes from which another kept one is reached, until nothing changes.
        goals = {node for node in sources if node[0] in self.accepting}
        while True:
            leading: set[tuple[int, int]] = set()
            stack = list(goals)
            while stack:
                fresh = set(sources[stack.pop()]) - leading
                leading |= fresh
                stack.extend(fresh)
            if goals <= leading:
                return bool(goals)
            goals &= leading


@dataclass(frozen=True)
class Inclusion:
    """Whether the first automaton's language lies within the second's; None if not established.

    Where it does not, `word` is accepted by the first only. `raw` is what an external program
    itself answered, before any second check.
    """

    included: bool | None
    word: Word | None = None
    reason: str | None = None
    raw: bool | None = None
