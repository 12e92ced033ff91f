import itertools
import random

from hub import logic
from hub._witness.following import _Unrolling, parting
from hub.logic import Variable
from hub.plugin import Context
from hub.problem import Lasso, Problem, Quantified, System
from hub.replay import Evaluation, trace_fault
from support.problems import random_formula, random_system

A = Variable("A", "a")
OUTER = Quantified("forall", System(("A",), (A,)))


def lassos(variables, length):
    values = itertools.product(*(range(v.size) for v in variables))
    states = [dict(zip(variables, each, strict=True)) for each in values]
    for path in itertools.product(states, repeat=length):
        yield Lasso(path, 1)


def test_an_inner_trace_that_answers_is_never_ruled_out():
    context, answered, ruled_out = Context.create(jobs=1), 0, 0
    for seed in range(150):
        rng = random.Random(seed)
        inner = random_system(rng, "B")
        body = random_formula(rng, [A, *inner.variables], 3)
        outer = rng.choice(list(lassos([A], 3)))
        both = (
            Lasso(tuple(a | b for a, b in zip(outer.states, each.states, strict=True)), 1)
            for each in lassos(inner.variables, 3)
            if not trace_fault(inner, each)
        )
        has_answer = any(Evaluation([body], lasso).holds(body) for lasso in both)
        unrolling = _Unrolling(Problem((OUTER, Quantified("exists", inner)), body), outer)
        follows = [context.decide(unrolling.problem(horizon)).truth for horizon in range(5)]
        assert follows == sorted(follows, reverse=True), seed
        assert all(follows) or not has_answer, seed
        answered, ruled_out = answered + has_answer, ruled_out + (not follows[-1])
    assert min(answered, ruled_out) > 20


def test_the_step_may_lie_far_beyond_the_lasso():
    clock = Variable("B", "clock", range(12))
    at = [logic.is_(clock, n) for n in range(12)]
    ticks = map(logic.implies, at, map(logic.next_, [*at[1:], at[-1]]))
    inner = System(("B",), (clock,)).constrained(at[0], *map(logic.always, ticks))
    harmless = logic.always(logic.implies(at[3], logic.is_(A)))
    fatal = logic.always(logic.implies(logic.is_(A), logic.not_(at[9])))
    problem = Problem((OUTER, Quantified("exists", inner)), logic.and_(harmless, fatal))
    *_, last = parting(Context.create(jobs=1), problem, Lasso(({A: 1},), 0), [{harmless}, {fatal}])
    assert last == (9, [1])


def test_there_is_no_step_where_only_a_goal_is_missed():
    b = Variable("B", "b")
    body = logic.and_(
        logic.always(logic.iff(logic.is_(A), logic.is_(b))), logic.eventually(logic.is_(b))
    )
    problem = Problem((OUTER, Quantified("exists", System(("B",), (b,)))), body)
    assert not list(parting(Context.create(jobs=1), problem, Lasso(({A: 0},), 0), []))
