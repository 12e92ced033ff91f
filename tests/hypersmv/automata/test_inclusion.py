import random

import pytest

from hub.plugin import Context
from hub_hypersmv._automata import forq, inclusion
from hub_hypersmv._automata.buchi import normalised
from hub_hypersmv._automata.determinisation import determinisation
from hub_hypersmv._automata.interchange import Alphabet
from support.automata import KINDS, for_spot, random_automaton


def pairs(kind, count):
    rng = random.Random(kind)
    for _ in range(count):
        yield random_automaton(rng, rng.choice(KINDS), 4), random_automaton(rng, kind, 6)


def finished(search):
    try:
        while True:
            next(search)
    except StopIteration as stop:
        return stop.value


@pytest.mark.parametrize("kind", KINDS)
def test_agrees_with_spot(kind):
    spot = pytest.importorskip("spot")
    context = Context.create()
    for left, right in pairs(kind, 200):
        outcome = inclusion.solve(left, right, context)
        assert outcome.included == spot.contains(for_spot(spot, right), for_spot(spot, left))
        assert outcome.included or (left.accepts(outcome.word) and not right.accepts(outcome.word))


@pytest.mark.parametrize("kind", KINDS)
def test_each_search_is_complete_on_its_own(kind):
    alphabet = Alphabet.in_bits(4)
    for left, right in pairs(kind, 300):
        arcs = inclusion.arcs_of(normalised(alphabet.imported(left)))
        construction = determinisation(normalised(alphabet.imported(right)))
        by_antichains = finished(forq.search(arcs, construction))
        by_product = finished(inclusion.search_product(arcs, construction))
        assert (by_antichains is None) == (by_product is None)
        for word in filter(None, (by_antichains, by_product)):
            assert left.accepts(word) and not right.accepts(word)
