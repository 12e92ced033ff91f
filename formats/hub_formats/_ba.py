"""The BA format of RABIT, FORKLIFT, BAIT and ROLL, whose letters are opaque names.

What is written has one initial state, a transition, an accepting state and no blank line: without
any of these, some of those programs answer wrongly. Names of letters have one length, as RABIT
prints words with no separator.
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

from hub.automaton import Automaton, Edge
from hub.source import InputError, Source, Unsupported
from hub_formats._automata import normalised

MAX_LETTERS = 1 << 18
MAX_TRANSITIONS = 20_000_000
MAX_OPAQUE_LETTERS = 1 << 14

_Cube = tuple[int, int]
_Label = frozenset[_Cube]  # all the guards between two states


def read_ba(
    source: Source, letters: Mapping[str, int] | None = None, propositions: Sequence[str] = ()
) -> Automaton:
    """`letters` gives each name's letter over `propositions`, as `write_ba_pair` does. Without
    it, each name becomes a proposition, which is the only true one in that letter."""
    states: dict[str, int] = {}
    names: dict[str, None] = {}
    moves: list[tuple[int, str, int]] = []
    accepting = []
    for line in re.finditer(r"\S(?:.*\S)?", source.text):
        at = source.at(*line.span())
        parts = [part.strip() for part in re.split("(,|->)", line[0])]
        if parts[1::2] not in ([], [",", "->"]) or not all(parts):
            raise InputError("expected a state, or a transition: letter,source->target", at)
        if len(parts) == 1:
            if states and not moves and re.search("->", source.text[line.end() :]):
                raise InputError("there can be only one initial state", at)
            accepting += [states.setdefault(parts[0], len(states))] if states else []
            states.setdefault(parts[0], len(states))
            continue
        if accepting:
            raise InputError("the transitions must come before the accepting states", at)
        name = parts[0]
        names[name] = None
        if letters is not None and name not in letters:
            raise InputError(f"'{name}' is not a letter of the alphabet", at)
        if letters is None and len(names) > MAX_OPAQUE_LETTERS:
            raise InputError(f"the file is over the limit of {MAX_OPAQUE_LETTERS} letters", at)
        origin, target = (states.setdefault(state, len(states)) for state in parts[2::2])
        moves.append((origin, name, target))
    if not states:
        raise InputError("the file is empty", source.at(0))
    if letters is None:
        propositions = sorted(names)
        letters = {name: 1 << i for i, name in enumerate(propositions)}
    cubes = {name: (letters[name], (1 << len(propositions)) - 1 & ~letters[name]) for name in names}
    edges: list[list[Edge]] = [[] for _ in states]
    for origin, name, target in moves:
        edges[origin].append(Edge(*cubes[name], target))
    final = frozenset(accepting or states.values())
    return Automaton(tuple(propositions), (0,), tuple(map(tuple, edges)), final)


def write_ba(automaton: Automaton) -> str:
    """Letters that no edge tells apart get one name: `l` and one of them, in hexadecimal."""
    return write_ba_pair(automaton, automaton)[0]


def write_ba_pair(first: Automaton, second: Automaton) -> tuple[str, str, dict[str, int]]:
    """Two files over one alphabet, and a letter that each name stands for.

    The first language lies within the second exactly if that is so for the automata. Letters that
    no edge tells apart share a name, and those that `first` never reads are left out.
    """
    if first.propositions != second.propositions:
        raise ValueError("the automata must have the same propositions")
    pair = normalised(first), normalised(second)
    numbers: dict[_Label, int] = {}
    moves = [
        [(*ends, numbers.setdefault(label, len(numbers))) for ends, label in _labels(a).items()]
        for a in pair
    ]
    classes = _classes(list(numbers), len({label for *_, label in moves[0]}))
    digits = max(1, (len(first.propositions) + 3) // 4)
    letters = {f"l{letter:0{digits}x}": letter for letter in classes.values() or [0]}
    names: list[list[str]] = [[] for _ in numbers]
    for name, labels in zip(letters, classes, strict=False):
        for label in labels:
            names[label].append(name)
    if sum(len(names[label]) for row in moves for *_, label in row) > MAX_TRANSITIONS:
        raise Unsupported(f"as BA, the automata have over {MAX_TRANSITIONS} transitions")
    texts = [
        _text(automaton, [(a, name, b) for a, b, i in row for name in names[i]], min(letters))
        for automaton, row in zip(pair, moves, strict=True)
    ]
    return texts[0], texts[1], letters


def _labels(automaton: Automaton) -> dict[tuple[int, int], _Label]:
    cubes: dict[tuple[int, int], list[_Cube]] = {}
    for state, edges in enumerate(automaton.edges):
        for positive, negative, target in edges:
            cubes.setdefault((state, target), []).append((positive, negative))
    return {ends: frozenset(label) for ends, label in cubes.items()}


def _classes(labels: Sequence[_Label], wanted: int) -> dict[frozenset[int], int]:
    """A letter for each set of labels that can hold together and has one of the first `wanted`.

    The search fixes one proposition at a time, and only one that an undecided label still tests.
    """
    found: dict[frozenset[int], int] = {}
    seen = set()
    start = [(i, *cube) for i, label in enumerate(labels) for cube in label]
    stack: list[tuple[int, frozenset[int], list[tuple[int, int, int]]]] = [(0, frozenset(), start)]
    while stack:
        letter, holding, cubes = stack.pop()
        holding = holding.union(i for i, positive, negative in cubes if not positive | negative)
        cubes = [cube for cube in cubes if cube[0] not in holding]
        if min(holding, default=wanted) >= wanted and (not cubes or cubes[0][0] >= wanted):
            continue
        if not cubes:
            found.setdefault(holding, letter)
        elif (key := (holding, frozenset(cubes))) not in seen:
            seen.add(key)
            tested = cubes[0][1] | cubes[0][2]
            bit = tested & -tested
            stack.append(
                (letter | bit, holding, [(i, p & ~bit, n) for i, p, n in cubes if not n & bit])
            )
            stack.append((letter, holding, [(i, p, n & ~bit) for i, p, n in cubes if not p & bit]))
        if len(found) > MAX_LETTERS or len(seen) > 4 * MAX_LETTERS:
            raise Unsupported(f"as BA, the automata need over {MAX_LETTERS} letters")
    return found


def _text(automaton: Automaton, moves: list[tuple[int, str, int]], letter: str) -> str:
    """Leaving out letters may have cut off states, so only what is still reached is written."""
    successors: dict[int, list[int]] = {}
    for origin, _, target in moves:
        successors.setdefault(origin, []).append(target)
    reached, stack = {0}, [0]
    while stack:
        fresh = set(successors.get(stack.pop(), ())) - reached
        reached |= fresh
        stack.extend(fresh)
    accepting = sorted(reached & automaton.accepting & successors.keys())
    if not accepting:
        # With no accepting state listed, every state would accept.
        return f"s0\n{letter},s0->s0\n{letter},s1->s0\ns1\n"
    lines = [f"{name},s{origin}->s{target}" for origin, name, target in moves if origin in reached]
    return "\n".join(["s0", *lines, *(f"s{state}" for state in accepting), ""])
