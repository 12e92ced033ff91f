"""Language inclusion by antichains of prefixes and periods, after Doveri, Ganty and Mazzocchi,
"FORQ-based language inclusion formal testing".

The searches are generators that yield the work they have done, so that they can share time with another.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Generator, Sequence
from typing import Any

from hub.automaton import Word
from hub_hypersmv._automata.determinisation import Images
from hub_hypersmv._automata.graphs import Arc, components, leading_to, marked_lasso, members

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


def search(left: Arcs, images: Images, safety: bool) -> Search:
    """A word that the left automaton accepts and the right one rejects, if there is any.

    It first finds the least sets of right states that words leading to each left state reach. If
    the right automaton is a `safety` one, it only remains to see that none of them is empty.
    """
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
    return None if safety else (yield from _periodic_counterexample(left, images, least))


def _continued(left: Arcs, state: int, prefix: tuple[int, ...]) -> Word:
    lasso = marked_lasso(left, 1, start=state)
    assert lasso is not None, "every state of a normal form has an accepting run"
    return Word(prefix + tuple(lasso[0]), tuple(lasso[1]))


def _periodic_counterexample(left: Arcs, images: Images, least: list[Antichain]) -> Search:
    """`least` has the least sets of right states for each left state."""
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
    component = components([[arc[0] for arc in row] for row in left])
    inside = [
        [arc for arc in row if component[arc[0]] == own]
        for own, row in zip(component, left, strict=True)
    ]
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
    width = len(images.edges)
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
            packed = 0
            for reached, marked in context:
                reached, fresh = images(reached, letter)
                marked = fresh | images(marked, letter)[0]
                following.append((reached, marked))
                packed = (packed << width | reached) << width | marked
            yield len(context) + _cost(found.setdefault(target, {}))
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
