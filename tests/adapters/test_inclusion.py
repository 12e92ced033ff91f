"""The inclusion checkers: on recordings of real runs, and for real where they are installed."""

import random
import re

import pytest

import hub_formats
from hub.automaton import Word
from hub.source import BackendError, Source
from support.automata import random_automaton


@pytest.fixture
def replayed(recording, context, monkeypatch):
    """Solve a recording's own automata, under its own names for the letters."""

    def replayed(case, inputs=None, **options):
        folder = recording(case)
        folder = folder.parent / inputs if inputs else folder
        a, b = Source.read(folder / "a.ba"), Source.read(folder / "b.ba")
        names = sorted(set(re.findall(r"(?m)^(\w+),", f"{a.text}\n{b.text}")))
        letters = {name: 1 << i for i, name in enumerate(names)}
        left, right = (hub_formats.read_ba(source, letters, names) for source in (a, b))
        monkeypatch.setattr(hub_formats, "write_ba_pair", lambda *_: (a.text, b.text, letters))
        solver = context.registry.inclusion_solvers[folder.parent.name]
        outcome = solver.solve(left, right, context.with_options(**options))
        if outcome.word:
            assert left.accepts(outcome.word) and not right.accepts(outcome.word)
        return outcome, letters

    return replayed


@pytest.mark.parametrize("name", ["forklift", "rabit", "bait", "roll"])
def test_included(replayed, warnings, name):
    outcome, _ = replayed(f"{name}/included")
    assert (outcome.included, outcome.raw, warnings) == (True, True, [])


@pytest.mark.parametrize(
    ("case", "prefix", "cycle"),
    [
        ("forklift/not-included", "l0 l10 l1 l0", "l1 l0"),
        ("forklift/no-accepting-empty-prefix", "", "a"),
        ("rabit/not-included-lasso", "b", "b"),
        ("roll/not-included", "l0 l10 l1", "l0 l1"),
    ],
)
def test_the_counterexample_is_the_programs_own(replayed, warnings, case, prefix, cycle):
    outcome, letters = replayed(case)
    word = Word(*(tuple(map(letters.get, part.split())) for part in (prefix, cycle)))
    assert (outcome.included, outcome.word, outcome.raw, warnings) == (False, word, False, [])


def test_a_finite_word_of_rabit_is_continued(replayed, warnings):
    outcome, letters = replayed("rabit/not-included-finite-word")
    assert outcome.word.prefix[:4] == tuple(map(letters.get, ["l0", "l10", "l1", "l0"]))
    assert not warnings


@pytest.mark.parametrize("case", ["not-included", "alphabet-mismatch", "no-accepting"])
def test_a_word_is_found_for_bait(replayed, warnings, case):
    outcome, _ = replayed(f"bait/{case}")
    assert (outcome.included, outcome.raw, warnings) == (False, False, [])
    assert outcome.word


@pytest.mark.parametrize("claim", [True, False])
def test_a_wrong_verdict_of_forklift_is_put_right(replayed, warnings, claim):
    outcome, _ = replayed(f"forklift/wrong-verdict-{str(claim).lower()}")
    assert (outcome.included, outcome.raw, bool(outcome.word)) == (not claim, claim, claim)
    [warning] = warnings
    assert warning.startswith("forklift wrongly answered")


@pytest.mark.parametrize("claim", ["true", "false"])
def test_trust_spares_only_the_answer_without_a_word(replayed, claim):
    outcome, _ = replayed(f"forklift/wrong-verdict-{claim}", trust_solver=True)
    assert outcome.included is True


@pytest.mark.parametrize(
    ("case", "words"),
    [
        ("forklift/malformed", "Parse error: transition format"),
        ("rabit/blank-line", "StringIndexOutOfBoundsException"),
        ("bait/malformed", "Parse error at line"),
        ("roll/malformed", "ParseException"),
        ("roll/unparsed-second-file", "ParseException"),  # it prints `Included` all the same
    ],
)
def test_a_failure_is_no_verdict(replayed, case, words):
    with pytest.raises(BackendError, match=words):
        replayed(case, inputs="included")


@pytest.mark.parametrize(
    ("name", "stdout", "status"),
    [
        ("forklift", "", 1),
        ("forklift", "OUTPUT:true\n", 1),
        ("forklift", "OUTPUT:false\n", 1),
        ("forklift", " cycle{(nonsense)}\nOUTPUT:false\n", 1),
        ("rabit", "Included (already proven during lightweight preprocessing).\n", 0),
        ("rabit", "Included.\nNot included.\n", 0),
        ("bait", "Inclusion holds: tr", 0),
        ("roll", "Included", 0),
        ("roll", "Not Included\n[0]\nl0,[0]->[1]\n", 0),
    ],
)
def test_broken_output_is_no_verdict(printing, context, name, stdout, status):
    printing(name, stdout, status)
    automaton = random_automaton(random.Random(0))
    with pytest.raises(BackendError, match=name):
        context.registry.inclusion_solvers[name].solve(automaton, automaton, context)


def test_a_full_heap_is_unknown(printing, context):
    printing("rabit", "", 1, 'Exception in thread "main" java.lang.OutOfMemoryError: Java heap\n')
    automaton = random_automaton(random.Random(0))
    outcome = context.registry.inclusion_solvers["rabit"].solve(automaton, automaton, context)
    assert (outcome.included, outcome.reason) == (None, "rabit ran out of memory")


@pytest.mark.parametrize("name", ["spot", "forq", "forklift", "rabit", "bait", "roll"])
def test_the_real_program_agrees_with_the_native_solver(real, context, warnings, name):
    solver, native = real("inclusion_solvers", name), context.registry.inclusion_solvers["native"]
    answers = set()
    for seed in range(150 if name in ("spot", "forq") else 8):
        rng = random.Random(seed)
        left, right = random_automaton(rng), random_automaton(rng)
        outcome = solver.solve(left, right, context)
        assert outcome.included == native.solve(left, right, context).included, seed
        assert outcome.included or (left.accepts(outcome.word) and not right.accepts(outcome.word))
        answers.add(outcome.included)
    assert answers == {True, False}
    assert name == "forklift" or not warnings
