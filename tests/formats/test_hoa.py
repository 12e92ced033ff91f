import random

import pytest

from hub.automaton import Automaton, Edge, Word
from hub.source import InputError, Source
from hub_formats import read_hoa, write_hoa
from support.automata import for_spot, random_automaton, random_word
from support.mutation import assert_survives_damage

SAMPLE = """HOA: v1 /* a /* nested */ comment */
name: "sample" States: 2 Start: 0 Start: 1
AP: 2 "p" "q" Alias: @both 0 & 1
Acceptance: 2 Inf(0) & (Inf(1)) tool: "none" "1.0"
--BODY--
State: 0 "first" [!(@both | f)] 0 {0} [@both] 1
State: 1 {1} 0 0 1 0
--END--
"""


def test_what_is_written_reads_back_with_the_same_language():
    rng = random.Random(0)
    for _ in range(150):
        automaton = random_automaton(rng)
        text = write_hoa(automaton)
        assert text.count("Start:") == 1
        again = read_hoa(Source("a.hoa", text))
        for word in (random_word(rng) for _ in range(20)):
            assert again.accepts(word) == automaton.accepts(word)


def test_odd_names_and_empty_automata():
    odd = Automaton(('x = "\\"',), (0,), ((Edge(0, 0, 0),),), frozenset([0]))
    assert read_hoa(Source("a.hoa", write_hoa(odd))) == odd
    empty = read_hoa(Source("a.hoa", write_hoa(Automaton((), (), (), frozenset()))))
    assert not empty.accepts(Word((), (0,)))


def test_spot_reads_ours():
    spot = pytest.importorskip("spot")
    rng = random.Random(1)
    for automaton in (random_automaton(rng) for _ in range(60)):
        assert spot.are_equivalent(spot.automaton(write_hoa(automaton)), for_spot(spot, automaton))


def test_we_read_spots():
    spot = pytest.importorskip("spot")
    formulas = ["GFp & GFq", "p U (q & XG!p)", "G(p -> Fq) & GFp", "Gp", "0", "FGp | GF(p xor q)"]
    texts = [spot.translate(f).to_str("hoa", style) for f in formulas for style in ("", "t", "i")]
    for text in [SAMPLE, *texts]:
        ours = write_hoa(read_hoa(Source("a.hoa", text)))
        assert spot.are_equivalent(spot.automaton(ours), spot.automaton(text)), text


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("Inf(0)", "Fin(0)", "only Büchi"),
        ("Start: 1", "Start: 0&1", "alternating"),
        ("0 & 1", "0 & 2", "no proposition 2"),
        ("0 0 1 0", "0 0 1", "one edge for each letter"),
        ("[@both]", "[" + "(" * 5000, "limit"),
    ],
)
def test_errors(old, new, message):
    with pytest.raises(InputError, match=message):
        read_hoa(Source("a.hoa", SAMPLE.replace(old, new)))


def test_damaged_files():
    assert_survives_damage(read_hoa, SAMPLE)
