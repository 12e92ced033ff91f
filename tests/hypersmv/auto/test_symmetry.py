from hub import logic
from hub.logic import Variable, always, implies, is_, next_
from hub.problem import System
from hub_hypersmv._auto.configurations import configurations
from hub_hypersmv._auto.question import Question
from hub_hypersmv._auto.symmetry import symmetries

ALLOWED = [Variable("A", name, kind="frozen") for name in ("ant", "bee", "cat", "dog")]
BUSY = [Variable("A", name) for name in ("w", "x", "y", "z")]
TURN = Variable("A", "turn", range(4))


def workers(*more):
    rules = [
        always(implies(next_(is_(busy)), logic.and_(is_(allowed), is_(TURN, number))))
        for number, (allowed, busy) in enumerate(zip(ALLOWED, BUSY, strict=True))
    ]
    return System(("A",), (*ALLOWED, *BUSY, TURN)).constrained(*rules, *more)


def classes(question):
    return list(configurations(question.outer, symmetries(question)))


def test_interchangeable_workers_leave_one_configuration_per_count():
    assert sorted(sum(values.values()) for values in classes(Question(workers()))) == [
        0,
        1,
        2,
        3,
        4,
    ]


def test_a_constraint_on_one_worker_sets_it_apart():
    assert len(classes(Question(workers(logic.eventually(is_(TURN, 2)))))) == 2 * 4


def test_the_inner_block_can_break_a_symmetry_too():
    reader = System(("B",), ()).constrained(logic.until(is_(BUSY[0]), is_(BUSY[1])))
    assert len(classes(Question(workers(), reader))) == 2 * 2 * 3


def test_values_of_a_frozen_variable_are_permuted():
    leader = Variable("A", "leader", range(4), "frozen")
    rules = [always(implies(is_(leader, number), is_(busy))) for number, busy in enumerate(BUSY)]
    assert len(classes(Question(System(("A",), (leader, *BUSY)).constrained(*rules)))) == 1
