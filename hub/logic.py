"""Expressions: an interned DAG over finite-domain variables, with past and future LTL.

Equal expressions are the same object, so `is` compares them and they are cheap dictionary keys.
Every expression is Boolean. A variable's value is its *index* into `Variable.values`; the atoms
test that index (`is_`) or one bit of it (`bit`). Build expressions from one thread at a time.
"""

from __future__ import annotations

import itertools
import weakref
from collections.abc import Callable, Container, Iterable, Sequence
from operator import attrgetter
from typing import Any, Final, Literal

Value = bool | int | str
Kind = Literal["state", "frozen", "input"]

# Operators. Release, `always`, `triggered` and the like are written with these.
CONSTANT: Final = "constant"
IS: Final = "is"
BIT: Final = "bit"
NOT: Final = "not"
AND: Final = "and"
OR: Final = "or"
IFF: Final = "iff"
NEXT: Final = "next"
UNTIL: Final = "until"
PREVIOUS: Final = "previous"
SINCE: Final = "since"

# Bits of `Expr.features`; a node has those of all its descendants.
VARYING: Final = 1  # the value may change from step to step
STEP: Final = 2  # contains `next`
TEMPORAL: Final = 4  # looks further than one step ahead, or into the past
PAST: Final = 8  # contains a past operator


class Variable:
    """An interned variable of the trace `trace`, with a finite domain.

    A frozen variable keeps its first value. An input is a state variable that no constraint
    carries from one step to the next; engines may treat it as any other.
    """

    __slots__ = ("__weakref__", "kind", "name", "size", "trace", "values", "width")
    trace: str
    name: str
    values: Sequence[Value]
    kind: Kind
    size: int
    width: int  # bits in an index

    def __new__(
        cls, trace: str, name: str, values: Sequence[Value] = (False, True), kind: Kind = "state"
    ) -> Variable:
        domain = values if isinstance(values, range) else tuple(values)
        if not domain:
            raise ValueError(f"the variable {name} has no values")
        # False == 0, so the key has to tell a Boolean from a number.
        key = (trace, name, domain, kind, isinstance(domain[0], bool))
        self = _variables.get(key)
        if self is None:
            self = _variables[key] = super().__new__(cls)
            self.trace, self.name, self.values, self.kind = trace, name, domain, kind
            self.size = domain.index(domain[-1]) + 1 if isinstance(domain, range) else len(domain)
            self.width = (self.size - 1).bit_length()
        return self

    def on(self, trace: str) -> Variable:
        """The copy of this variable on another trace."""
        return Variable(trace, self.name, self.values, self.kind)

    def __reduce__(self) -> tuple[Any, ...]:
        return Variable, (self.trace, self.name, self.values, self.kind)

    def __repr__(self) -> str:
        return f"{self.name}[{self.trace}]"


_variables: weakref.WeakValueDictionary[object, Variable] = weakref.WeakValueDictionary()


class Expr:
    """A node of the DAG. Make nodes with this module's functions, and never change one."""

    __slots__ = (
        "__weakref__",
        "_negation",
        "args",
        "features",
        "index",
        "op",
        "serial",
        "variable",
    )
    variable: Variable  # IS and BIT only
    index: int  # IS: the value's index; BIT: the bit's position, 0 being the lowest

    def __init__(self, op: str, args: tuple[Expr, ...], features: int) -> None:
        self.op = op
        self.args = args
        self.features = features
        self.serial = next(_serials)  # greater than that of every descendant
        self._negation: Expr | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpack_one, (pack([self]),)

    def __repr__(self) -> str:
        return _sketch(self, 6)


_serials = itertools.count()
_by_serial = attrgetter("serial")
_nodes: dict[object, weakref.ref[Expr]] = {}
_sweep_at = 1 << 20

TRUE: Final = Expr(CONSTANT, (), 0)
FALSE: Final = Expr(CONSTANT, (), 0)
TRUE._negation, FALSE._negation = FALSE, TRUE


def _node(op: str, args: tuple[Expr, ...], features: int) -> Expr:
    key = (op, args)
    known = _nodes.get(key)
    if known is not None and (node := known()) is not None:
        return node
    node = Expr(op, args, features)
    _nodes[key] = weakref.ref(node)
    if len(_nodes) > _sweep_at:
        _sweep()
    return node


def _sweep() -> None:
    """Forget dead nodes, newest first: dropping a key frees the children that it held."""
    global _sweep_at
    keys = list(_nodes)
    while keys:
        key = keys.pop()
        if _nodes[key]() is None:
            del _nodes[key]
    _sweep_at = max(1 << 20, 3 * len(_nodes))


def _atom(op: str, variable: Variable, index: int) -> Expr:
    key = (op, variable, index)
    known = _nodes.get(key)
    if known is not None and (node := known()) is not None:
        return node
    node = Expr(op, (), 0 if variable.kind == "frozen" else VARYING)
    node.variable, node.index = variable, index
    _nodes[key] = weakref.ref(node)
    return node


def constant(value: bool) -> Expr:
    return TRUE if value else FALSE


def is_(variable: Variable, index: int = 1) -> Expr:
    """`variable` has the value `variable.values[index]`. For a Boolean, `is_(v)` is `v`."""
    if not 0 <= index < variable.size:
        return FALSE
    if variable.size > 2:
        return _atom(IS, variable, index)
    if variable.size == 1:
        return TRUE
    return _atom(IS, variable, 1) if index else not_(_atom(IS, variable, 1))


def bit(variable: Variable, position: int) -> Expr:
    """Bit `position` of the variable's index is set."""
    if position >= variable.width:
        return FALSE
    return is_(variable) if variable.size == 2 else _atom(BIT, variable, position)


def not_(a: Expr) -> Expr:
    negation = a._negation
    if negation is None:
        negation = a._negation = Expr(NOT, (a,), a.features)
        negation._negation = a
    return negation


def and_(a: Expr, b: Expr) -> Expr:
    if a is TRUE or a is b:
        return b
    if b is TRUE:
        return a
    if a is FALSE or b is FALSE or a._negation is b:
        return FALSE
    if a.op is IS and b.op is IS and a.variable is b.variable:
        return FALSE
    return _node(AND, (a, b) if a.serial < b.serial else (b, a), a.features | b.features)


def or_(a: Expr, b: Expr) -> Expr:
    if a is FALSE or a is b:
        return b
    if b is FALSE:
        return a
    if a is TRUE or b is TRUE or a._negation is b:
        return TRUE
    return _node(OR, (a, b) if a.serial < b.serial else (b, a), a.features | b.features)


def _junction(op: str, operands: Iterable[Expr], unit: Expr, zero: Expr) -> Expr:
    distinct = set()
    for operand in operands:
        if operand is zero:
            return zero
        distinct.add(operand)
    distinct.discard(unit)
    if len(distinct) < 2:
        return distinct.pop() if distinct else unit
    features = 0
    tested: dict[Variable, int] = {}
    for operand in distinct:
        if operand._negation in distinct:
            return zero
        features |= operand.features
        if operand.op is IS:
            variable = operand.variable
            count = tested[variable] = tested.get(variable, 0) + 1
            if count == (2 if op is AND else variable.size):
                return zero
    return _node(op, tuple(sorted(distinct, key=_by_serial)), features)


def all_of(operands: Iterable[Expr]) -> Expr:
    """The conjunction. It stops reading `operands` at the first `FALSE`."""
    return _junction(AND, operands, TRUE, FALSE)


def any_of(operands: Iterable[Expr]) -> Expr:
    """The disjunction. It stops reading `operands` at the first `TRUE`."""
    return _junction(OR, operands, FALSE, TRUE)


def implies(a: Expr, b: Expr) -> Expr:
    return or_(not_(a), b)


def iff(a: Expr, b: Expr) -> Expr:
    if a.serial > b.serial:
        a, b = b, a
    if a.op is CONSTANT:
        return b if a is TRUE else not_(b)
    if a.op is NOT:
        return not_(iff(a.args[0], b))
    if b.op is NOT:
        return not_(iff(a, b.args[0]))
    return TRUE if a is b else _node(IFF, (a, b), a.features | b.features)


def xor(a: Expr, b: Expr) -> Expr:
    return not_(iff(a, b))


def ite(condition: Expr, then: Expr, otherwise: Expr) -> Expr:
    if then is otherwise:
        return then
    if then is TRUE:
        return or_(condition, otherwise)
    if otherwise is TRUE:
        return implies(condition, then)
    return or_(and_(condition, then), and_(not_(condition), otherwise))


def next_(a: Expr) -> Expr:
    if not a.features & VARYING:
        return a
    if a.op is NOT:
        return not_(next_(a.args[0]))
    return _node(NEXT, (a,), a.features | STEP | (TEMPORAL if a.features & STEP else 0))


def until(a: Expr, b: Expr) -> Expr:
    """Strong until."""
    if a is FALSE or a is b or not b.features & VARYING or (b.op is UNTIL and b.args[0] is a):
        return b
    return _node(UNTIL, (a, b), a.features | b.features | TEMPORAL)


def release(a: Expr, b: Expr) -> Expr:
    return not_(until(not_(a), not_(b)))


def eventually(a: Expr) -> Expr:
    return until(TRUE, a)


def always(a: Expr) -> Expr:
    return release(FALSE, a)


def previous(a: Expr) -> Expr:
    """`a` held one step ago; false in the first state."""
    return a if a is FALSE else _node(PREVIOUS, (a,), a.features | VARYING | TEMPORAL | PAST)


def since(a: Expr, b: Expr) -> Expr:
    if a is FALSE or a is b or not b.features & VARYING:
        return b
    return _node(SINCE, (a, b), a.features | b.features | TEMPORAL | PAST)


def triggered(a: Expr, b: Expr) -> Expr:
    return not_(since(not_(a), not_(b)))


def once(a: Expr) -> Expr:
    return since(TRUE, a)


def historically(a: Expr) -> Expr:
    return triggered(FALSE, a)


def under_always(a: Expr) -> Expr | None:
    """`p` if `a` is `always(p)`."""
    inner = under_eventually(a.args[0]) if a.op is NOT else None
    return None if inner is None else not_(inner)


def under_eventually(a: Expr) -> Expr | None:
    """`p` if `a` is `eventually(p)`."""
    return a.args[1] if a.op is UNTIL and a.args[0] is TRUE else None


def conjuncts(*formulas: Expr) -> list[Expr]:
    """Split formulas at `and`, also below `always` and negated `or`. `TRUE` has no conjuncts."""
    found: dict[Expr, None] = {}
    seen = set()
    stack = [(formula, False) for formula in reversed(formulas)]
    while stack:
        item = stack.pop()
        node, everywhere = item
        if item in seen or node is TRUE:
            continue
        seen.add(item)
        if node.op is AND:
            stack.extend((arg, everywhere) for arg in reversed(node.args))
        elif node.op is NOT and node.args[0].op is OR:
            stack.extend((not_(arg), everywhere) for arg in reversed(node.args[0].args))
        elif (inner := under_always(node)) is not None:
            stack.append((inner, True))
        else:
            found[always(node) if everywhere else node] = None
    return list(found)


def walk(roots: Iterable[Expr], skip: Container[Expr] = ()) -> list[Expr]:
    """Each node below `roots` once, children first. It does not enter the nodes in `skip`."""
    stack = [root for root in roots if root not in skip]
    seen = set(stack)
    while stack:
        for arg in stack.pop().args:
            if arg not in seen and arg not in skip:
                seen.add(arg)
                stack.append(arg)
    return sorted(seen, key=_by_serial)


def variables_of(roots: Iterable[Expr]) -> list[Variable]:
    return list({n.variable: None for n in walk(roots) if n.op is IS or n.op is BIT})


def past_depth(roots: Iterable[Expr]) -> int:
    """How deeply past operators nest."""
    depth: dict[Expr, int] = {}
    for node in walk(root for root in roots if root.features & PAST):
        if node.features & PAST:
            below = max(depth.get(arg, 0) for arg in node.args)
            depth[node] = below + (node.op is PREVIOUS or node.op is SINCE)
    return max(depth.values(), default=0)


class Mentions:
    """Gives an expression the union of its variables' bit masks, memoised across calls."""

    def __init__(self, mask_of: Callable[[Variable], int]) -> None:
        self._mask_of = mask_of
        self._masks: dict[Expr, int] = {TRUE: 0, FALSE: 0}

    def __call__(self, root: Expr) -> int:
        masks = self._masks
        if root not in masks:
            for node in walk([root], masks):
                mask = 0 if node.args else self._mask_of(node.variable)
                for arg in node.args:
                    mask |= masks[arg]
                masks[node] = mask
        return masks[root]


_BUILDERS: dict[str, Callable[..., Expr]] = {
    NOT: not_,
    IFF: iff,
    NEXT: next_,
    UNTIL: until,
    PREVIOUS: previous,
    SINCE: since,
}


def build(op: str, args: Sequence[Expr]) -> Expr:
    """Apply an operator that has operands."""
    if op == AND:
        return and_(args[0], args[1]) if len(args) == 2 else all_of(args)
    if op == OR:
        return any_of(args)
    return _BUILDERS[op](*args)


def substitute(roots: Sequence[Expr], replace: Callable[[Expr], Expr]) -> list[Expr]:
    """Put `replace(atom)` in place of every `IS` and `BIT` atom, and simplify."""
    image = {TRUE: TRUE, FALSE: FALSE}
    for node in walk(roots, image):
        if node.args:
            args = tuple([image[arg] for arg in node.args])
            image[node] = node if args == node.args else build(node.op, args)
        else:
            image[node] = replace(node)
    return [image[root] for root in roots]


def atom_on(atom: Expr, variable: Variable) -> Expr:
    """The same test on another variable."""
    return is_(variable, atom.index) if atom.op is IS else bit(variable, atom.index)


def atom_holds(atom: Expr, index: int) -> bool:
    """The atom's value where its variable has the given index."""
    return index == atom.index if atom.op is IS else bool(index >> atom.index & 1)


Packed = tuple[list[tuple[Any, ...]], list[int]]


def pack(roots: Sequence[Expr]) -> Packed:
    """A flat form that pickles at any depth and keeps the sharing between `roots`."""
    number = {FALSE: 0, TRUE: 1}
    rows: list[tuple[Any, ...]] = []
    for node in walk(roots, number):
        number[node] = len(number)
        if node.args:
            rows.append((node.op, *(number[arg] for arg in node.args)))
        else:
            rows.append((node.op, node.variable, node.index))
    return rows, [number[root] for root in roots]


def unpack(packed: Packed) -> list[Expr]:
    rows, roots = packed
    nodes = [FALSE, TRUE]
    for op, *operands in rows:
        if op in (IS, BIT):
            nodes.append((is_ if op == IS else bit)(*operands))
        else:
            nodes.append(build(op, [nodes[number] for number in operands]))
    return [nodes[root] for root in roots]


def _unpack_one(packed: Packed) -> Expr:
    return unpack(packed)[0]


def _sketch(node: Expr, depth: int) -> str:
    if node.op is CONSTANT:
        return "TRUE" if node is TRUE else "FALSE"
    if node.op is IS:
        return f"{node.variable}={node.variable.values[node.index]}"
    if node.op is BIT:
        return f"{node.variable}.{node.index}"
    shown = [_sketch(arg, depth - 1) for arg in node.args[:5]] if depth else []
    return f"{node.op}({', '.join(shown + ['...'] * (len(shown) < len(node.args)))})"
