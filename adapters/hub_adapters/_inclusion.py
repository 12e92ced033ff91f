"""What the inclusion checkers share: their input as BA files, and the check of their answers.

"Not included" always comes out with a word that the first automaton accepts and the second does
not. Where a program gives none, or a wrong one, the native solver decides.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence

import hub_formats
from hub.automaton import Automaton, Inclusion, Word
from hub.plugin import Context
from hub_adapters._catalogue import PROGRAMS
from hub_adapters._program import Output

Letters = Mapping[str, int]


def run_on_ba(
    name: str, arguments: Sequence[str], left: Automaton, right: Automaton, context: Context
) -> tuple[Output, Letters]:
    """The arguments call the automata `a.ba` and `b.ba`. Also gives the letter of each name."""
    a, b, letters = hub_formats.write_ba_pair(left, right)
    return PROGRAMS[name].run(arguments, {"a.ba": a, "b.ba": b}, context), letters


def out_of_memory(output: Output) -> Inclusion:
    return Inclusion(None, reason=f"{output.name} ran out of memory")


def word_of(prefix: Iterable[str], cycle: Iterable[str], letters: Letters, output: Output) -> Word:
    try:
        return Word(tuple(letters[n] for n in prefix), tuple(letters[n] for n in cycle))
    except KeyError as error:
        raise output.failure(f"gave a word with the unknown letter {error}") from None


def names_in(text: str, letters: Letters) -> list[str]:
    """Split names that stand with no separator. What fits no name is kept, as one."""
    return re.findall(
        "|".join([*map(re.escape, sorted(letters, key=len, reverse=True)), ".+"]), text
    )


def native(left: Automaton, right: Automaton, context: Context) -> Inclusion:
    return context.registry.inclusion_solvers["native"].solve(left, right, context)


def refuted(
    name: str, word: Word | None, left: Automaton, right: Automaton, context: Context
) -> Inclusion:
    """The established answer, where the program said "not included"."""
    if word and word.cycle and left.accepts(word) and not right.accepts(word):
        return Inclusion(False, word, raw=False)
    outcome = rechecked(name, False, left, right, context)
    if word and not outcome.included:
        context.warn(f"{name} gave a wrong counterexample; the native solver found another")
    return outcome


def rechecked(
    name: str, claim: bool, left: Automaton, right: Automaton, context: Context
) -> Inclusion:
    """The native solver's answer, with a warning if it contradicts the program's."""
    with context.phase(f"checking the answer of {name}"):
        outcome = native(left, right, context)
    if outcome.included is (not claim):
        said = "included" if claim else "not included"
        context.warn(f"{name} wrongly answered '{said}'; the verdict is the native solver's")
    return Inclusion(outcome.included, outcome.word, outcome.reason, raw=claim)
