"""RABIT. Its counterexample is a lasso, or a finite word that starts no word of the second."""

from __future__ import annotations

from dataclasses import replace

from hub.automaton import Automaton, Inclusion, Word
from hub.plugin import Context
from hub_adapters._inclusion import names_in, native, out_of_memory, refuted, run_on_ba, word_of
from hub_adapters._program import Verdict


def solve(left: Automaton, right: Automaton, context: Context) -> Inclusion:
    output, letters = run_on_ba("rabit", ["a.ba", "b.ba", "-fastc"], left, right, context)
    if output.out_of_memory:
        return out_of_memory(output)
    if output.verdict(Verdict(r"Included\."), Verdict(r"Not included\.")):
        return Inclusion(True, raw=True)
    word = None
    if found := output.lines(r"Counterexample: *(\w*) *(?:\((\w*)\))?"):
        prefix, cycle = (names_in(part, letters) for part in found[-1].groups(""))
        word = word_of(prefix, cycle, letters, output)
        if not cycle:
            word = _continued(word.prefix, left, context) or word
    return refuted("rabit", word, left, right, context)


def _continued(prefix: tuple[int, ...], automaton: Automaton, context: Context) -> Word | None:
    """A word of the automaton that starts with `prefix`."""
    states = set(automaton.initial)
    for letter in prefix:
        states = {e.target for state in states for e in automaton.edges[state] if e.reads(letter)}
    nothing = Automaton(automaton.propositions, (0,), ((),), frozenset())
    rest = native(replace(automaton, initial=tuple(sorted(states))), nothing, context.quiet()).word
    return rest and Word(prefix + rest.prefix, rest.cycle)
