"""The complement of a Büchi automaton: determinise it, then guess the odd priority that wins."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from hub_hypersmv._automata.buchi import Buchi, atoms
from hub_hypersmv._automata.determinisation import determinisation
from hub_hypersmv._automata.graphs import components, members
from hub_hypersmv._automata.reduction import bisimulation_quotient, reduced


def complement(automaton: Buchi[int]) -> Buchi[int]:
    """The words that an automaton in normal form rejects, as a reduced automaton."""
    parity = bisimulation_quotient(_parity_automaton(automaton))
    parity = bisimulation_quotient(_with_fewest_priorities(parity))
    return reduced(_rejected_by(parity), thorough=True)


def _parity_automaton(automaton: Buchi[int]) -> Buchi[int]:
    """A complete deterministic automaton, with priorities in the place of marks."""
    construction = determinisation(automaton, thorough=True)
    alike: dict[int, list[int]] = {}
    subsets = []  # by state of the result

    def moves(state: tuple[Any, ...]) -> Iterable[tuple[tuple[Any, ...], int, int]]:
        subsets.append(state[0])
        if state[0] not in alike:
            guards = {guard for q in members(state[0]) for guard in automaton.edges[q].values()}
            alike[state[0]] = atoms(guards, automaton.everything)
        for letters in alike[state[0]]:
            yield *construction.step(state, letters.bit_length() - 1), letters

    start = construction.starting_in(construction.images.start)
    return _skipping_ahead(Buchi.explore(start, moves, automaton.everything), subsets)


def _skipping_ahead(parity: Buchi[int], subsets: list[int]) -> Buchi[int]:
    """States of one subset accept the same words, so only those in its last component are needed
    (Löding and Tollkötter, "State space reduction for parity automata")."""
    component = components(parity.successors())
    last: dict[int, int] = {}
    for state in sorted(range(len(subsets)), key=component.__getitem__):
        last.setdefault(subsets[state], state)
    image = [
        state if component[state] == component[last[subset]] else last[subset]
        for state, subset in enumerate(subsets)
    ]
    return Buchi.explore(
        image[0],
        lambda state: ((image[t], priority, g) for (t, priority), g in parity.edges[state].items()),
        parity.everything,
    )


def _with_fewest_priorities(parity: Buchi[int]) -> Buchi[int]:
    """Renumber priorities, keeping the parity of each cycle's least (Carton and Maceiras)."""
    pending = [(source, *key) for source, row in enumerate(parity.edges) for key in row]
    floor = [0] * len(parity.edges)  # the priority given last in each state's component
    renumbered: dict[tuple[int, int, int], int] = {}
    while pending:
        successors: list[list[int]] = [[] for _ in floor]
        for source, target, _ in pending:
            successors[source].append(target)
        component = components(successors)
        least: dict[int, int] = {}
        for source, target, priority in pending:
            if component[source] == component[target]:
                least[component[source]] = min(priority, least.get(component[source], priority))
        deeper = []
        for edge in pending:
            source, target, priority = edge
            if component[source] != component[target]:
                renumbered[edge] = floor[source]
            elif priority == least[component[source]]:
                renumbered[edge] = floor[source] + (priority - floor[source]) % 2
            else:
                deeper.append(edge)
        for state, own in enumerate(component):
            if own in least:
                floor[state] += (least[own] - floor[state]) % 2
        pending = deeper
    return Buchi.explore(
        0,
        lambda source: (
            (key[0], renumbered[source, *key], guard) for key, guard in parity.edges[source].items()
        ),
        parity.everything,
    )


def _rejected_by(parity: Buchi[int]) -> Buchi[int]:
    """A state is one of `parity` and a guess: 0, or the least priority from here on."""
    component = components(parity.successors())
    least: dict[int, int] = {}
    for own, row in zip(component, parity.edges, strict=True):
        for target, priority in row:
            if component[target] == own:
                least[own] = min(priority, least.get(own, priority))

    def moves(state: tuple[int, int]) -> Iterable[tuple[tuple[int, int], int, int]]:
        source, guess = state
        for (target, priority), guard in parity.edges[source].items():
            inside = component[target] == component[source]
            if guess:
                if inside and priority >= guess:
                    yield (target, guess), int(priority == guess), guard
                continue
            # A component's least priority needs no guess.
            odd = inside and priority % 2 == 1
            winning = odd and priority == least[component[source]]
            yield (target, 0), int(winning), guard
            if odd and not winning:
                yield (target, priority), 0, guard

    return Buchi.explore((0, 0), moves, parity.everything)
