"""Converts between the engine's automata and the core's, which solvers and files take."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterable, Sequence

from hub.automaton import Automaton, Edge, Word
from hub_hypersmv._automata.buchi import Buchi, Guard
from hub_hypersmv._automata.graphs import Numbering, components, members, transposed

Cube = tuple[int, int]  # the propositions that must hold, and those that must not


def imported(
    automaton: Automaton, guard_of: Callable[[int, int], Guard], everything: Guard
) -> Buchi[Guard]:
    """`guard_of(positive, negative)` gives the letters that an edge reads."""
    guard_of = functools.cache(guard_of)

    def moves(state: int) -> Iterable[tuple[int, int, Guard]]:
        for source in automaton.initial if state < 0 else (state,):
            for positive, negative, target in automaton.edges[source]:
                yield target, int(target in automaton.accepting), guard_of(positive, negative)

    start = automaton.initial[0] if len(automaton.initial) == 1 else -1
    return Buchi.explore(start, moves, everything)


def exported(
    automaton: Buchi[Guard], cubes_of: Callable[[Guard], Sequence[Cube]], names: Sequence[str]
) -> Automaton:
    """Move the one mark to states. A state is doubled only if cycles enter it with and without."""
    component = components(automaton.successors())
    entered = {
        key
        for own, row in zip(component, automaton.edges, strict=True)
        for key in row
        if component[key[0]] == own
    }
    all_marked = all(marks for _, marks in entered) and bool(entered)

    def any_copy(state: int) -> tuple[int, int]:
        return state, int(all_marked or (state, 1) in entered)

    cubes = {guard: cubes_of(guard) for guard in automaton.guards()}
    states = Numbering([any_copy(0)])
    edges = []
    for source, _ in states.found:
        row: list[Edge] = []
        for key, guard in automaton.edges[source].items():
            target = states[key if component[key[0]] == component[source] else any_copy(key[0])]
            row += [Edge(positive, negative, target) for positive, negative in cubes[guard]]
        edges.append(tuple(row))
    accepting = frozenset(number for (_, marked), number in states.items() if marked)
    return Automaton(tuple(names), (0,), tuple(edges), accepting)


class Alphabet:
    """Numbered letters, each with its own valuation of the propositions `names`."""

    def __init__(self, names: Sequence[str], valuations: Sequence[int]) -> None:
        self.names = names
        self.valuations = valuations
        self.everything = (1 << len(valuations)) - 1
        self._holding = transposed(valuations, len(names))

    @staticmethod
    def in_bits(count: int) -> Alphabet:
        """`count` letters on as few propositions as can tell them apart, and at least one."""
        width = max(count - 1, 1).bit_length()
        return Alphabet([f"p{position}" for position in range(width)], range(count))

    @staticmethod
    def read_by(left: Automaton, right: Automaton) -> Alphabet:
        """One letter for each class of valuations that `left` reads and no edge tells apart."""
        cubes = Numbering(edge[:2] for row in left.edges for edge in row)
        of_left = (1 << len(cubes)) - 1
        for row in right.edges:
            for edge in row:
                cubes[edge[:2]]
        width = len(left.propositions)
        positive = transposed([cube[0] for cube in cubes], width)
        negative = transposed([cube[1] for cube in cubes], width)
        # The cubes that the values chosen so far leave possible, and one such choice.
        classes = {(1 << len(cubes)) - 1: 0}
        for position in range(width):
            choices = ((~positive[position], 0), (~negative[position], 1 << position))
            classes = {
                possible & kept: valuation | bit
                for possible, valuation in classes.items()
                for kept, bit in choices
                if possible & kept & of_left
            }
        return Alphabet(left.propositions, list(classes.values()))

    def imported(self, automaton: Automaton) -> Buchi[int]:
        return imported(automaton, self._letters_in, self.everything)

    def exported(self, automaton: Buchi[int]) -> Automaton:
        return exported(automaton, self._cubes, self.names)

    def spelled(self, word: Word) -> Word:
        """A word of letters as a word of valuations."""
        spell = self.valuations.__getitem__
        return Word(tuple(map(spell, word.prefix)), tuple(map(spell, word.cycle)))

    def _letters_in(self, positive: int, negative: int) -> int:
        letters = self.everything
        for position in members(positive):
            letters &= self._holding[position]
        for position in members(negative):
            letters &= ~self._holding[position]
        return letters

    def _cubes(self, letters: int) -> list[Cube]:
        """Disjoint cubes for exactly the valuations of these letters."""
        used = (1 << len(self.names)) - 1
        cubes = {(self.valuations[letter], used) for letter in members(letters)}
        for position in range(len(self.names)):
            bit = 1 << position
            cubes = {
                (value & ~bit, fixed & ~bit) if (value ^ bit, fixed) in cubes else (value, fixed)
                for value, fixed in cubes
            }
        return [(value, fixed & ~value) for value, fixed in sorted(cubes)]
