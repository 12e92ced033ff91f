"""Random relational terms, each with a direct evaluator that shares no code with the product."""

import itertools
import operator
import random
from typing import Any, NamedTuple

import hub_relational as rel

WIDTH = 3


class Term(NamedTuple):
    node: Any
    value: Any  # a function of a `Run`, a step, and the values of the bound variables


class Run(NamedTuple):
    """A lasso whose states map relations to sets of tuples."""

    states: list
    loop: int = 0

    def at(self, step):
        if step >= len(self.states):
            step = self.loop + (step - self.loop) % (len(self.states) - self.loop)
        return self.states[step]


def wrapped(number):
    half = 1 << WIDTH - 1
    return (number + half) % (2 * half) - half


def join(a, b):
    return {x[:-1] + y[1:] for x in a for y in b if x[-1] == y[0]}


def closure(pairs):
    while not join(pairs, pairs) <= pairs:
        pairs = pairs | join(pairs, pairs)
    return pairs


def divide(a, b):
    return int(a / b) if b else (a < 0) - (a > 0)


def subsets(rows):
    rows = sorted(rows, key=repr)
    return [set(c) for size in range(len(rows) + 1) for c in itertools.combinations(rows, size)]


COUNTS = {
    "set": lambda n: True,
    "no": lambda n: n == 0,
    "lone": lambda n: n <= 1,
    "one": lambda n: n == 1,
    "some": lambda n: n >= 1,
}
ARITHMETIC = [
    (operator.add, operator.add),
    (operator.sub, operator.sub),
    (operator.mul, operator.mul),
    (rel.Integer.divide, divide),
    (rel.Integer.remainder, lambda a, b: a - b * divide(a, b)),
    (operator.lshift, lambda a, b: a << (b & 3)),
    (operator.rshift, lambda a, b: a >> (b & 3)),
    (rel.Integer.shift_right_unsigned, lambda a, b: (a & 7) >> (b & 3)),
]
CONNECTIVES = [
    (operator.and_, operator.and_),
    (operator.or_, operator.or_),
    (rel.Formula.implies, operator.le),
    (rel.Formula.iff, operator.eq),
]


def applied(build, compute, *parts):
    node = build(*(part.node for part in parts))
    return Term(node, lambda *where: compute(*(part.value(*where) for part in parts)))


def leaf(relation):
    return Term(relation, lambda run, step, bound: run.at(step)[relation])


def fits_arrow(rows, source, target, left, right):
    return (
        rows <= {a + b for a in source for b in target}
        and all(COUNTS[right](sum(a + b in rows for b in target)) for a in source)
        and all(COUNTS[left](sum(a + b in rows for a in source)) for b in target)
    )


class Generator:
    """Draws terms over `leaves`, which are unary and binary."""

    def __init__(self, seed, atoms, leaves, temporal=False, constants=True):
        self.random = random.Random(seed)
        self.atoms = atoms
        self.leaves = list(leaves)
        self.temporal = temporal
        self.constants = constants

    def expression(self, arity, depth):
        choose, below = self.random.choice, depth - 1
        if depth <= 0:
            if self.constants and self.random.random() < 0.1:
                rows = {tuple(self.random.choices(self.atoms, k=arity)) for _ in range(2)}
                return Term(rel.constant(rows), lambda *_: rows)
            everything = {(atom,) * arity for atom in self.atoms}
            whole = Term(rel.UNIV if arity == 1 else rel.IDEN, lambda *_: everything)
            return choose([t for t in self.leaves if t.node.arity == arity] * 4 + [whole])

        def part(n=arity):
            return self.expression(n, self.random.randint(0, below))

        def override(a, b):
            return b | {x for x in a if all(x[0] != y[0] for y in b)}

        options = [
            lambda: applied(operator.add, operator.or_, part(), part()),
            lambda: applied(operator.sub, operator.sub, part(), part()),
            lambda: applied(operator.and_, operator.and_, part(), part()),
            lambda: applied(rel.Expression.override, override, part(), part()),
            lambda: applied(rel.Expression.join, join, part(), part(2)),
            lambda: applied(rel.Expression.join, join, part(2), part()),
            lambda: applied(
                rel.Expression.starting_in,
                lambda r, s: {x for x in r if x[:1] in s},
                part(),
                part(1),
            ),
            lambda: applied(
                rel.Expression.ending_in,
                lambda r, s: {x for x in r if x[-1:] in s},
                part(),
                part(1),
            ),
            lambda: self._conditional(below, part(), part()),
        ]
        if arity == 1:
            options += [
                lambda: self._binder("comprehension", below),
                lambda: applied(
                    rel.Integer.atom,
                    lambda n: {(n,)} if n in self.atoms else set(),
                    self.integer(below),
                ),
            ]
        else:
            options += [
                lambda: applied(rel.Expression.closure, closure, part()),
                lambda: applied(rel.Expression.transpose, lambda r: {x[::-1] for x in r}, part()),
                lambda: applied(
                    operator.mul, lambda a, b: {x + y for x in a for y in b}, part(1), part(1)
                ),
            ]
        if self.temporal and self.random.random() < 0.15:
            now = part()
            return Term(now.node.prime(), lambda run, step, bound: now.value(run, step + 1, bound))
        return choose(options)()

    def _conditional(self, depth, then, otherwise):
        return applied(
            rel.if_else, lambda c, a, b: a if c else b, self.formula(depth), then, otherwise
        )

    def integer(self, depth):
        below, literal = depth - 1, self.random.randint(-5, 5)
        kind = self.random.randrange(6 if depth > 0 else 3)
        if kind == 0:
            return Term(rel.number(literal), lambda *_: wrapped(literal))
        if kind == 1:
            counted = self.expression(self.random.randint(1, 2), below)
            return applied(rel.Expression.count, lambda rows: wrapped(len(rows)), counted)
        if kind == 2:
            return applied(
                rel.Expression.sum,
                lambda rows: wrapped(sum(n for (n,) in rows if isinstance(n, int))),
                self.expression(1, below),
            )
        if kind == 3 and literal > 0:
            return self._binder("sum", below)
        if kind == 3:
            return self._conditional(below, self.integer(below), self.integer(below))
        build, compute = self.random.choice(ARITHMETIC)
        operands = self.integer(below), self.integer(below)
        return applied(build, lambda a, b: wrapped(compute(a, b)), *operands)

    def atomic(self, depth):
        choose, arity = self.random.choice, self.random.randint(1, 2)
        a, b = self.expression(arity, depth), self.expression(arity, depth)
        count = choose(["no", "lone", "one", "some"])
        left, right = (choose(["set", "lone", "one", "some"]) for _ in range(2))
        order = choose([(rel.Integer.eq, operator.eq), (operator.lt,) * 2, (operator.le,) * 2])
        options = [
            lambda: applied(rel.Expression.in_, operator.le, a, b),
            lambda: applied(rel.Expression.eq, operator.eq, a, b),
            lambda: applied(getattr(rel.Expression, count), lambda r: COUNTS[count](len(r)), a),
            lambda: applied(lambda r: r.at_most(2), lambda r: len(r) <= 2, a),
            lambda: applied(*order, self.integer(depth), self.integer(depth)),
            lambda: applied(
                lambda r, s, t: r.in_(rel.arrow(s, t, left, right)),
                lambda r, s, t: fits_arrow(r, s, t, left, right),
                *(self.expression(n, depth) for n in (2, 1, 1)),
            ),
        ]
        return choose(options)()

    def formula(self, depth):
        below = depth - 1
        kind = self.random.randrange(7 if self.temporal else 5)
        if depth <= 0 or kind == 0:
            return self.atomic(max(depth, 0))
        if kind == 1:
            return applied(operator.invert, operator.not_, self.formula(below))
        if kind == 2:
            if self.random.random() < 0.2:
                return self._conditional(below, self.formula(below), self.formula(below))
            return applied(
                *self.random.choice(CONNECTIVES), self.formula(below), self.formula(below)
            )
        if kind <= 4:
            return self._binder(self.random.choice(["forall", "exists"]), below)
        return self._temporal(self.formula(below), self.formula(below))

    def _binder(self, kind, depth):
        variable = rel.Variable(f"v{len(self.leaves)}")
        domain = self.expression(1, self.random.randint(0, 1))
        self.leaves.append(Term(variable, lambda run, step, bound: bound[variable]))
        body = self.integer(depth) if kind == "sum" else self.formula(depth)
        self.leaves.pop()
        build, combine = {
            "forall": (rel.forall, lambda cases: all(cases.values())),
            "exists": (rel.exists, lambda cases: any(cases.values())),
            "sum": (rel.sum_over, lambda cases: wrapped(sum(cases.values()))),
            "comprehension": (
                lambda v, d, f: rel.comprehension([(v, d)], f),
                lambda cases: {row for row, holds in cases.items() if holds},
            ),
        }[kind]

        def value(run, step, bound):
            rows = domain.value(run, step, bound)
            return combine({r: body.value(run, step, {**bound, variable: {r}}) for r in rows})

        return Term(build(variable, domain.node, body.node), value)

    def _temporal(self, a, b):
        def until(keep, goal, steps):
            for step in steps:
                if goal(step) or not keep(step):
                    return goal(step)
            return False

        name = self.random.choice(
            [
                "after",
                "before",
                "always",
                "eventually",
                "historically",
                "once",
                "until",
                "releases",
                "since",
                "triggered",
            ]
        )

        def value(run, step, bound):
            def p(at):
                return a.value(run, at, bound)

            def q(at):
                return b.value(run, at, bound)

            # Far enough for the past operators of these small formulas to become periodic.
            ahead, back = range(step, step + 4 * len(run.states)), range(step, -1, -1)
            steps = ahead if name in ("always", "eventually", "until", "releases") else back
            if name in ("after", "before"):
                return p(step + 1) if name == "after" else step > 0 and p(step - 1)
            if name in ("until", "since"):
                return until(p, q, steps)
            if name in ("releases", "triggered"):
                return not until(lambda at: not p(at), lambda at: not q(at), steps)
            return (all if name in ("always", "historically") else any)(map(p, steps))

        binary = name in ("until", "releases", "since", "triggered")
        return Term(getattr(a.node, name)(*[b.node] * binary), value)
