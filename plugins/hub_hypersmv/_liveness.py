"""Which states of a system lie on a trace, found with BDDs."""

from __future__ import annotations

from hub.problem import Problem, System
from hub_hypersmv._encoding import Encoding
from hub_hypersmv._machine import Machine
from hub_hypersmv._tableau import without_ltl


def unused_trace(*systems: System) -> str:
    """A trace name that none of the systems has."""
    longest = max((len(v.trace) for system in systems for v in system.variables), default=0)
    return "_" * (longest + 1)


def encoding_for(problem: Problem) -> Encoding:
    whole = System.product(member.system for member in problem.prefix)
    return Encoding(whole.variables, [*whole.formulas(), problem.body])


def machine_for(system: System) -> Machine:
    """The system on BDDs of its own, with a monitor's variables in the place of any `ltl`."""
    system = without_ltl(system, unused_trace(system))
    return Machine.of(system, Encoding(system.variables, system.formulas()))


def has_trace(system: System) -> bool:
    machine = machine_for(system)
    return bool(machine.fair_core(machine.reachable) != machine.encoding.false)
