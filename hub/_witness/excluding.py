"""Asking for a witness that really differs from one already found.

Two witnesses are alike if they start in the same state and make the same changes, however often
and with whatever idle steps between; also after traces of one model have swapped names.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Mapping
from dataclasses import replace

from hub import logic
from hub.logic import Expr, Variable
from hub.problem import Lasso, Problem, Quantified, State, System

_MOST_RENAMINGS = 24


def excluding(problem: Problem, lasso: Lasso) -> Problem:
    """The problem without the witnesses that are like `lasso`."""
    outer, *inner = problem.blocks()
    renamings = itertools.islice(_renamings(outer.system), _MOST_RENAMINGS)
    others = outer.system.constrained(*(logic.not_(_like(lasso, each)) for each in renamings))
    return replace(problem, prefix=(Quantified(outer.quantifier, others), *inner))


def _renamings(system: System) -> Iterator[dict[Variable, Variable]]:
    """The identity first, then other permutations of traces that have the same variables."""
    shapes: dict[str, set[Variable]] = {}
    for variable in system.variables:
        shapes.setdefault(variable.trace, set()).add(variable.on(""))
    kinds: dict[frozenset[Variable], list[str]] = {}
    for trace, shape in shapes.items():
        kinds.setdefault(frozenset(shape), []).append(trace)
    names = list(itertools.chain(*kinds.values()))
    orders = [itertools.islice(itertools.permutations(k), _MOST_RENAMINGS) for k in kinds.values()]
    for order in itertools.product(*orders):
        image = dict(zip(names, itertools.chain(*order), strict=True))
        yield {variable: variable.on(image[variable.trace]) for variable in system.variables}


def _like(lasso: Lasso, renaming: Mapping[Variable, Variable]) -> Expr:
    moving = [variable for variable in renaming if variable.kind != "frozen"]

    def described(state: State, variables: list[Variable]) -> Expr:
        return logic.all_of(logic.is_(renaming[v], state[v]) for v in variables)

    start = described(lasso.states[0], list(renaming))
    states = [described(state, moving) for state in lasso.states]
    path = states if lasso.loop is None else [*states, states[lasso.loop]]
    changes = [logic.and_(a, logic.next_(b)) for a, b in itertools.pairwise(path) if a is not b]
    parts = [start, *map(logic.eventually, changes)]
    if lasso.loop is not None:
        idling = [logic.and_(state, logic.next_(state)) for state in states]
        parts.append(logic.always(logic.any_of([*changes, *idling])))
    return logic.all_of(parts)
