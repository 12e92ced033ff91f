"""Each method on its own against `exp`, since in a race the quickest would hide the others' faults."""

import itertools
import os
import random

import pytest

from hub import logic
from hub.plugin import Context
from hub.problem import Lasso, Problem, Quantified, System
from hub.replay import pin, trace_fault
from hub_hypersmv._auto import lasso_search, refinement
from hub_hypersmv._auto.configurations import configurations
from hub_hypersmv._auto.question import Question
from hub_hypersmv._auto.symbolic import Symbolic
from support.problems import random_formula, random_system

COUNT = int(os.environ.get("HUB_TEST_SEEDS", 150))
CONTEXT = Context.create()


def alternating(seed):
    rng = random.Random(seed)
    outer, inner = random_system(rng, "A"), random_system(rng, "B")
    variables = [*outer.variables, *inner.variables]
    body = random_formula(rng, variables, rng.randint(2, 4))
    if rng.random() < 0.5:
        link = random_formula(rng, variables, 2, future=False, past=False)
        body = logic.implies(logic.always(link), body)
    problem = Problem((Quantified("exists", outer), Quantified("forall", inner)), body)
    return problem, Question(outer, inner.constrained(logic.not_(body)))


def assert_right(problem, finding):
    if finding is False:
        assert CONTEXT.decide(problem, "exp").truth is False
    elif finding is not None:
        assert trace_fault(problem.prefix[0].system, finding) is None
        assert CONTEXT.decide(pin(problem, finding), "exp").truth is True


@pytest.mark.parametrize("package", ["cudd", "oxidd"])
@pytest.mark.parametrize(("method", "least_decided"), [("subsets", 0.9), ("game", 0.4)])
def test_symbolic_methods_are_never_wrong(method, least_decided, package, monkeypatch):
    pytest.importorskip({"cudd": "dd.cudd", "oxidd": "oxidd"}[package])
    monkeypatch.setenv("HUB_BDD", package)
    count = COUNT if package == "cudd" else COUNT // 5
    decided = 0
    for seed in range(count):
        problem, question = alternating(seed)
        finding = Symbolic(question.with_prophecies()).answer({}, [method])
        assert_right(problem, finding)
        decided += finding is not None
    assert decided >= least_decided * count * 0.8


def test_configurations_together_give_the_answer():
    split = 0
    for seed in range(2 * COUNT):
        problem, question = alternating(seed)
        cases = list(configurations(question.outer))
        if len(cases) > 1:
            split += 1
            symbolic = Symbolic(question.with_prophecies())
            findings = [symbolic.answer(values) for values in cases]
            witness = next(filter(None, findings), None)
            assert_right(problem, witness or (None if None in findings else False))
    assert split > 10


class _TooDeep(Exception):
    pass


def _give_up_at_depth(kind, payload):
    if payload == "depth 9":
        raise _TooDeep


def test_refinement_finds_the_witnesses_and_no_others():
    context = Context(CONTEXT.registry, CONTEXT.options, listener=_give_up_at_depth)
    for seed in range(COUNT):
        problem, question = alternating(seed)
        try:
            finding = refinement.refined_search(context, question)
        except _TooDeep:
            finding = False
        assert_right(problem, finding)


def lassos(system, length):
    states = [
        dict(zip(system.variables, indices, strict=True))
        for indices in itertools.product(*(range(v.size) for v in system.variables))
    ]
    for path in itertools.product(states, repeat=length):
        yield from (Lasso(path, loop) for loop in range(length))


def test_bounded_search_agrees_with_enumeration_of_lassos():
    variables = (logic.Variable("A", "p"), logic.Variable("A", "q"))
    lengths = set()
    for seed in range(COUNT):
        rng = random.Random(seed)
        formulas = [random_formula(rng, variables, 4) for _ in range(3)]
        system = System(("A",), variables).constrained(*formulas)
        shortest = next(
            (
                n
                for n in (1, 2, 3)
                if any(not trace_fault(system, each) for each in lassos(system, n))
            ),
            None,
        )
        lengths.add(shortest)
        found = lasso_search.shortest_lasso(CONTEXT, Question(system), 3)
        assert (len(found.states) if found else None) == shortest, seed
        at_once = lasso_search.lasso_of_length(CONTEXT, Question(system), 3)
        assert bool(at_once) == bool(shortest), seed
        unbounded = Symbolic(Question(system)).answer({})
        assert unbounded or not shortest, seed
        for lasso in filter(None, (found, at_once, unbounded)):
            assert trace_fault(system, lasso) is None, seed
    assert lengths == {1, 2, 3, None}
