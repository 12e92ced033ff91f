import random

from hub import logic
from hub.logic import Variable, always, is_, next_, not_
from hub.problem import Lasso, System
from hub.replay import Evaluation, trace_fault
from support.problems import random_formula

P, Q = Variable("A", "p"), Variable("A", "q")


def by_definition(formula, lasso, step, memo):
    if (formula, step) not in memo:

        def arg(position, at):
            return by_definition(formula.args[position], lasso, at, memo)

        positions = range(len(formula.args))
        memo[formula, step] = {
            "constant": lambda: formula is logic.TRUE,
            "is": lambda: lasso.at(step)[formula.variable] == formula.index,
            "not": lambda: not arg(0, step),
            "and": lambda: all(arg(i, step) for i in positions),
            "or": lambda: any(arg(i, step) for i in positions),
            "iff": lambda: arg(0, step) == arg(1, step),
            "next": lambda: arg(0, step + 1),
            "previous": lambda: step > 0 and arg(0, step - 1),
            "until": lambda: next(
                (arg(1, t) for t in range(step, step + 24) if arg(1, t) or not arg(0, t)), False
            ),
            "since": lambda: next(
                (arg(1, t) for t in range(step, -1, -1) if arg(1, t) or not arg(0, t)), False
            ),
        }[formula.op]()
    return memo[formula, step]


def test_evaluation_follows_the_definition_of_each_operator():
    for seed in range(400):
        rng = random.Random(seed)
        formula = random_formula(rng, [P, Q], 4)
        states = tuple({P: rng.randrange(2), Q: rng.randrange(2)} for _ in range(rng.randint(1, 4)))
        lasso = Lasso(states, rng.randrange(len(states)))
        values, memo = Evaluation([formula], lasso), {}
        for step in (0, 1, 5, 21):
            assert values.holds(formula, step) == by_definition(formula, lasso, step, memo), seed


def test_a_fault_names_the_step_and_the_constraint():
    flips = logic.iff(is_(P), next_(not_(is_(P))))
    system = System(("A",), (P,)).constrained(always(flips))
    assert trace_fault(system, Lasso(({P: 0}, {P: 1}), 0)) is None
    fault = trace_fault(system, Lasso(({P: 0}, {P: 1}), 1))
    assert (fault.step, fault.constraint) == (1, flips)


def test_frozen_variables_and_domains_are_checked():
    key = Variable("A", "key", range(3), "frozen")
    system = System(("A",), (key,))
    assert "changes" in trace_fault(system, Lasso(({key: 0}, {key: 1}), 1)).message
    assert "domain" in trace_fault(system, Lasso(({key: 3},), 0)).message
