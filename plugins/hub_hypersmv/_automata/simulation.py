"""Direct simulation: a state simulates another if it can answer each of its edges, letter by
letter, with one that is marked at least as well and leads to a simulating state.

It implies language inclusion, and allows merging states and dropping edges (Etessami and
Holzmann, "Optimizing Büchi automata").
"""

from __future__ import annotations

from hub_hypersmv._automata.buchi import Buchi, Guard
from hub_hypersmv._automata.graphs import members

# Simulation is quadratic and only ever a help, so it is given up beyond these.
_MOST_STATES = 6_000
_WORK_ALLOWED = 150_000
_WORK_ALLOWED_PER_EDGE = 10
_THOROUGH_FACTOR = 30


def simulators(automaton: Buchi[Guard], thorough: bool = False) -> list[int] | None:
    """For each state of an automaton with one mark, the set of states that simulate it; None if
    that takes too long to find. Be `thorough` where each state costs dearly later on."""
    count = len(automaton.edges)
    if count > _MOST_STATES:
        return None
    entering: list[list[tuple[int, int, Guard]]] = [[] for _ in range(count)]
    for source, row in enumerate(automaton.edges):
        for (target, marks), guard in row.items():
            entering[target].append((source, marks, guard))
    above = [(1 << count) - 1] * count
    stale = set(range(count))
    allowed = _WORK_ALLOWED + _WORK_ALLOWED_PER_EDGE * sum(map(len, entering))
    allowed *= _THOROUGH_FACTOR if thorough else 1
    work = 0
    while stale:
        challenges: dict[tuple[int, int], dict[Guard, list[int]]] = {}
        for target in stale:
            for source, marks, guard in entering[target]:
                challenges.setdefault((above[target], marks), {}).setdefault(guard, []).append(
                    source
                )
        stale = set()
        for (targets, least), by_guard in challenges.items():
            offered: dict[int, Guard] = {}
            for target in members(targets):
                work += 3 + len(entering[target])
                for source, marks, guard in entering[target]:
                    if marks >= least:
                        offered[source] = offered[source] | guard if source in offered else guard
            offering: dict[Guard, int] = {}
            for source, offer in offered.items():
                offering[offer] = offering.get(offer, 0) | 1 << source
            work += len(by_guard) * len(offering)
            if work > allowed:
                return None
            for guard, sources in by_guard.items():
                able = 0
                for offer, states in offering.items():
                    if guard & offer == guard:
                        able |= states
                for source in sources:
                    if above[source] & ~able:
                        above[source] &= able
                        stale.add(source)
    return above
