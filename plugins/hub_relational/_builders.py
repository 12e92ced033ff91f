"""The constants of the language, and the constructors that are not methods."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, Final, TypeVar, get_args

from hub_relational._syntax import (
    Atom,
    Expression,
    Formula,
    Integer,
    Multiplicity,
    Node,
    Shape,
    Variable,
    is_first_order,
    make,
    same_arity,
)

Tuples = Iterable[Atom | Sequence[Atom]]
Term = TypeVar("Term", Expression, Integer, Formula)

TRUE: Final = make(Formula, "and")
FALSE: Final = make(Formula, "or")
UNIV: Final = make(Expression, "univ", arity=1)
IDEN: Final = make(Expression, "iden", arity=2)


def constant(tuples: Tuples, arity: int | None = None) -> Expression:
    """A fixed set of tuples; a bare atom stands for a tuple of one."""
    rows = frozenset((row,) if isinstance(row, str | int) else tuple(row) for row in tuples)
    arities = {len(row) for row in rows} | ({arity} if arity is not None else set())
    if len(arities) > 1 or 0 in arities:
        raise ValueError(f"tuples must have one positive arity, not {sorted(arities)}")
    return make(Expression, "constant", (), rows, arities.pop() if arities else 1)


def number(value: int) -> Integer:
    """A literal. It wraps around at the query's bit width."""
    return make(Integer, "number", (), value)


def union(parts: Iterable[Expression], arity: int = 1) -> Expression:
    """The union of any number of expressions; `arity` counts only if there are none."""
    args = tuple(parts)
    if len(args) < 2:
        return args[0] if args else constant((), arity)
    return make(Expression, "union", args, None, same_arity("union", *args))


def all_of(formulas: Iterable[Formula]) -> Formula:
    args = tuple(formulas)
    return args[0] if len(args) == 1 else make(Formula, "and", args)


def any_of(formulas: Iterable[Formula]) -> Formula:
    args = tuple(formulas)
    return args[0] if len(args) == 1 else make(Formula, "or", args)


def if_else(condition: Formula, then: Term, otherwise: Term) -> Term:
    """Chooses between two formulas, two integers or two expressions."""
    kind: Any = next(k for k in (Formula, Integer, Expression) if isinstance(then, k))
    op, arity = f"if_{kind.__name__.lower()}", same_arity("if_else", then, otherwise)
    chosen: Term = make(kind, op, (condition, then, otherwise), None, arity)
    return chosen


def _checked(multiplicity: Multiplicity) -> Multiplicity:
    if multiplicity not in get_args(Multiplicity):
        raise ValueError(f"{multiplicity!r} is not one of {', '.join(get_args(Multiplicity))}")
    return multiplicity


def counted(multiplicity: Multiplicity, bound: Expression | Shape) -> Shape:
    """The subsets of `bound` that have so many tuples."""
    return make(Shape, "counted", (bound,), _checked(multiplicity), bound.arity)


def arrow(
    source: Expression | Shape,
    target: Expression | Shape,
    left: Multiplicity = "set",
    right: Multiplicity = "set",
) -> Shape:
    """`source left -> right target`: each source tuple has `right` targets, and conversely."""
    detail = (_checked(left), _checked(right))
    return make(Shape, "arrow", (source, target), detail, source.arity + target.arity)


def sequence(indices: Expression, elements: Expression | Shape) -> Shape:
    """Partial functions on the integers `indices`, defined on a prefix of them."""
    return make(Shape, "sequence", (indices, elements), ("set", "lone"), 1 + elements.arity)


def binding(variable: Variable, domain: Expression | Shape, body: Node) -> tuple[Node, ...]:
    same_arity(f"the declaration of {variable.name}", variable, domain)
    return variable, domain, body


def _first_order(variable: Variable, domain: Expression, body: Node) -> tuple[Node, ...]:
    if not is_first_order(domain):
        raise ValueError(f"{variable.name} must range over single tuples")
    return binding(variable, domain, body)


def forall(variable: Variable, domain: Expression | Shape, body: Formula) -> Formula:
    """Over the tuples of an expression, or (higher-order) over the relations of a shape."""
    return make(Formula, "forall", binding(variable, domain, body))


def exists(variable: Variable, domain: Expression | Shape, body: Formula) -> Formula:
    """Over the tuples of an expression, or (higher-order) over the relations of a shape."""
    return make(Formula, "exists", binding(variable, domain, body))


def comprehension(declarations: Sequence[tuple[Variable, Expression]], body: Formula) -> Expression:
    """`{x: A, y: B | body}`. A domain may mention the variables before it."""
    if not declarations:
        raise ValueError("a comprehension needs a variable")
    inner: Node = body
    for variable, domain in reversed(declarations):
        args = _first_order(variable, domain, inner)
        inner = result = make(Expression, "comprehension", args, None, variable.arity + inner.arity)
    return result


def sum_over(variable: Variable, domain: Expression, body: Integer) -> Integer:
    return make(Integer, "sum_over", _first_order(variable, domain, body))
