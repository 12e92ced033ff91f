"""Deciding a query, and listing its instances, on any of the core's back ends."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from hub import logic
from hub.logic import Expr, Variable
from hub.plugin import Context
from hub.problem import Lasso, Problem, Quantified
from hub.result import Verdict
from hub.source import BackendError
from hub_relational._instance import Instance
from hub_relational._model import Query
from hub_relational._translation import translate


@dataclass(frozen=True)
class Solution:
    """`instance` comes with `sat` and `violated`; `reason` with `unknown`."""

    verdict: Verdict
    instance: Instance | None = None
    reason: str | None = None


def solve(query: Query, backend: str = "auto", context: Context | None = None) -> Solution:
    """Decide the query in this process. An instance has passed the core's replay."""
    context = context or Context.create()
    compiled = translate(query, context)
    answer = context.decide(compiled.problem, backend)
    if answer.truth is None:
        return Solution("unknown", reason=answer.reason)
    instance = None if answer.witness is None else compiled.instance(answer.witness)
    if query.kind == "run":
        return Solution("sat" if answer.truth else "unsat", instance)
    return Solution("holds" if answer.truth else "violated", instance)


def instances(
    query: Query, backend: str = "auto", context: Context | None = None, *, symmetry: bool = True
) -> Iterator[Instance]:
    """The instances of a `run` or the counterexamples of a `check`, each infinite trace once.

    With `symmetry`, most instances that only rename the atoms of another are left out. Raises
    `hub.source.BackendError` if the back end cannot tell whether there is another.
    """
    context = context or Context.create()
    compiled = translate(query, context, symmetry=symmetry)
    problem = compiled.problem
    cells = [cell for matrix in compiled._matrices.values() for cell in matrix.cells.values()]
    variables = logic.variables_of(cells)
    while True:
        answer = context.decide(problem, backend)
        if answer.truth is None:
            raise BackendError(f"it is unknown whether there is another instance: {answer.reason}")
        if answer.witness is None:
            return
        yield compiled.instance(answer.witness)
        outer, *inner = problem.prefix
        others = outer.system.constrained(logic.not_(_follows(answer.witness, variables)))
        problem = Problem(
            (Quantified(outer.quantifier, others), *inner), problem.body, problem.steps
        )


def _follows(lasso: Lasso, variables: Sequence[Variable]) -> Expr:
    """True of exactly the traces on which `variables` do what they do in `lasso`."""
    rest = logic.TRUE
    for step in reversed(range(len(lasso.states))):
        now = [logic.is_(variable, lasso.states[step][variable]) for variable in variables]
        if step == lasso.loop:
            bits = later = [logic.bit(v, i) for v in variables for i in range(v.width)]
            for _ in lasso.states[step:]:
                later = [logic.next_(bit) for bit in later]
            now.append(logic.always(logic.all_of(map(logic.iff, bits, later))))
        rest = logic.all_of([*now, logic.next_(rest)])
    return rest
