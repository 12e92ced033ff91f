import random

import pytest

from hub_hypersmv._automata.complement import complement
from hub_hypersmv._automata.determinisation import determinisation
from hub_hypersmv._automata.interchange import Alphabet
from hub_hypersmv._automata.reduction import reduced
from support.automata import KINDS, for_spot, random_automaton, random_word

ALPHABET = Alphabet.in_bits(4)


def complements(kind, count):
    rng = random.Random(kind)
    for _ in range(count):
        automaton = random_automaton(rng, kind, most_states=7)
        yield automaton, ALPHABET.exported(complement(reduced(ALPHABET.imported(automaton))))


@pytest.mark.parametrize("kind", KINDS)
def test_each_word_is_accepted_by_exactly_one(kind):
    rng = random.Random(0)
    for automaton, opposite in complements(kind, 80):
        for word in (random_word(rng) for _ in range(10)):
            assert automaton.accepts(word) != opposite.accepts(word)


@pytest.mark.parametrize("kind", KINDS)
def test_agrees_with_spot(kind):
    spot = pytest.importorskip("spot")
    for automaton, opposite in complements(kind, 150):
        original, ours = for_spot(spot, automaton), for_spot(spot, opposite)
        assert not original.intersects(ours)
        assert spot.contains(ours, spot.complement(original))


@pytest.mark.parametrize("kind", KINDS)
def test_takes_the_cheapest_construction(kind):
    rng = random.Random(0)
    automata = (reduced(ALPHABET.imported(random_automaton(rng, kind))) for _ in range(200))
    assert max((determinisation(a).name for a in automata), key=KINDS.index) == kind
