import random

import pytest

from hub.automaton import Automaton, Edge, Word
from hub.source import InputError, Source
from hub_formats import read_ba, write_ba, write_ba_pair
from support.automata import for_spot, random_automaton, random_word
from support.mutation import assert_survives_damage

SAMPLE = "[0]\nup,[0]->[1]\ndown,[1]->[0]\nup,[1]->[1]\n[0]\n"


def test_what_is_written_reads_back_with_the_same_words():
    rng = random.Random(0)
    for _ in range(150):
        pair = random_automaton(rng), random_automaton(rng)
        *texts, letters = write_ba_pair(*pair)
        assert len(set(map(len, letters))) == 1
        values = list(letters.values())
        for automaton, text in zip(pair, texts, strict=True):
            assert "\n\n" not in text and "->" in text and "->" not in text.splitlines()[-1]
            again = read_ba(Source("a.ba", text), letters, automaton.propositions)
            for shape in (random_word(rng, len(values)) for _ in range(15)):
                word = Word(
                    *(tuple(values[i] for i in part) for part in (shape.prefix, shape.cycle))
                )
                assert again.accepts(word) == automaton.accepts(word)


def test_inclusion_is_kept():
    spot = pytest.importorskip("spot")
    rng = random.Random(1)
    for _ in range(200):
        pair = random_automaton(rng, most_states=3), random_automaton(rng, most_states=3)
        *texts, letters = write_ba_pair(*pair)
        again = [read_ba(Source("a.ba", text), letters, ("p0", "p1")) for text in texts]
        a, b, c, d = (for_spot(spot, automaton) for automaton in (*pair, *again))
        assert spot.contains(b, a) == spot.contains(d, c)


def test_letters_are_not_enumerated():
    names = tuple(f"p{i}" for i in range(64))
    one = Automaton(names, (0,), ((Edge(0, 0, 0),),), frozenset([0]))
    other = Automaton(names, (0,), (tuple(Edge(1 << i, 0, 0) for i in range(64)),), frozenset([0]))
    assert len(write_ba_pair(one, other)[2]) == 2


def test_the_empty_language_lists_an_accepting_state():
    text = write_ba(Automaton((), (0,), ((Edge(0, 0, 0),),), frozenset()))
    assert not read_ba(Source("a.ba", text)).accepts(Word((), (1,)))


def test_opaque_letters():
    automaton = read_ba(Source("a.ba", SAMPLE))
    assert automaton.propositions == ("down", "up")
    assert automaton.accepts(Word((), (2, 1))) and not automaton.accepts(Word((), (2,)))
    assert read_ba(Source("a.ba", SAMPLE.removesuffix("[0]\n"))).accepts(Word((), (2,)))


def test_a_second_initial_state_is_an_error():
    with pytest.raises(InputError, match="only one initial state"):
        read_ba(Source("a.ba", "[1]\n" + SAMPLE))


def test_damaged_files():
    assert_survives_damage(read_ba, SAMPLE)
