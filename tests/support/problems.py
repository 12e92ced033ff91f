"""Small seeded random problems, with dead ends, fairness, frozen variables and past operators."""

import random

from hub import logic
from hub.logic import Variable
from hub.problem import Problem, Quantified, System

_BOOLEAN = [logic.and_, logic.or_, logic.implies, logic.iff]
_FUTURE = [logic.next_, logic.eventually, logic.always, logic.until, logic.release]
_PAST = [logic.previous, logic.once, logic.historically, logic.since, logic.triggered]
_BINARY = {*_BOOLEAN, logic.until, logic.release, logic.since, logic.triggered}


def random_formula(rng, variables, depth, future=True, past=True):
    if depth == 0 or rng.random() < 0.1:
        if not variables:
            return logic.constant(rng.random() < 0.8)
        variable = rng.choice(variables)
        atom = logic.is_(variable, rng.randrange(variable.size))
        return atom if rng.random() < 0.5 else logic.not_(atom)
    operator = rng.choice([logic.not_, *_BOOLEAN * 2, *_FUTURE * 2 * future, *_PAST * past])
    arity = 2 if operator in _BINARY else 1
    return operator(
        *(random_formula(rng, variables, depth - 1, future, past) for _ in range(arity))
    )


def random_system(rng, trace, fair=True):
    if rng.random() < 0.04:
        return System((trace,), ())
    place = Variable(trace, "place", range(rng.randint(2, 4)))
    variables = [place]
    if rng.random() < 0.4:
        variables.append(Variable(trace, "flag", kind=rng.choice(["state", "frozen", "input"])))

    def somewhere(least):
        chosen = rng.sample(range(place.size), rng.randint(least, 2))
        return logic.any_of(logic.is_(place, index) for index in chosen)

    def condition():
        return random_formula(rng, variables, 1, future=False, past=False)

    constraints = [somewhere(1)]
    for index in range(place.size):
        targets = [logic.next_(somewhere(int(rng.random() < 0.85))) for _ in range(2)]
        step = logic.ite(logic.is_(variables[-1]), *targets)
        constraints.append(logic.always(logic.implies(logic.is_(place, index), step)))
    if fair and rng.random() < 0.25:
        constraints.append(logic.always(logic.eventually(condition())))
    if fair and rng.random() < 0.2:
        constraints.append(random_formula(rng, variables, 2))
    return System((trace,), tuple(variables)).constrained(*constraints)


def random_problem(seed, most_quantifiers=3, depth=3):
    rng = random.Random(seed)
    prefix = tuple(
        Quantified(rng.choice(["forall", "exists"]), random_system(rng, f"T{index}"))
        for index in range(rng.randint(1, most_quantifiers))
    )
    body = random_formula(rng, [v for member in prefix for v in member.system.variables], depth)
    # Conditions on single traces give formula moving something to do.
    for member in reversed(prefix):
        if rng.random() < 0.25:
            join = logic.and_ if member.quantifier == "exists" else logic.implies
            body = join(random_formula(rng, member.system.variables, 2), body)
    return Problem(prefix, body)
