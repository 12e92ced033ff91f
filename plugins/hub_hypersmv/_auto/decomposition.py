"""Questions that fall into independent parts, each of which is far smaller than the whole."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

from hub import logic
from hub.problem import Lasso, System
from hub_hypersmv._auto.question import Finding, Question


def in_parts(question: Question, answer: Callable[[Question], Finding]) -> Finding:
    """The inner block has no run if any part of it has none; the outer has a trace if all do."""
    outer_parts = components(question.outer)
    overall: Finding = False
    for inner in components(question.inner) if question.inner else [None]:
        read = set(logic.variables_of(inner.formulas() if inner else ()))
        apart = [i for i, part in enumerate(outer_parts) if read.isdisjoint(part.variables)]
        finding: Finding = Lasso(({},), 0)
        if inner:
            seen = System.product(part for i, part in enumerate(outer_parts) if i not in apart)
            finding = answer(Question(seen, inner))
        if not finding:
            overall = None if finding is None else overall
            continue
        lassos = [finding]
        for i in apart:
            if not (trace := answer(Question(outer_parts[i]))):
                return trace
            lassos.append(trace)
        return _side_by_side(lassos)
    return overall


def components(system: System) -> list[System]:
    """Systems whose product is `system`, the smallest first; at least one."""
    number = {variable: 1 << i for i, variable in enumerate(system.variables)}
    mentions = logic.Mentions(lambda variable: number.get(variable, 0))
    formulas = system.formulas()
    groups: list[int] = []
    for mask in {*map(mentions, formulas)} - {0}:
        joined = mask | sum(group for group in groups if group & mask)
        groups = [group for group in groups if not group & mask] + [joined]
    groups.sort(key=lambda group: (group.bit_count(), group))
    if len(groups) < 2:
        return [system]
    # Unconstrained variables and constraints on none of its own go with the smallest part.
    groups[0] |= sum(number.values()) & ~sum(groups)
    parts = []
    for group in groups:
        variables = tuple(variable for variable, bit in number.items() if bit & group)
        own = (formula for formula in formulas if (mentions(formula) or groups[0]) & group)
        parts.append(System(system.traces, variables).constrained(*own))
    return parts


def _side_by_side(lassos: Sequence[Lasso]) -> Lasso:
    loop = max(lasso.loop or 0 for lasso in lassos)
    period = math.lcm(*(len(lasso.states) - (lasso.loop or 0) for lasso in lassos))
    states = (
        {variable: index for lasso in lassos for variable, index in lasso.at(step).items()}
        for step in range(loop + period)
    )
    return Lasso(tuple(states), loop)
