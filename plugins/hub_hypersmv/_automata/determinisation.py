"""Deterministic parity automata for Büchi automata, built a step at a time.

A word is accepted if the least priority that its run sees infinitely often is even. Sets of states
are integers with a bit per state.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any

from hub_hypersmv._automata.buchi import Buchi, without_transient_marks
from hub_hypersmv._automata.graphs import components, transposed
from hub_hypersmv._automata.simulation import simulators


class Images:
    """Successors of sets of states, closed downwards under simulation.

    That closure keeps the language, and makes sets equal that differ in simulated states only.
    """

    def __init__(self, automaton: Buchi[int], thorough: bool = False) -> None:
        self.edges = automaton.edges
        above = simulators(automaton, thorough)
        self._below = None if above is None else transposed(above, len(above))
        self._known: dict[tuple[int, int], tuple[int, int]] = {}
        self._of_state: dict[tuple[int, int], tuple[int, int]] = {}
        self.start = self.below(0)

    def below(self, state: int) -> int:
        return self._below[state] if self._below else 1 << state

    def __call__(self, states: int, letter: int) -> tuple[int, int]:
        """The targets of all edges on the letter, and those of the marked ones."""
        image = self._known.get((states, letter))
        if image is None:
            reached = marked = 0
            rest = states
            while rest:
                state = (rest & -rest).bit_length() - 1
                rest &= ~self.below(state)
                own = self._of_state.get((state, letter)) or self._step(state, letter)
                reached |= own[0]
                marked |= own[1]
            image = self._known[states, letter] = (reached, marked)
        return image

    def _step(self, state: int, letter: int) -> tuple[int, int]:
        reached = marked = 0
        bit = 1 << letter
        for (target, marks), guard in self.edges[state].items():
            if guard & bit:
                reached |= self.below(target)
                if marks:
                    marked |= self.below(target)
        self._of_state[state, letter] = (reached, marked)
        return reached, marked


class Determinisation(ABC):
    """Each of its states is a tuple whose first entry is the set of the original's states."""

    name: str

    def __init__(self, images: Images) -> None:
        self.images = images

    def starting_in(self, states: int) -> tuple[Any, ...]:
        return (states,)

    def accepts(self, states: int, cycle: Sequence[int]) -> bool:
        """Whether one of `states` accepts the endless repetition of `cycle`."""
        state = self.starting_in(states)
        visited: dict[tuple[Any, ...], int] = {}
        priorities: list[int] = []
        while state not in visited:
            visited[state] = len(priorities)
            for letter in cycle:
                state, priority = self.step(state, letter)
                priorities.append(priority)
        return min(priorities[visited[state] :]) % 2 == 0

    @abstractmethod
    def step(self, state: tuple[Any, ...], letter: int) -> tuple[tuple[Any, ...], int]:
        """The next state, and the priority of the step."""


class Subsets(Determinisation):
    """For safety automata, where every run accepts."""

    name = "safety"

    def step(self, state: tuple[Any, ...], letter: int) -> tuple[tuple[Any, ...], int]:
        reached, _ = self.images(state[0], letter)
        return (reached,), 2 if reached else 1


class SingleRun(Determinisation):
    """For automata that are deterministic already. It must start in what one state simulates."""

    name = "deterministic"

    def step(self, state: tuple[Any, ...], letter: int) -> tuple[tuple[Any, ...], int]:
        reached, marked = self.images(state[0], letter)
        # The one real successor simulates all the others, so it alone can bring in the whole set.
        return (reached,), 0 if reached and marked == reached else 1


class Breakpoints(Determinisation):
    """For weak automata, where an accepting run ends up on marked edges only (Miyano and Hayashi).

    The second set holds the runs that have taken only marked edges since it was last empty.
    """

    name = "weak"

    def starting_in(self, states: int) -> tuple[Any, ...]:
        return states, 0

    def step(self, state: tuple[Any, ...], letter: int) -> tuple[tuple[Any, ...], int]:
        reached, marked = self.images(state[0], letter)
        hopeful = self.images(state[1], letter)[1]
        return ((reached, hopeful), 2) if hopeful else ((reached, marked), 1)


class Trees(Determinisation):
    """For any automaton: Safra's trees, with Piterman's priorities.

    A state is the root's set, then a parent's position and a set for each other node, oldest first.
    """

    name = "general"

    def __init__(self, images: Images) -> None:
        super().__init__(images)
        self._uneventful = 2 * len(images.edges) + 1

    def step(self, state: tuple[Any, ...], letter: int) -> tuple[tuple[Any, ...], int]:
        images = [self.images(states, letter) for states in state[::2]]
        if not images[0][0]:
            return (0,), 1
        old = len(images)
        parents = [0, *state[1::2], *range(old)]
        sets = [image[0] for image in images] + [image[1] for image in images]
        unclaimed = sets[:1]  # of each node's set, what no child has taken yet
        for node in range(1, 2 * old):
            sets[node] &= unclaimed[parents[node]]
            unclaimed[parents[node]] &= ~sets[node]
            unclaimed.append(sets[node])
        priority = self._uneventful if unclaimed[0] else 2
        position = {0: 0}
        following = sets[:1]
        for node in range(1, 2 * old):
            parent = parents[node]
            kept = sets[node] and parent in position and unclaimed[parent]
            if kept:
                position[node] = len(position)
                following += (position[parent], sets[node])
            if node < old and not (kept and unclaimed[node]):
                priority = min(priority, 2 * node + (2 if kept else 1))
        return tuple(following), priority


def determinisation(automaton: Buchi[int], thorough: bool = False) -> Determinisation:
    """The cheapest construction that fits an automaton in normal form."""
    if all(marks for row in automaton.edges for _, marks in row):
        return Subsets(Images(automaton, thorough))
    if _is_weak(automaton):
        return Breakpoints(Images(automaton, thorough))
    if all(map(_is_deterministic, automaton.edges)):
        return SingleRun(Images(automaton, thorough))
    # Each mark grows a branch, so trees are smaller without those that decide nothing.
    return Trees(Images(without_transient_marks(automaton), thorough))


def _is_weak(automaton: Buchi[int]) -> bool:
    component = components(automaton.successors())
    kinds: dict[int, int] = {}
    return all(
        component[target] != own or kinds.setdefault(own, marks) == marks
        for own, row in zip(component, automaton.edges, strict=True)
        for target, marks in row
    )


def _is_deterministic(row: dict[tuple[int, int], int]) -> bool:
    read = 0
    for guard in row.values():
        if read & guard:
            return False
        read |= guard
    return True
