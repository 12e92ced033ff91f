"""A problem that is written as SMV or Alloy reads back with the same truth."""

import random
from dataclasses import replace

import pytest

from hub import logic
from hub.logic import FALSE, TRUE, Variable
from hub.plugin import Context
from hub.problem import Problem, Quantified, System
from hub_formats import write_alloy, write_smv
from support.problems import random_formula, random_problem
from support.smv import opened


@pytest.fixture(scope="module")
def context():
    return Context.create(jobs=1)


@pytest.fixture(params=["smv", "alloy"])
def reread(request, context):
    def reread(problem):
        if request.param == "alloy":
            return opened(write_alloy(problem), frontend="alloy").truth
        result = opened(*write_smv(problem, context).values())
        assert not result.warnings
        return result.truth

    return reread


@pytest.mark.parametrize("seed", range(40))
def test_random_problems(reread, context, seed):
    problem = random_problem(seed)
    if seed % 2:
        problem = replace(problem, prefix=tuple(problem.blocks()))
    assert reread(problem) == context.decide(problem).truth


@pytest.mark.parametrize(("most", "truth"), [(2, False), (3, True)])
def test_a_bound_on_steps_is_kept(reread, most, truth):
    n = Variable("A", "n", range(3))
    visits = logic.all_of(logic.eventually(logic.is_(n, i)) for i in range(3))
    problem = Problem((Quantified("exists", System(("A",), (n,))),), visits, (1, most))
    assert reread(problem) is truth
    assert reread(problem.negated()) is not truth


def test_an_unfair_system_before_an_empty_one(reread):
    p = Variable("A", "p")
    unfair = System(("A",), (p,), invar=(logic.is_(p),), fairness=(logic.is_(p, 0),))
    empty = System(("B",), (), init=(FALSE,))
    assert reread(Problem((Quantified("forall", unfair), Quantified("exists", empty)), TRUE))


def test_odd_names_and_values(reread):
    names = ["next", "a$0.b", "a_0_b", "\u00e9", "3", "X", "t", "one"]
    domains = [("idle", "a b", 3), range(-3, 9), range(5000), (7,), (False, True)]
    variables = [Variable("G", name, domains[i % 5]) for i, name in enumerate(names)]
    last = logic.all_of(logic.is_(v, v.size - 1) for v in variables)
    system = Quantified("exists", System(("G",), tuple(variables)))
    assert reread(Problem((system,), logic.and_(last, logic.bit(variables[1], 3))))
    beyond = logic.all_of(logic.bit(variables[2], i) for i in (10, 12))
    assert not reread(Problem((system,), beyond))


def test_shared_parts_are_written_once(reread, context):
    rows = [[Variable(trace, f"v{i}") for i in range(3)] for trace in "AB"]

    def tangle(variables):
        rng = random.Random(5)
        a, b = map(logic.is_, variables[:2])
        for _ in range(24):
            test = random_formula(rng, variables, 0)
            a, b = logic.xor(logic.ite(test, a, b), test), logic.ite(test, logic.not_(b), a)
        return a

    systems = [System((row[0].trace,), tuple(row)).constrained(tangle(row)) for row in rows]
    prefix = tuple(map(Quantified, ("forall", "exists"), systems))
    problem = Problem(prefix, tangle([rows[0][0], *rows[1]]))
    assert len("".join([*write_smv(problem, context).values(), write_alloy(problem)])) < 100_000
    assert reread(problem) == context.decide(problem).truth
