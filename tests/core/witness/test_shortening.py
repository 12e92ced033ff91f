import time

import pytest

from hub import logic
from hub._witness.budget import Budget
from hub._witness.shortening import shorter_witnesses, tidied
from hub.logic import Variable
from hub.plugin import Context
from hub.problem import Answer, Lasso, Problem, Quantified, System

X, Y = Variable("A", "x", range(6)), Variable("B", "y", range(6))


def counter(variable, may_wait):
    """From 0 upwards, to stay at the top."""
    at = [logic.is_(variable, n) for n in range(variable.size)]
    moves = [
        logic.implies(here, logic.next_(logic.or_(there, here) if may_wait else there))
        for here, there in zip(at, [*at[1:], at[-1]], strict=True)
    ]
    return System((variable.trace,), (variable,)).constrained(at[0], *map(logic.always, moves))


def shortest(problem, values, loop, search=False):
    given = tidied(problem, Lasso(tuple({X: int(value)} for value in values), loop))
    budget = Budget(Context.create(jobs=1), work=0, least=60)
    *_, last = given, *shorter_witnesses(problem, given, budget, search)
    return "".join(str(state[X]) for state in last.states), last.loop


def never(value, steps=None):
    body = logic.always(logic.not_(logic.is_(X, value)))
    return Problem((Quantified("forall", counter(X, may_wait=True)),), body, steps)


def test_idle_steps_and_a_needless_tail_go():
    assert shortest(never(2), "00011223455", 9) == ("012", 2)


def test_idle_steps_that_the_property_needs_stay():
    late = logic.next_(logic.next_(logic.is_(X, 0)))
    body = logic.and_(late, logic.eventually(logic.is_(X, 1)))
    problem = Problem((Quantified("exists", counter(X, may_wait=True)),), body)
    assert shortest(problem, "0000000112", 9) == ("0001", 3)


def test_the_least_number_of_steps_is_kept():
    assert len(shortest(never(1, steps=(4, 9)), "0001122", 6)[0]) == 4


def test_a_cut_must_keep_the_inner_quantifier_without_an_answer():
    # B cannot wait, so A needs one idle step to shake it off.
    alike = logic.all_of(logic.iff(logic.is_(X, n), logic.is_(Y, n)) for n in range(6))
    fair = counter(X, may_wait=True).constrained(logic.eventually(logic.is_(X, 5)))
    prefix = Quantified("forall", fair), Quantified("exists", counter(Y, may_wait=False))
    values, _ = shortest(Problem(prefix, logic.always(alike)), "000112233345", 11)
    assert (len(values), set(values)) == (7, set("012345"))


def test_a_search_finds_what_no_cut_can(monkeypatch):
    # Which of its methods `auto` hears from first depends on the load, so its answer is fixed here.
    other = Lasso(tuple({X: value} for value in (0, 4, 5, 5)), 3)
    monkeypatch.setattr(Context, "decide", lambda self, problem: Answer(True, other))

    def move(a, b):
        return logic.and_(logic.is_(X, a), logic.next_(logic.is_(X, b)))

    moves = [move(*pair) for pair in [(0, 1), (1, 2), (2, 3), (3, 5), (0, 4), (4, 5), (5, 5)]]
    system = System(("A",), (X,)).constrained(logic.is_(X, 0), logic.always(logic.any_of(moves)))
    problem = Problem((Quantified("exists", system),), logic.TRUE)
    assert shortest(problem, "01235", 4) == ("01235", 4)
    assert shortest(problem, "01235", 4, search=True) == ("045", 2)


def _then(context, ending):
    yield "first"
    if ending == "fails":
        raise ValueError
    time.sleep(600)
    yield "second"


@pytest.mark.parametrize("ending", ["fails", "hangs"])
def test_a_budget_keeps_the_last_value_of_a_job_that_does_not_finish(ending):
    assert Budget(Context.create(), work=0, least=1.5).last(_then, ending) == "first"
