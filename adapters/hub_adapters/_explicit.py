"""A problem as numbered states and Boolean labels, which any model checker can read.

Each largest part of the body that speaks of one state of one system becomes a label of that
system. So neither the user's names, types and operators nor declarative constraints reach the
program. Every state lies on a trace.
"""

from __future__ import annotations

import functools
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import hub_hypersmv
from hub import logic
from hub.logic import Expr
from hub.plugin import Context
from hub.problem import Answer, Lasso, Problem, Quantified, Quantifier, State
from hub.replay import Evaluation
from hub_adapters._ltl import is_timeless

_STATES_AT_ONCE = 1024


@dataclass(frozen=True)
class Model:
    """The system of one quantifier. Its traces are the paths that visit `accepting` for ever."""

    quantifier: Quantifier
    trace: str
    states: Sequence[State]
    initial: Sequence[int]
    successors: Sequence[Sequence[int]]
    accepting: frozenset[int]
    atoms: dict[Expr, str]  # the label that stands for each part of the body
    labels: dict[str, frozenset[int]]  # the states in which each holds


def atom_test(problem: Problem) -> Callable[[Expr], bool]:
    return functools.partial(_is_atom, _owners(problem))


def models_of(problem: Problem, traces: Sequence[str], context: Context) -> list[Model]:
    owners = _owners(problem)
    atoms: list[list[Expr]] = [[] for _ in problem.prefix]
    inside = {node for node in logic.walk([problem.body]) if _is_atom(owners, node)}
    parts = [arg for node in logic.walk([problem.body], inside) for arg in node.args]
    for node in dict.fromkeys([problem.body, *parts]):
        if node in inside:
            atoms[owners(node).bit_length() - 1].append(node)
    with context.phase("enumerating states"):
        models = list(map(_model, problem.prefix, traces, atoms))
    context.statistic("states", [len(model.states) for model in models])
    return models


def vacuous_answer(models: Sequence[Model]) -> Answer | None:
    """The first quantifier without a trace decides the problem, and the programs take none."""
    return next((Answer(m.quantifier == "forall") for m in models if not m.initial), None)


def outermost(models: Sequence[Model]) -> Sequence[Model]:
    inner = (i for i, model in enumerate(models) if model.quantifier != models[0].quantifier)
    return models[: next(inner, len(models))]


def _owners(problem: Problem) -> logic.Mentions:
    position = {v: i for i, member in enumerate(problem.prefix) for v in member.system.variables}
    return logic.Mentions(lambda variable: 1 << position[variable])


def _is_atom(owners: logic.Mentions, node: Expr) -> bool:
    return node.op is not logic.NOT and is_timeless(node) and owners(node).bit_count() == 1


def _model(member: Quantified, trace: str, atoms: list[Expr]) -> Model:
    states, initial, successors, accepting = hub_hypersmv.enumerate_system(member.system)
    holding: list[list[int]] = [[] for _ in atoms]
    for start in range(0, len(states), _STATES_AT_ONCE):
        batch = tuple(states[start : start + _STATES_AT_ONCE])
        values = Evaluation(atoms, Lasso(batch, None))
        for atom, found in zip(atoms, holding, strict=True):
            found += [start + i for i in range(len(batch)) if values.holds(atom, i)]
    names = {atom: f"p{i}" for i, atom in enumerate(atoms)}
    labels = dict(zip(names.values(), map(frozenset, holding), strict=True))
    return Model(member.quantifier, trace, states, initial, successors, accepting, names, labels)
