"""Why a witness violates its property, as entries of `Witness.explanation`."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import Any

from hub import logic
from hub._blaming import Origins, blame, within
from hub._budget import Budget
from hub._following import parting
from hub._translation import Translation
from hub.logic import Expr
from hub.problem import Lasso
from hub.source import Location

_MOST_PARTS = 5
_OUTER, _INNER = 1, 2


def entry(message: str, step: int | None = None, at: Location | None = None) -> dict[str, Any]:
    file, line, column = (at.source.name, at.line, at.column) if at else (None, None, None)
    return {"message": message, "step": step, "file": file, "line": line, "column": column}


def step_in_words(lasso: Lasso, step: int) -> str:
    later = " (on a later round of the loop)" * (step >= len(lasso.states))
    return f"step {lasso.position(step)}{later}"


def explanation(translation: Translation, lasso: Lasso, budget: Budget) -> list[dict[str, Any]]:
    """Nothing fails on an instance, and a finite prefix leaves too much open: they get none."""
    problem = translation.problem
    if problem.witnessed_truth or lasso.loop is None:
        return []
    claim = translation.claim or problem.body
    outer, *inner = problem.blocks()
    own = set(outer.system.variables)
    if not inner or own.issuperset(logic.variables_of([claim])):
        found = blame(claim, lasso, translation.origins)
        if found:
            message = f"at {step_in_words(lasso, found.step)}, {found.sentence()}"
            return [entry(message, lasso.position(found.step), found.at)]
    if not inner:
        return []
    demands = _demands(claim, own, translation.origins)
    places, step = list(demands), None
    if len(inner) == 1 and (parted := budget.last(parting, problem, lasso, [*demands.values()])):
        step, places = parted[0], [places[number] for number in parted[1]]
    names = inner[0].system.traces
    subject = f"no trace {names[0]}" if len(names) == 1 else f"no traces {', '.join(names)}"
    if step is None:
        message = f"{subject} can make the property true"
    else:
        message = f"from {step_in_words(lasso, step)} on, {subject} can follow"
        step = lasso.position(step)
    if len(places) == 1:
        return [entry(f"{message}; what is asked is `{places[0].quote}`", step, places[0])]
    listed = [entry(f"`{at.quote}`", None, at) for at in places[:_MOST_PARTS]]
    if len(places) > _MOST_PARTS:
        listed.append(entry(f"and {len(places) - _MOST_PARTS} more"))
    return [entry(message + "; what is asked together is" * bool(places), step), *listed]


def _demands(
    claim: Expr, outer: Collection[logic.Variable], origins: Origins
) -> dict[Location, set[Expr]]:
    """The claim's parts about inner traces, by place: if there are any, only those that tie them
    to outer traces over time."""
    sides = logic.Mentions(lambda variable: _OUTER if variable in outer else _INNER)
    found: dict[Location, set[Expr]] = {}
    rank: dict[Location, tuple[bool, bool]] = {}
    stack: list[tuple[Expr, Location | None]] = [(claim, None)]
    seen = set()
    while stack:
        node, at = stack.pop()
        if node in seen or not sides(node) & _INNER:
            continue
        seen.add(node)
        at = origins.get(node) or at
        if parts := _opened(node, origins, sides):
            stack += [(part, at) for part in reversed(parts)]
        elif at := at or origins.get(logic.not_(node)):
            # The body may hold the part as it was written, or split into conjuncts.
            forms = [node, *logic.conjuncts(node), *logic.conjuncts(logic.always(node))]
            found.setdefault(at, set()).update(forms)
            own = sides(node) == _OUTER | _INNER, bool(node.features & logic.VARYING)
            rank[at] = max(own, rank.get(at, own))
    best = max(rank.values(), default=None)
    chosen = sorted(
        (at for at in found if rank[at] == best), key=lambda at: (at.source.name, at.start)
    )
    return {at: found[at] for at in chosen}


def _opened(node: Expr, origins: Origins, sides: logic.Mentions) -> Sequence[Expr]:
    """The parts to name in place of the node, if it is better named by them."""
    at = origins.get(node)
    body = logic.under_always(node)
    if body is not None:
        inside = [origins.get(part) for part in body.args if body.op is logic.AND]
        is_list = at and len(set(inside)) > 1 and all(p and within(p, at) for p in inside)
        return [body] if is_list else ()
    if node.op is logic.NOT and node.args[0].op in (logic.AND, logic.OR):
        return () if at else [logic.not_(arg) for arg in node.args[0].args]
    if node.op is logic.AND:
        return node.args if not at or any(arg in origins for arg in node.args) else ()
    is_guarded = sum(bool(sides(arg) & _INNER) for arg in node.args) == 1
    return node.args if node.op is logic.OR and (is_guarded or not at) else ()
