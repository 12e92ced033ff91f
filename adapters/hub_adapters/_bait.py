"""BAIT. It gives no counterexample, so the native solver finds one."""

from __future__ import annotations

from hub.automaton import Automaton, Inclusion
from hub.plugin import Context
from hub_adapters._inclusion import out_of_memory, refuted, run_on_ba
from hub_adapters._program import Verdict


def solve(left: Automaton, right: Automaton, context: Context) -> Inclusion:
    output, _ = run_on_ba("bait", ["-a", "a.ba", "-b", "b.ba"], left, right, context)
    if output.out_of_memory:
        return out_of_memory(output)
    if output.verdict(Verdict("Inclusion holds: true"), Verdict("Inclusion holds: false")):
        return Inclusion(True, raw=True)
    return refuted("bait", None, left, right, context)
