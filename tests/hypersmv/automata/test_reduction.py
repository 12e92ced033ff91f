import random

import pytest

from hub_hypersmv._automata.buchi import Buchi
from hub_hypersmv._automata.interchange import Alphabet
from hub_hypersmv._automata.reduction import reduced
from support.automata import KINDS, for_spot, random_automaton


@pytest.mark.parametrize("kind", KINDS)
def test_keeps_the_language(kind):
    spot = pytest.importorskip("spot")
    rng, alphabet = random.Random(kind), Alphabet.in_bits(4)
    for _ in range(150):
        automaton = random_automaton(rng, kind, most_states=7)
        smaller = alphabet.exported(reduced(alphabet.imported(automaton)))
        assert spot.are_equivalent(for_spot(spot, automaton), for_spot(spot, smaller))


def test_drops_a_branch_that_another_simulates():
    edges = [{(1, 1): 0b01, (2, 1): 0b01}, {(1, 1): 0b10}, {(2, 1): 0b11}]
    assert reduced(Buchi(edges, 0b11)).edges == [{(1, 1): 0b01}, {(1, 1): 0b11}]


def test_folds_a_long_cycle_and_keeps_a_long_chain():
    length = 7_000
    cycle = [{((state + 1) % length, 1): 1 << state % 2} for state in range(length)]
    chain = [{(state + 1, 1): 0b01} for state in range(length)] + [{(length, 1): 0b10}]
    assert len(reduced(Buchi(cycle, 0b11)).edges) == 2
    assert len(reduced(Buchi(chain, 0b11)).edges) == length + 1
