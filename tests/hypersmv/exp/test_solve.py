import dataclasses

import pytest

from hub import logic
from hub.automaton import Inclusion, Word
from hub.logic import Variable
from hub.plugin import Context, InclusionSolver
from hub.problem import Problem, Quantified, System
from hub.replay import pin, witness_fault
from hub_hypersmv._automata import inclusion
from hub_hypersmv._exp.solve import solve
from support.problems import random_problem

ABLATIONS = [
    {"moving": False},
    {"bisimulation": False},
    {"compaction": False},
    *({"split": mode} for mode in ("none", "frozen", "init", "all")),
]

A, B = Variable("A", "x"), Variable("B", "x")
# B stays true, so the only counterexample is the A that stays false.
SOMETIME_EQUAL = Problem(
    (
        Quantified("forall", System(("A",), (A,))),
        Quantified("exists", System(("B",), (B,), invar=(logic.is_(B),))),
    ),
    logic.eventually(logic.iff(logic.is_(A), logic.is_(B))),
)


def with_solver(answer):
    events = []
    solver = InclusionSolver(name="fake", summary="", solve=answer)
    context = dataclasses.replace(
        Context.create(), solver=solver, listener=lambda *event: events.append(event)
    )
    answer = solve(SOMETIME_EQUAL, context)
    return answer, [payload for kind, payload in events if kind == "warning"]


def test_agrees_with_auto():
    context = Context.create(jobs=1)
    for seed in range(100):
        problem = random_problem(seed)
        assert context.decide(problem, "exp").truth == context.decide(problem).truth, seed


def test_a_witness_still_decides_the_problem_once_pinned():
    context = Context.create()
    for seed in range(100):
        problem = random_problem(seed, most_quantifiers=5)
        answer = context.decide(problem, "exp")
        if answer.witness:
            assert context.decide(pin(problem, answer.witness), "exp").truth == answer.truth, seed


@pytest.mark.parametrize("options", ABLATIONS, ids=str)
def test_an_optimisation_changes_no_verdict(options):
    default, changed = Context.create(), Context.create(**options)
    for seed in range(100, 130):
        problem = random_problem(seed, most_quantifiers=4)
        assert changed.decide(problem, "exp").truth == default.decide(problem, "exp").truth, seed


@pytest.mark.parametrize("inner", ["forall", "exists"])
def test_nothing_moves_past_a_quantifier_without_traces(inner):
    outer = "exists" if inner == "forall" else "forall"
    a = System(("A",), (A,), invar=(logic.is_(A),))
    empty = System(("B",), (B,), trans=(logic.FALSE,))
    body = logic.is_(A, int(inner == "exists"))
    problem = Problem((Quantified(outer, a), Quantified(inner, empty)), body)
    assert Context.create().decide(problem, "exp").truth == (inner == "forall")


@pytest.mark.parametrize(("word", "warnings"), [(None, 0), (Word((), (0, 1)), 1)])
def test_a_missing_or_wrong_counterexample_is_replaced(word, warnings):
    answer, warned = with_solver(lambda *_: Inclusion(False, word, raw=False))
    assert (answer.truth, answer.raw, len(warned)) == (False, False, warnings)
    assert witness_fault(SOMETIME_EQUAL, answer.witness) is None
    assert {state[A] for state in answer.witness.states} == {0}


def test_the_solvers_own_claim_is_passed_on():
    answer, _ = with_solver(lambda *args: dataclasses.replace(inclusion.solve(*args), raw=True))
    assert (answer.truth, answer.raw) == (False, True)


def test_a_solver_that_gives_up_leaves_the_problem_open():
    answer, _ = with_solver(lambda *_: Inclusion(None, reason="too hard"))
    assert (answer.truth, answer.reason) == (None, "too hard")
