"""The language: relational expressions, integers, multiplicity shapes and formulas.

Nodes are immutable and interned, so equal ones are the same object. Constructors check arities
and raise `ValueError` where those do not fit. Build nodes from one thread at a time.
"""

from __future__ import annotations

import itertools
import weakref
from collections.abc import Callable, Iterable, Mapping
from operator import attrgetter, itemgetter
from typing import Any, Final, Literal, Self, TypeVar

from hub.source import Location

Atom = str | int
Multiplicity = Literal["set", "lone", "one", "some", "no"]

# Bits of `Node.features`; a node has those of all its descendants.
MUTABLE: Final = 1
TEMPORAL: Final = 2
QUANTIFIED: Final = 4
HIGHER_ORDER: Final = 8
HYPER: Final = 16
ARITHMETIC: Final = 32

FUTURE_AND_PAST: Final = frozenset(
    {"prime", "after", "always", "eventually", "until", "releases"}
    | {"before", "historically", "once", "since", "triggered"}
)
BINDERS: Final = frozenset({"forall", "exists", "comprehension", "sum_over"})
TRACE_BINDERS: Final = frozenset({"forall_traces", "exists_traces"})

_serials = itertools.count()
_by_serial = attrgetter("_serial")
_interned: weakref.WeakValueDictionary[object, Any] = weakref.WeakValueDictionary()


class Node:
    """An operator `op` applied to `args`. A binder's `args` are its variable, domain and body."""

    __slots__ = (
        *("__weakref__", "_detail", "_features", "_free", "_serial", "_values_in"),
        *("args", "arity", "at", "op", "traces"),
    )

    def _set_up(
        self, op: str, args: tuple[Node, ...], detail: Any, arity: int, at: Location | None
    ) -> None:
        self.op, self.args, self._detail, self.arity, self.at = op, args, detail, arity, at
        self._serial: int = next(_serials)
        features = TEMPORAL if op in FUTURE_AND_PAST else 0
        free: set[Node] = set()
        traces: frozenset[Node] = frozenset()
        for arg in args:
            features |= arg._features
            free.update(arg._free)
            if not arg.traces <= traces:
                traces |= arg.traces
        if op in BINDERS:
            free.discard(args[0])
            free.update(args[1]._free)
            features |= QUANTIFIED if is_first_order(args[1]) else QUANTIFIED | HIGHER_ORDER
        elif op in TRACE_BINDERS:
            traces -= {args[0]}
            features |= HYPER
        self._features: int = features | (ARITHMETIC if isinstance(self, Integer) else 0)
        self.traces: frozenset[Node] = traces  # the trace variables that occur free
        self._set_free(tuple(sorted(free, key=_by_serial)))

    def _set_free(self, free: tuple[Node, ...]) -> None:
        self._free: tuple[Node, ...] = free
        self._values_in: Callable[[Mapping[Node, Any]], Any] | None = (
            itemgetter(*free) if free else None
        )

    @property
    def is_hyper(self) -> bool:
        """Whether it holds a trace quantifier."""
        return bool(self._features & HYPER)

    @property
    def is_temporal(self) -> bool:
        """Whether it holds a temporal operator or a mutable relation."""
        return bool(self._features & (TEMPORAL | MUTABLE))

    def located(self, at: Location | None) -> Self:
        """The same node with its place in the user's text, for errors and explanations."""
        if not self.args:
            return self
        return make(type(self), self.op, self.args, self._detail, self.arity, at)

    def walk(self) -> list[Node]:
        """This node and its descendants, once each, children first. `trace[r]` is a leaf."""
        return descendants([self])

    def replace(self, images: Mapping[Node, Node]) -> Self:
        """The node with some of its descendants replaced by nodes of the same kind and arity."""
        done = dict(images)
        for node in self.walk():
            if node in done:
                continue
            args: tuple[Node, ...]
            if node.op == "on":
                args = (node.args[0], done.get(node.args[1], node.args[1]))
            else:
                args = tuple([done[arg] for arg in node.args])
            if args == node.args:
                done[node] = node
            else:
                done[node] = make(type(node), node.op, args, node._detail, node.arity, node.at)
        return done[self]  # type: ignore[return-value]

    def __bool__(self) -> bool:
        raise TypeError("a relational term has no truth value: combine formulas with &, | and ~")

    def __repr__(self) -> str:
        return _sketch(self, 5)


N = TypeVar("N", bound=Node)


def make(
    kind: type[N],
    op: str,
    args: tuple[Node, ...] = (),
    detail: Any = None,
    arity: int = 0,
    at: Location | None = None,
) -> N:
    key = (op, args, detail, arity, at)
    node: N | None = _interned.get(key)
    if node is None:
        node = _interned[key] = object.__new__(kind)
        node._set_up(op, args, detail, arity, at)
    return node


def descendants(roots: Iterable[Node]) -> list[Node]:
    seen = set(roots)
    stack = list(seen)
    while stack:
        node = stack.pop()
        if node.op != "on":
            fresh = [arg for arg in node.args if arg not in seen]
            seen.update(fresh)
            stack += fresh
    return sorted(seen, key=_by_serial)


def _sketch(node: Node, depth: int) -> str:
    if not node.args:
        return node.op if node._detail is None else str(node._detail)[:80]
    shown = [_sketch(arg, depth - 1) for arg in node.args[:6]] if depth else []
    return f"{node.op}({', '.join(shown + ['...'] * (len(shown) < len(node.args)))})"


def is_first_order(domain: Node) -> bool:
    """Whether a variable with this domain stands for one tuple."""
    return isinstance(domain, Expression) or (
        domain.op == "counted"
        and domain._detail == "one"
        and isinstance(domain.args[0], Expression)
    )


def same_arity(op: str, *nodes: Node) -> int:
    if any(node.arity != nodes[0].arity for node in nodes):
        raise ValueError(f"the operands of {op} differ in arity: {[n.arity for n in nodes]}")
    return nodes[0].arity


def need_arity(op: str, node: Node, arity: int) -> None:
    if node.arity != arity:
        raise ValueError(f"{op} needs arity {arity}, but {node} has arity {node.arity}")


class Expression(Node):
    """A set of tuples of one `arity`."""

    __slots__ = ()

    def _binary(self, op: str, other: Expression) -> Expression:
        return make(Expression, op, (self, other), None, same_arity(op, self, other))

    def __add__(self, other: Expression) -> Expression:
        return self._binary("union", other)

    def __sub__(self, other: Expression) -> Expression:
        return self._binary("difference", other)

    def __and__(self, other: Expression) -> Expression:
        return self._binary("intersection", other)

    def override(self, other: Expression) -> Expression:
        """`other`, and the tuples of this one whose first atom starts no tuple of `other`."""
        return self._binary("override", other)

    def join(self, other: Expression) -> Expression:
        if self.arity + other.arity < 3:
            raise ValueError(f"two sets cannot be joined: {self} and {other}")
        return make(Expression, "join", (self, other), None, self.arity + other.arity - 2)

    __matmul__ = join

    def product(self, other: Expression) -> Expression:
        return make(Expression, "product", (self, other), None, self.arity + other.arity)

    __mul__ = product

    def starting_in(self, atoms: Expression) -> Expression:
        """The tuples whose first atom is in `atoms`."""
        need_arity("a restriction", atoms, 1)
        return make(Expression, "starting_in", (self, atoms), None, self.arity)

    def ending_in(self, atoms: Expression) -> Expression:
        """The tuples whose last atom is in `atoms`."""
        need_arity("a restriction", atoms, 1)
        return make(Expression, "ending_in", (self, atoms), None, self.arity)

    def transpose(self) -> Expression:
        need_arity("transpose", self, 2)
        return make(Expression, "transpose", (self,), None, 2)

    def closure(self) -> Expression:
        """The transitive closure. Add `IDEN` for the reflexive one."""
        need_arity("closure", self, 2)
        return make(Expression, "closure", (self,), None, 2)

    def prime(self) -> Expression:
        """The value in the next state."""
        return make(Expression, "prime", (self,), None, self.arity)

    def in_(self, bound: Expression | Shape) -> Formula:
        """Inclusion, with the multiplicities of a `Shape`."""
        same_arity("in", self, bound)
        return make(Formula, "in", (self, bound))

    def eq(self, other: Expression) -> Formula:
        same_arity("=", self, other)
        return make(Formula, "equal", (self, other))

    def no(self) -> Formula:
        return make(Formula, "count_is", (self,), "no")

    def some(self) -> Formula:
        return make(Formula, "count_is", (self,), "some")

    def lone(self) -> Formula:
        return make(Formula, "count_is", (self,), "lone")

    def one(self) -> Formula:
        return make(Formula, "count_is", (self,), "one")

    def at_most(self, count: int) -> Formula:
        """It has no more than `count` tuples, whatever the bit width."""
        return make(Formula, "at_most", (self,), count)

    def count(self) -> Integer:
        return make(Integer, "count", (self,))

    def sum(self) -> Integer:
        """The sum of the integers in a set."""
        need_arity("sum", self, 1)
        return make(Integer, "sum", (self,))


class Relation(Expression):
    """An unknown of a model. A mutable one has a value in each state."""

    __slots__ = ("mutable", "name")

    def __init__(self, name: str, arity: int = 1, *, mutable: bool = False) -> None:
        if arity < 1:
            raise ValueError(f"the arity of {name} must be at least 1")
        self._set_up("relation", (), name, arity, None)
        self.name, self.mutable = name, mutable
        self._features = MUTABLE if mutable else 0


class Variable(Expression):
    """What a quantifier, comprehension or sum binds. It keeps its value as time passes."""

    __slots__ = ("name",)

    def __init__(self, name: str, arity: int = 1) -> None:
        self._set_up("variable", (), name, arity, None)
        self.name = name
        self._set_free((self,))


class Shape(Node):
    """A bound with multiplicities, made by `arrow`, `counted` or `sequence`."""

    __slots__ = ()


def carrier(bound: Node) -> Expression:
    """A bound without its multiplicities."""
    if isinstance(bound, Expression):
        return bound
    parts = [carrier(arg) for arg in bound.args]
    return parts[0] if len(parts) == 1 else parts[0] * parts[1]


class Integer(Node):
    """A two's-complement number of the query's bit width."""

    __slots__ = ()

    def _binary(self, op: str, other: Integer) -> Integer:
        return make(Integer, "arithmetic", (self, other), op)

    def __add__(self, other: Integer) -> Integer:
        return self._binary("add", other)

    def __sub__(self, other: Integer) -> Integer:
        return self._binary("subtract", other)

    def __mul__(self, other: Integer) -> Integer:
        return self._binary("multiply", other)

    def divide(self, other: Integer) -> Integer:
        """Rounds towards zero. Dividing by zero gives the opposite of the dividend's sign."""
        return self._binary("divide", other)

    def remainder(self, other: Integer) -> Integer:
        """Has the dividend's sign. With a zero divisor it is the dividend."""
        return self._binary("remainder", other)

    def __lshift__(self, other: Integer) -> Integer:
        return self._binary("shift_left", other)

    def __rshift__(self, other: Integer) -> Integer:
        return self._binary("shift_right", other)

    def shift_right_unsigned(self, other: Integer) -> Integer:
        return self._binary("shift_right_unsigned", other)

    def eq(self, other: Integer) -> Formula:
        return make(Formula, "compare", (self, other), "=")

    def __lt__(self, other: Integer) -> Formula:
        return make(Formula, "compare", (self, other), "<")

    def __le__(self, other: Integer) -> Formula:
        return make(Formula, "compare", (self, other), "<=")

    def atom(self) -> Expression:
        """The set of the atom that is this number; empty if the universe has none."""
        return make(Expression, "atom", (self,), None, 1)


class Formula(Node):
    """True or false in each state. Combine formulas with `&`, `|` and `~`."""

    __slots__ = ()

    def __and__(self, other: Formula) -> Formula:
        return make(Formula, "and", (self, other))

    def __or__(self, other: Formula) -> Formula:
        return make(Formula, "or", (self, other))

    def __invert__(self) -> Formula:
        return make(Formula, "not", (self,))

    def implies(self, other: Formula) -> Formula:
        return make(Formula, "implies", (self, other))

    def iff(self, other: Formula) -> Formula:
        return make(Formula, "iff", (self, other))

    def after(self) -> Formula:
        return make(Formula, "after", (self,))

    def always(self) -> Formula:
        return make(Formula, "always", (self,))

    def eventually(self) -> Formula:
        return make(Formula, "eventually", (self,))

    def until(self, other: Formula) -> Formula:
        return make(Formula, "until", (self, other))

    def releases(self, other: Formula) -> Formula:
        return make(Formula, "releases", (self, other))

    def before(self) -> Formula:
        """It held one step ago; false in the first state."""
        return make(Formula, "before", (self,))

    def historically(self) -> Formula:
        return make(Formula, "historically", (self,))

    def once(self) -> Formula:
        return make(Formula, "once", (self,))

    def since(self, other: Formula) -> Formula:
        return make(Formula, "since", (self, other))

    def triggered(self, other: Formula) -> Formula:
        return make(Formula, "triggered", (self, other))
