"""FORKLIFT. It errs in both directions, so "included" is decided again unless it is trusted."""

from __future__ import annotations

import re

from hub.automaton import Automaton, Inclusion
from hub.plugin import Context
from hub_adapters._inclusion import out_of_memory, rechecked, refuted, run_on_ba, word_of
from hub_adapters._program import Verdict


def solve(left: Automaton, right: Automaton, context: Context) -> Inclusion:
    output, letters = run_on_ba("forklift", ["a.ba", "b.ba"], left, right, context)
    if output.out_of_memory:
        return out_of_memory(output)
    if output.verdict(Verdict("OUTPUT:true"), Verdict("OUTPUT:false", 1)):
        if context.options["trust_solver"]:
            return Inclusion(True, raw=True)
        context.established("forklift", "forklift answered 'included', which was being checked")
        return rechecked("forklift", True, left, right, context)
    words = output.lines(r"((?:\(\w+\))*) *cycle\{((?:\(\w+\))+)\}")
    if not words:
        raise output.failure("left out its counterexample")
    prefix, cycle = (re.findall(r"\w+", part) for part in words[0].groups())
    return refuted("forklift", word_of(prefix, cycle, letters, output), left, right, context)
