"""The `native` inclusion solver. It is complete, and gives a word where inclusion fails.

The antichains of `forq` take turns with a product with the determinised right side, since either
can be exponentially cheaper than the other.
"""

from __future__ import annotations

from hub.automaton import Automaton, Inclusion, Word
from hub.plugin import Context
from hub_hypersmv._automata import forq
from hub_hypersmv._automata.buchi import Buchi, normalised
from hub_hypersmv._automata.determinisation import Determinisation, determinisation
from hub_hypersmv._automata.graphs import Arc, Numbering, marked_lasso, members
from hub_hypersmv._automata.interchange import Alphabet
from hub_hypersmv._automata.reduction import reduced

_TURN = 5_000  # the work of one search before the other goes on


def solve(left: Automaton, right: Automaton, context: Context) -> Inclusion:
    alphabet = Alphabet.read_by(left, right)
    construction = determinisation(reduced(alphabet.imported(right)))
    context.statistic("inclusion method", construction.name)
    word = counterexample(normalised(alphabet.imported(left)), construction)
    return Inclusion(True) if word is None else Inclusion(False, alphabet.spelled(word))


def counterexample(left: Buchi[int], right: Determinisation) -> Word | None:
    """A word that `left`, which is in normal form, accepts and `right` does not."""
    arcs = arcs_of(left)
    searches = [
        forq.search(arcs, right),
        search_product(arcs, right),
    ]
    try:
        while True:
            for search in searches:
                work = 0
                while work < _TURN:
                    work += next(search)
    except StopIteration as stop:
        word: Word | None = stop.value
        return word


def arcs_of(automaton: Buchi[int]) -> forq.Arcs:
    letters = {guard: list(members(guard)) for guard in automaton.guards()}
    return [
        [(*key, letter) for key, guard in row.items() for letter in letters[guard]]
        for row in automaton.edges
    ]


def search_product(left: forq.Arcs, right: Determinisation) -> forq.Search:
    """Look for a cycle that `left` accepts and `right` rejects, whenever the product has grown
    fourfold. Bit 0 of an arc's marks is the left mark, and bit `p + 1` stands for priority `p`."""
    macrostates = Numbering([right.starting_in(right.images.start)])
    steps: dict[tuple[int, int], tuple[int, int]] = {}
    nodes = Numbering([(0, 0)])
    arcs: list[list[Arc]] = []
    odd: set[int] = set()
    look_at = 256
    for state, macrostate in nodes.found:
        row = []
        for target, marks, letter in left[state]:
            yield 1
            step = steps.get((macrostate, letter))
            if step is None:
                following, priority = right.step(macrostates.found[macrostate], letter)
                step = steps[macrostate, letter] = (macrostates[following], 2 << priority)
                if priority % 2:
                    odd.add(step[1])
            row.append((nodes[target, step[0]], marks | step[1], letter))
        arcs.append(row)
        if len(arcs) in (look_at, len(nodes)):
            look_at *= 4
            padded = arcs + [[]] * (len(nodes) - len(arcs))
            for bit in sorted(odd):
                if lasso := marked_lasso(padded, required=bit | 1, forbidden=bit - 2):
                    return Word(tuple(lasso[0]), tuple(lasso[1]))
    return None
