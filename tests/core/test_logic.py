import pickle

from hub import logic
from hub.logic import FALSE, TRUE, Variable, always, and_, eventually, is_, next_, not_, or_
from hub.problem import System

P, Q = is_(Variable("A", "p")), is_(Variable("A", "q"))
N = Variable("A", "n", range(3))


def test_equal_expressions_are_one_object():
    assert and_(P, Q) is and_(Q, P) is logic.all_of([Q, TRUE, P, Q])
    assert not_(not_(P)) is P
    assert logic.iff(not_(P), Q) is logic.xor(P, Q)


def test_a_boolean_is_not_the_number_that_python_takes_it_for():
    assert Variable("A", "v", (False, True)) is not Variable("A", "v", (0, 1))


def test_values_of_one_variable_exclude_each_other_and_cover_it():
    assert and_(is_(N, 0), is_(N, 2)) is FALSE
    assert logic.any_of(is_(N, index) for index in range(3)) is TRUE


def test_time_passes_for_the_past_but_not_for_frozen_variables():
    frozen = is_(Variable("A", "f", kind="frozen"))
    assert always(next_(frozen)) is frozen
    assert next_(logic.previous(frozen)) is not logic.previous(frozen)


def test_constraints_are_sorted_by_their_shape():
    step, goal = or_(P, next_(Q)), logic.until(P, Q)
    system = System(("A",), ()).constrained(P, always(logic.all_of([Q, step, eventually(P)])), goal)
    parts = system.init, system.invar, system.trans, system.fairness, system.ltl
    assert parts == ((P,), (Q,), (step,), (P,), (goal,))


def test_a_very_deep_expression_pickles():
    formula = P
    for depth in range(30_000):
        formula = (and_ if depth % 2 else or_)(formula, is_(N, depth % 3))
    system = System(("A",), (N,), init=(formula,), invar=(Q,))
    assert pickle.loads(pickle.dumps((formula, system))) == (formula, system)
