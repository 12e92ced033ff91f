import dataclasses

import pytest

from hub import logic
from hub.logic import Variable, always, eventually, implies, next_
from hub.plugin import Context, QbfSolver
from hub.problem import Problem, Quantified, System
from hub.qbf import QbfAnswer
from hub.replay import pin
from hub.source import BackendError
from hub_hypersmv._sym.solve import solve
from support.problems import random_problem


def graph(trace, successors):
    """A system that starts in place 0, and the test for each place."""
    place = Variable(trace, "place", range(len(successors)))
    at = [logic.is_(place, index) for index in range(place.size)]
    steps = (
        implies(a, next_(logic.any_of(at[t] for t in successors[i]))) for i, a in enumerate(at)
    )
    return System((trace,), (place,)).constrained(at[0], *map(always, steps)), at


# Place 1 lies two steps before a dead end.
DOOMED, AT = graph("B", [[0, 1], [2], [3], []])
REACHES_1 = Problem((Quantified("exists", DOOMED),), eventually(AT[1]))


@pytest.mark.parametrize("semantics", ["pes", "opt", "hpes", "hopt"])
def test_never_contradicts_exp_and_often_concludes(semantics):
    conclusive = 0
    for seed in range(80):
        problem = random_problem(seed, most_quantifiers=4)
        context = Context.create(semantics=semantics, bound=seed % 4, moving=seed % 3 > 0, jobs=1)
        answer, truth = context.decide(problem, "sym"), context.decide(problem, "exp").truth
        assert answer.truth in (None, truth), seed
        conclusive += answer.truth is not None
        if answer.witness:
            assert context.decide(pin(problem, answer.witness), "exp").truth == truth, seed
    assert conclusive >= 20


@pytest.mark.parametrize("outer", [(), (Quantified("forall", graph("A", [[0, 1], [0]])[0]),)])
def test_a_path_into_a_dead_end_proves_nothing(outer):
    problem = Problem(outer + REACHES_1.prefix, REACHES_1.body)
    answer = Context.create(bound=1, semantics="pes").decide(problem, "sym")
    assert answer.truth is None
    assert "false under the semantics pes" in answer.reason


def test_an_unfair_path_proves_nothing():
    system, at = graph("A", [[0, 1], [1]])
    fair = system.constrained(always(eventually(at[0])))
    problem = Problem((Quantified("exists", fair),), eventually(at[1]))
    assert Context.create(bound=3, semantics="hpes").decide(problem, "sym").truth is None


def test_assuming_totality_says_so_and_gives_a_finite_prefix():
    events = []
    context = Context.create(bound=1, semantics="pes", assume_total=True)
    context = dataclasses.replace(context, listener=lambda *event: events.append(event))
    answer = context.decide(REACHES_1, "sym")
    assert (answer.truth, len(answer.witness.states), answer.witness.loop) == (True, 2, None)
    assert any(kind == "warning" and "every path of B" in text for kind, text in events)


def test_assuming_totality_does_not_assume_the_formula():
    system, at = graph("A", [[0], [1]])
    context = Context.create(bound=2, semantics="pes", assume_total=True)
    for body in (eventually(at[1]), always(eventually(at[1]))):
        assert context.decide(Problem((Quantified("exists", system),), body), "sym").truth is None


def test_assuming_totality_does_not_assume_that_two_traces_can_stay_related():
    (first, a), (second, b) = graph("A", [[1], [2], [2]]), graph("B", [[1], [0], [2]])
    prefix = (Quantified("exists", first), Quantified("exists", second))
    problem = Problem(prefix, always(logic.iff(a[0], b[0])))
    context = Context.create(bound=1, semantics="pes", assume_total=True)
    assert context.decide(problem, "sym").truth is None


def test_moving_an_invariant_makes_the_answer_conclusive():
    system, at = graph("A", [[1, 2], [0], [2]])
    body = logic.and_(always(logic.not_(at[2])), eventually(at[1]))
    problem = Problem((Quantified("exists", system),), body)
    context = Context.create(bound=1, semantics="pes")
    assert context.decide(problem, "sym").witness.loop is not None
    assert context.with_options(moving=False).decide(problem, "sym").truth is None


def test_deepening_finds_the_shortest_witness():
    system, at = graph("A", [[0, 1], [1, 2], [2, 3], [3]])
    problem = Problem((Quantified("forall", system),), always(logic.not_(at[3])))
    answer = Context.create(deepen=True).decide(problem, "sym")
    assert (answer.truth, len(answer.witness.states)) == (False, 4)
    assert Context.create(deepen=True, bound=2).decide(problem, "sym").truth is None


def test_an_assignment_that_is_no_path_is_an_error():
    def all_true(qbf, context):
        return QbfAnswer(True, dict.fromkeys(qbf.blocks[0].variables, True))

    solver = QbfSolver(name="fake", summary="", solve=all_true)
    with pytest.raises(BackendError, match="fake is no path"):
        solve(REACHES_1, dataclasses.replace(Context.create(), solver=solver))
