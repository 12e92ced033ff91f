"""Language inclusion by antichains of prefixes and periods, after Doveri, Ganty and Mazzocchi,
"FORQ-based language inclusion formal testing".

The searches are generators that yield the work they have done, so that they can share time with another.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Generator, Sequence
from typing import Any

from hub.automaton import Word
from hub_hypersmv._automata.determinisation import Determinisation, Images, Subsets
from hub_hypersmv._automata.graphs import (
    Arc,
    components,
    leading_to,
    marked_lasso,
    members,
    shortest_path,
)

Arcs = Sequence[Sequence[Arc]]  # the left automaton in normal form; payloads are letters
Spelling = tuple[Any, ...]  # a word: (), or a shorter one and its last letter
Antichain = dict[int, Spelling]  # sets, none within another, and a word that gives each
Search = Generator[int, None, Word | None]


def _letters(word: Spelling) -> tuple[int, ...]:
    letters = []
    while word:
        word, letter = word
        letters.append(letter)
    return tuple(reversed(letters))


def _add(antichain: Antichain, new: int, word: Spelling) -> bool:
    """Keep the least sets only. Says whether `new` is one."""
    if new in antichain:
        return False
    larger = []
    for old in antichain:
        common = old & new
        if common == old:
            return False
        if common == new:
            larger.append(old)
    for old in larger:
        del antichain[old]
    antichain[new] = word
    return True


def _cost(antichain: Antichain) -> int:
    return 1 + len(antichain) // 8


def search(left: Arcs, right: Determinisation) -> Search:
    """A word that the left automaton accepts and the right one rejects, if there is any.

    It first finds the least sets of right states that words leading to each left state reach. If
    the right automaton is a safety one, it only remains to see that none of them is empty.
    """
    images = right.images
    least: list[Antichain] = [{} for _ in left]
    least[0][images.start] = ()
    queue: deque[tuple[int, int, Spelling]] = deque([(0, images.start, ())])
    while queue:
        state, states, word = queue.popleft()
        if states not in least[state]:
            continue
        for target, _, letter in left[state]:
            yield _cost(least[target])
            reached = images(states, letter)[0]
            if not reached:
                return _continued(left, target, _letters((word, letter)))
            if _add(least[target], reached, (word, letter)):
                queue.append((target, reached, (word, letter)))
    if isinstance(right, Subsets):
        return None
    component = components([[arc[0] for arc in row] for row in left])
    inside = [
        [arc for arc in row if component[arc[0]] == own]
        for own, row in zip(component, left, strict=True)
    ]
    found = yield from _short_period(inside, right, least)
    return found or (yield from _any_period(left, inside, images, least))


def _short_period(inside: Arcs, right: Determinisation, least: list[Antichain]) -> Search:
    """Try one short cycle for each left state. Most counterexamples are of this kind."""
    for anchor, row in enumerate(inside):
        first = min((arc for arc in row if arc[1]), key=lambda arc: arc[0] != anchor, default=None)
        if first is not None:
            cycle = [first[2]]
            if first[0] != anchor:
                yield len(inside) // 4
                cycle += _letters_between(inside, first[0], anchor)
            for states, stem in least[anchor].items():
                yield 10 * len(cycle)
                if not right.accepts(states, cycle):
                    return Word(_letters(stem), tuple(cycle))
    return None


def _letters_between(arcs: Arcs, source: int, target: int) -> list[int]:
    return [arc[2] for arc in shortest_path(arcs, source, lambda arc: arc[0] == target)]


def _continued(left: Arcs, state: int, prefix: tuple[int, ...]) -> Word:
    lasso = marked_lasso(left, 1, start=state)
    assert lasso is not None, "every state of a normal form has an accepting run"
    return Word(prefix + tuple(lasso[0]), tuple(lasso[1]))


def _any_period(left: Arcs, inside: Arcs, images: Images, least: list[Antichain]) -> Search:
    """The complete search. `inside` has the arcs of `left` that lie on cycles."""
    # Complements turn the greatest sets into the least.
    greatest: list[Antichain] = [{} for _ in left]
    greatest[0][~images.start] = ()
    queue = deque([(0, images.start)])
    while queue:
        state, states = queue.popleft()
        if ~states in greatest[state]:
            for target, _, letter in left[state]:
                yield _cost(greatest[target])
                reached = images(states, letter)[0]
                if _add(greatest[target], ~reached, ()):
                    queue.append((target, reached))
    for anchor, row in enumerate(inside):
        if any(marks for _, marks, _ in row):
            for absent in greatest[anchor]:
                stems = {s: word for s, word in least[anchor].items() if not s & absent}
                found = yield from _periods(inside, images, anchor, ~absent, stems)
                if found:
                    return found
    return None


def _periods(left: Arcs, images: Images, anchor: int, origins: int, stems: Antichain) -> Search:
    """Try the cycles that start with a marked edge from `anchor`, with the least contexts.

    A word's context says, for each of `origins`, where the word leads, and where through a mark.
    """
    width = len(images.edges) // 8 + 1
    sources = list(members(origins))
    found: dict[int, Antichain] = {}
    start = [(images.below(source), 0) for source in sources]
    queue: deque[tuple[int, int, list[tuple[int, int]], Spelling]] = deque([(anchor, 0, start, ())])
    while queue:
        state, packed, context, word = queue.popleft()
        if word and packed not in found[state]:
            continue
        for target, marks, letter in left[state]:
            if not (word or marks):
                continue
            following = []
            for reached, marked in context:
                reached, fresh = images(reached, letter)
                marked = fresh | images(marked, letter)[0]
                following.append((reached, marked))
            parts = [part.to_bytes(width) for pair in following for part in pair]
            packed = int.from_bytes(b"".join(parts))
            yield len(context) + _cost(found.setdefault(target, {})) * (
                1 + len(parts) * width // 200
            )
            if not _add(found[target], packed, (word, letter)):
                continue
            queue.append((target, packed, following, (word, letter)))
            if target == anchor and not any(reached & ~origins for reached, _ in following):
                accepting = _accepting(sources, following)
                for states, stem in stems.items():
                    if not states & accepting:
                        return Word(_letters(stem), _letters((word, letter)))
    return None


def _accepting(sources: list[int], context: list[tuple[int, int]]) -> int:
    """The states that accept the endless repetition of a word whose context leads back to them."""
    position = {source: index for index, source in enumerate(sources)}
    successors = [[position[state] for state in members(reached)] for reached, _ in context]
    component = components(successors)
    goals = [
        own
        for own, (_, marked) in zip(component, context, strict=True)
        if any(component[position[state]] == own for state in members(marked))
    ]
    leading = leading_to(goals, successors, component)
    return sum(1 << source for source in sources if leading[position[source]])
