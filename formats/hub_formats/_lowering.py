"""Rewrites a problem into an equivalent one without what a target language cannot say."""

from __future__ import annotations

import itertools
from collections.abc import Callable
from dataclasses import replace

from hub import logic
from hub.logic import FALSE, TRUE, Expr, Variable
from hub.problem import Problem, Quantified, System
from hub.source import Unsupported

MAX_LISTED_VALUES = 1024  # a variable with more is written as its bits
MAX_COPIES = 1_000_000  # of variables, to encode a bound on steps
_SMALL_TREE = 20_000  # nodes of a formula that is written out in full, however much it repeats


def without_steps(problem: Problem) -> Problem:
    """Keeps the lassos of at most so many states, by a frozen copy of each of those states.

    The least number does not matter, as a short loop can be unrolled.
    """
    if problem.steps is None:
        return problem
    blocks = [replace(b, system=_bounded(b.system, problem.steps[1])) for b in problem.blocks()]
    return Problem(tuple(blocks), problem.body)


def _bounded(system: System, length: int) -> System:
    moving = [v for v in system.variables if v.kind != "frozen" and v.size > 1]
    if not moving:
        return system
    if length * len(moving) > MAX_COPIES:
        raise Unsupported(f"{length} steps are too many to export; --complete drops the bound")
    trace, mark = moving[0].trace, " " * max(len(v.name) for v in system.variables)
    position = Variable(trace, f"lasso position{mark}", range(length))
    loop = Variable(trace, f"lasso loop{mark}", range(length), "frozen")
    at = [logic.is_(position, step) for step in range(length)]
    back = logic.any_of(logic.and_(logic.is_(loop, i), logic.next_(at[i])) for i in range(length))
    rules = list(map(logic.implies, at, [*map(logic.next_, at[1:]), back]))
    copies = []
    for step, variable in itertools.product(range(length), moving):
        copy = Variable(
            variable.trace, f"{variable.name} at {step}{mark}", variable.values, "frozen"
        )
        copies.append(copy)
        same = (logic.iff(logic.bit(variable, i), logic.bit(copy, i)) for i in range(copy.width))
        rules.append(logic.implies(at[step], logic.all_of(same)))
    wider = replace(system, variables=(*system.variables, position, loop, *copies))
    return wider.constrained(at[0], *map(logic.always, rules))


def without_bits(problem: Problem) -> Problem:
    """Only `IS` atoms: wide variables become Booleans, and a bit of any other a set of values."""
    rows = {
        v: [Variable(v.trace, f"{v.name} bit {i}\0", kind=v.kind) for i in range(v.width)]
        for member in problem.prefix
        for v in member.system.variables
        if v.size > MAX_LISTED_VALUES
    }

    def rewrite(atom: Expr) -> Expr:
        variable = atom.variable
        if variable in rows and atom.op is logic.BIT:
            return logic.is_(rows[variable][atom.index])
        if variable in rows:
            return logic.all_of(
                logic.is_(b, atom.index >> i & 1) for i, b in enumerate(rows[variable])
            )
        if atom.op is logic.IS:
            return atom
        indices = (i for i in range(variable.size) if logic.atom_holds(atom, i))
        return logic.any_of(logic.is_(variable, i) for i in indices)

    prefix = []
    for member in problem.prefix:
        wide = [v for v in member.system.variables if v in rows]
        narrow = [v for v in member.system.variables if v not in rows]
        # Bits of one weight stay together, which keeps decision diagrams of sums small.
        columns = itertools.zip_longest(*(rows[v] for v in wide))
        system = member.system.substituted(rewrite, narrow + [b for c in columns for b in c if b])
        limits = [logic.always(_at_most(rows[v], v.size - 1)) for v in wide]
        prefix.append(Quantified(member.quantifier, system.constrained(*limits)))
    return Problem(tuple(prefix), logic.substitute([problem.body], rewrite)[0], problem.steps)


def _at_most(row: list[Variable], limit: int) -> Expr:
    fits = TRUE
    for i, bit in enumerate(row):
        fits = (logic.or_ if limit >> i & 1 else logic.and_)(logic.is_(bit, 0), fits)
    return fits


def without_fairness(problem: Problem, has_trace: Callable[[System], bool]) -> Problem:
    """Moves each system's fairness and LTL constraints into the body.

    That is unsound only if it gives traces to a system that had none, while a later system of the
    other kind has none either. So the first such system is asked about, and left with no trace.
    """
    prefix, body = [], problem.body
    later: set[str] = set()
    for member in reversed(problem.prefix):
        system = member.system
        moved = logic.all_of(System((), (), fairness=system.fairness, ltl=system.ltl).formulas())
        plain = replace(system, fairness=(), ltl=())
        if moved is not TRUE and later - {member.quantifier} and not has_trace(system):
            plain = replace(plain, init=(FALSE,))
        body = (logic.and_ if member.quantifier == "exists" else logic.implies)(moved, body)
        prefix.append(Quantified(member.quantifier, plain))
        later.add(member.quantifier)
    return Problem(tuple(reversed(prefix)), body, problem.steps)


def with_plain_body(problem: Problem, is_atom: Callable[[Expr], bool]) -> Problem:
    """A body with no past operator, which is not much larger as a tree than as a DAG.

    A last quantifier, of the same kind as the one before, gives names to the parts in the way;
    the body fixes their values. `is_atom` tells the parts that are written by name anyway.
    """
    nodes = logic.walk([problem.body])
    size: dict[Expr, int] = {}
    for node in nodes:
        size[node] = 1 if is_atom(node) else min(1 << 40, 1 + sum(size[a] for a in node.args))
    edges = sum(len(node.args) for node in nodes)
    repetitive = size[problem.body] > max(_SMALL_TREE, 10 * edges)
    if not repetitive and not problem.body.features & logic.PAST:
        return problem
    trace = "Aux" + "\0" * max(len(t) for q in problem.prefix for t in ("", *q.system.traces))
    variables: list[Variable] = []
    definitions: list[Expr] = []

    def fresh() -> Expr:
        variables.append(Variable(trace, f"part{len(variables)}"))
        return logic.is_(variables[-1])

    def named(formula: Expr) -> Expr:
        name = fresh()
        definitions.append(logic.always(logic.iff(name, formula)))
        return name

    uses = dict.fromkeys(nodes, 0)
    for node in nodes:
        for arg in node.args:
            uses[arg] += 1
    image: dict[Expr, Expr] = {}
    for node in nodes:
        args = [image[arg] for arg in node.args]
        size[node] = 1 if is_atom(node) else 1 + sum(size[arg] for arg in node.args)
        if node.op is logic.PREVIOUS:
            image[node], size[node] = fresh(), 1
            step = logic.iff(logic.next_(image[node]), args[0])
            definitions += [logic.not_(image[node]), logic.always(step)]
        elif node.op is logic.SINCE:
            before = fresh()
            image[node], size[node] = named(logic.or_(args[1], logic.and_(args[0], before))), 1
            step = logic.iff(logic.next_(before), image[node])
            definitions += [logic.not_(before), logic.always(step)]
        else:
            image[node] = logic.build(node.op, args) if args else node
            if repetitive and uses[node] > 1 and size[node] > 40:
                image[node], size[node] = named(image[node]), 1
    quantifier = problem.prefix[-1].quantifier
    join = logic.and_ if quantifier == "exists" else logic.implies
    last = Quantified(quantifier, System((trace,), tuple(variables)))
    return Problem((*problem.prefix, last), join(logic.all_of(definitions), image[problem.body]))
