import pytest

from hub import logic
from hub.logic import Variable, always, eventually, next_, release, until
from hub.plugin import Context
from hub.problem import Problem, Quantified, System
from hub_hypersmv._sym.expansion import solve
from hub_hypersmv._sym.unrolling import unrolled

STEP = Variable("A", "step", range(3))
AT = [logic.is_(STEP, index) for index in range(3)]
COUNTER = System(("A",), (STEP,)).constrained(
    AT[0], *(always(logic.implies(AT[i], next_(AT[min(i + 1, 2)]))) for i in range(3))
)
NEVER = logic.and_(logic.bit(STEP, 0), logic.bit(STEP, 1))
EVER = logic.not_(NEVER)


@pytest.mark.parametrize("quantifier", ["forall", "exists"])
@pytest.mark.parametrize(
    ("formula", "bound", "pessimistic", "halting"),
    [
        (eventually(AT[2]), 1, False, False),
        (eventually(AT[2]), 2, True, True),
        (next_(AT[1]), 0, False, False),
        (next_(next_(next_(AT[2]))), 2, False, True),
        (always(EVER), 1, False, False),
        (always(EVER), 2, False, True),
        (always(eventually(AT[2])), 2, False, True),
        (until(EVER, NEVER), 2, False, False),
        (release(AT[1], EVER), 1, True, True),
        (eventually(logic.since(EVER, AT[1])), 1, True, True),
        # True up to the halting state, and false in the step after it.
        (always(logic.not_(logic.previous(AT[2]))), 2, False, False),
    ],
)
def test_the_semantics_at_the_bound(quantifier, formula, bound, pessimistic, halting):
    problem = Problem((Quantified(quantifier, COUNTER),), formula)
    context = Context.create()
    assert solve(unrolled(problem, bound, halting=False).qbf, context).truth == pessimistic
    assert solve(unrolled(problem, bound, halting=True).qbf, context).truth == halting
