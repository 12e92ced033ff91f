"""ROLL. Its counterexample is an automaton in the shape of a lasso."""

from __future__ import annotations

from hub.automaton import Automaton, Inclusion, Word
from hub.plugin import Context
from hub_adapters._inclusion import Letters, out_of_memory, refuted, run_on_ba, word_of
from hub_adapters._program import Output, Verdict


def solve(left: Automaton, right: Automaton, context: Context) -> Inclusion:
    output, letters = run_on_ba("roll", ["include", "a.ba", "b.ba"], left, right, context)
    if output.out_of_memory:
        return out_of_memory(output)
    if output.verdict(Verdict("Included"), Verdict("Not Included")):
        return Inclusion(True, raw=True)
    return refuted("roll", _word(output, letters), left, right, context)


def _word(output: Output, letters: Letters) -> Word:
    moves = {m[2]: (m[1], m[3]) for m in output.lines(r"(\w+),(\[\d+\])->(\[\d+\])")}
    state = next((match[0] for match in output.lines(r"\[\d+\]")), "")
    position: dict[str, int] = {}
    names: list[str] = []
    while state not in position:
        if state not in moves:
            raise output.failure("gave a counterexample that is no lasso")
        position[state] = len(names)
        name, state = moves[state]
        names.append(name)
    return word_of(names[: position[state]], names[position[state] :], letters, output)
