"""Questions without an inner block, by SAT."""

from __future__ import annotations

import itertools

from hub.plugin import Context
from hub.problem import Lasso, System
from hub_hypersmv._auto.question import Finding, Question
from hub_hypersmv._auto.unrolling import Unrolling
from hub_hypersmv._sat import CADICAL, Encoder, Solver


def is_static(system: System) -> bool:
    """Whether every solution of `init`, repeated for ever, is a trace."""
    return not (system.invar or system.trans or system.fairness or system.ltl)


def static_instance(
    context: Context, system: System, engine: str = CADICAL, conflicts: int | None = None
) -> Finding:
    solver = Solver(engine)
    frame = solver.frame(system.variables)
    Encoder(solver, frame).require(system.init)
    return solver.solve(conflicts=conflicts) and Lasso((solver.state(frame),), 0)


def growing_lassos(context: Context, question: Question, most: int | None) -> Finding:
    """Ends without a witness only after `most` states, or where no path is long enough."""
    unrolling = Unrolling(question.outer, question.fresh_trace("outer"))
    solver = unrolling.solver
    for length in itertools.count(1) if most is None else range(1, most + 1):
        context.progress(f"depth {length}")
        unrolling.extend()
        last = length == most
        outcome = (
            solver.solve([unrolling.closure(length)]) if last else unrolling.try_to_close(length)
        )
        if outcome:
            return unrolling.lasso(length)
        if outcome is False:
            context.established("depth", f"no witness within {length} steps")
        solver.add([-unrolling.closure(length)])
        if length & (length - 1) == 0 and solver.solve(conflicts=100) is False:
            break
    return False


def lasso_of_length(context: Context, question: Question, length: int) -> Finding:
    """One call covers every shorter lasso too, since a loop can be unrolled."""
    unrolling = Unrolling(question.outer, question.fresh_trace("outer"))
    for _ in range(length):
        unrolling.extend()
    unrolling.solver.add([unrolling.closure(length)])
    return unrolling.lasso(length) if unrolling.solver.solve() else False
