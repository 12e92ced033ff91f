"""Makes automata smaller without changing their language, by bisimulation and simulation."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence

from hub_hypersmv._automata.buchi import Buchi, Guard, normalised, without_transient_marks
from hub_hypersmv._automata.graphs import coarsest_partition
from hub_hypersmv._automata.simulation import simulators

_MOST_EDGES_TO_RETRY = 3_000


def reduced(automaton: Buchi[Guard], thorough: bool = False) -> Buchi[Guard]:
    """An equivalent automaton in normal form."""
    if automaton.sets > 1:
        automaton = bisimulation_quotient(automaton)
    automaton = bisimulation_quotient(normalised(automaton))
    while True:
        before = len(automaton.edges)
        above = simulators(automaton, thorough)
        if above is None:
            return normalised(automaton)
        automaton = normalised(_simulation_quotient(automaton, above))
        if sum(map(len, automaton.edges)) > _MOST_EDGES_TO_RETRY:
            return automaton
        # The marks of edges between components are free, and either choice hides some simulations.
        sparse = without_transient_marks(automaton)
        if sparse.edges != automaton.edges and (above := simulators(sparse, thorough)) is not None:
            automaton = normalised(_simulation_quotient(sparse, above))
        if len(automaton.edges) == before:
            return automaton


def _row_over(
    row: dict[tuple[int, int], Guard], classes: Sequence[int]
) -> dict[tuple[int, int], Guard]:
    merged: dict[tuple[int, int], Guard] = {}
    for (target, marks), guard in row.items():
        key = (classes[target], marks)
        merged[key] = merged[key] | guard if key in merged else guard
    return merged


def bisimulation_quotient(automaton: Buchi[Guard]) -> Buchi[Guard]:
    """Merge the states whose edges read, mark and lead alike."""

    def signature(state: int, classes: list[int]) -> Hashable:
        return frozenset(_row_over(automaton.edges[state], classes).items())

    classes = coarsest_partition(automaton.successors(), signature)
    rows = dict(zip(classes, automaton.edges, strict=True))
    if len(rows) == len(classes):
        return automaton
    return Buchi.explore(
        classes[0],
        lambda own: (
            (classes[target], marks, guard) for (target, marks), guard in rows[own].items()
        ),
        automaton.everything,
        automaton.sets,
    )


def _simulation_quotient(automaton: Buchi[Guard], above: list[int]) -> Buchi[Guard]:
    """Merge states that simulate each other, and take from each edge the letters for which its
    source has a better one."""
    first: dict[int, int] = {}
    classes = [first.setdefault(states, state) for state, states in enumerate(above)]

    def moves(state: int) -> Iterable[tuple[int, int, Guard]]:
        row = _row_over(automaton.edges[state], classes)
        targets = sum({1 << target for target, _ in row})
        for (target, marks), guard in row.items():
            if above[target] & targets != 1 << target or (not marks and (target, 1) in row):
                for rival, letters in row.items():
                    if (
                        rival[1] >= marks
                        and above[target] >> rival[0] & 1
                        and rival != (target, marks)
                    ):
                        guard &= ~letters
            yield target, marks, guard

    return Buchi.explore(0, moves, automaton.everything)
