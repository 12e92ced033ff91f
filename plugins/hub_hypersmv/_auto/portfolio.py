"""Which methods race on a question."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

from hub import logic
from hub.plugin import Context
from hub.problem import Problem, Quantified, System
from hub_hypersmv import _bdd
from hub_hypersmv._auto import lasso_search
from hub_hypersmv._auto.configurations import splitting_variables
from hub_hypersmv._auto.question import Finding, Question, rejoined
from hub_hypersmv._auto.race import CONFIGURATIONS, Entrant, Race
from hub_hypersmv._auto.refinement import refined_search
from hub_hypersmv._auto.splitting import configurations_on_cluster, share_of_configurations
from hub_hypersmv._auto.symbolic import all_at_once
from hub_hypersmv._sat import CADICAL, GLUCOSE

_EASY_CONFLICTS = 2000


def answer(question: Question, most_states: int | None, context: Context) -> Finding:
    question = question.given({})
    if logic.FALSE in question.outer.init:
        return False
    if question.inner is None and lasso_search.is_static(question.outer):
        return question.completed(_static(question.outer, context))
    if most_states is not None:
        entrants = _within_steps(question, most_states)
    elif question.inner is None:
        entrants = _without_alternation(question, context)
    else:
        entrants = _with_alternation(question, context)
    return question.completed(first_finding(entrants, context))


def first_finding(entrants: list[Entrant], context: Context) -> Finding:
    race = Race(entrants, context)
    finding = race.run()
    if finding is None and race.failures:
        raise race.failures[0]
    for failure in race.failures:
        context.warn(f"one method failed, and another gave the answer: {failure.message}")
    return finding


def _static(system: System, context: Context) -> Finding:
    """On hard instances each solver is often several times faster than the other."""
    search = lasso_search.static_instance
    finding = search(context, system, CADICAL, _EASY_CONFLICTS if context.jobs > 1 else None)
    if finding is not None:
        return finding
    entrants = [
        Entrant("CaDiCaL", search, (system, CADICAL)),
        Entrant("Glucose", search, (system, GLUCOSE)),
    ]
    return first_finding(entrants, context)


def _within_steps(question: Question, most: int) -> list[Entrant]:
    return [
        Entrant("lasso search", lasso_search.growing_lassos, (question, most)),
        Entrant("longest lasso", lasso_search.lasso_of_length, (question, most), delay=0.1),
        _on_bdds("fair cycles", _proof_only, (question,), share=0.2, burst=0.3, delay=0.2),
    ]


def _on_bdds(
    name: str, method: Callable[..., Finding], args: tuple[Any, ...], **turns: float
) -> Entrant:
    return Entrant(name, method, args, before=_bdd.load, **turns)


def _proof_only(context: Context, question: Question) -> Finding:
    """A lasso from BDDs may be longer than the steps allow."""
    return False if all_at_once(context, question) is False else None


def _without_alternation(question: Question, context: Context) -> list[Entrant]:
    return [
        Entrant("lasso search", lasso_search.growing_lassos, (question, None), share=0.6, burst=2),
        _on_bdds("fair cycles", all_at_once, (question,)),
        _on_bdds(
            "backwards", all_at_once, (question, "backwards"), share=0.2, burst=0.1, delay=0.8
        ),
        *_split(question, context),
    ]


def _with_alternation(question: Question, context: Context) -> list[Entrant]:
    announced = question.with_prophecies()
    split = _split(announced, context)
    if split:  # frozen variables multiply the sets of inner states, so the game is the better bet
        subsets, game = {"share": 0.15, "burst": 0.05}, {"share": 0.4, "burst": 1.5}
    else:
        subsets, game = {"share": 1.0}, {"share": 0.4}
    # Enumerating a system of few states beats all else, and soon shows whether it will.
    automata = {"share": 0.15, "burst": 0.3, "delay": -0.2}
    return [
        Entrant("refinement", refined_search, (question,), share=0.2, burst=0.15 * bool(split)),
        _on_bdds("automata", by_automata, (_as_problem(question),), **automata),
        _on_bdds("subsets", all_at_once, (announced, "subsets"), **subsets),
        _on_bdds("game", all_at_once, (announced, "game"), **game),
        *split,
    ]


def _split(question: Question, context: Context) -> list[Entrant]:
    if not splitting_variables(question.outer):
        return []
    if context.options["cluster"]:
        return [Entrant("cluster", configurations_on_cluster, (question,), delay=-math.inf)]
    parts = context.jobs
    return [
        _on_bdds(CONFIGURATIONS, share_of_configurations, (question, part, parts), delay=0.5)
        for part in range(parts)
    ]


def _as_problem(question: Question) -> Problem:
    assert question.inner is not None
    own = set(question.inner.variables)
    reads_outer = logic.Mentions(lambda variable: variable not in own)
    formulas = question.inner.formulas()
    closed = System(question.inner.traces, question.inner.variables).constrained(
        *(formula for formula in formulas if not reads_outer(formula))
    )
    prefix = Quantified("exists", question.outer), Quantified("forall", closed)
    return Problem(prefix, logic.not_(rejoined(filter(reads_outer, formulas))))


def by_automata(context: Context, problem: Problem) -> Finding:
    """For a problem that starts with `exists`."""
    answer = context.quiet().decide(problem, "exp")
    return None if answer.truth is None else answer.witness or False
