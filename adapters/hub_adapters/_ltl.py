"""Prints a future-time formula for another program, fully bracketed and with negations inside."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from hub import logic
from hub.logic import STEP, TEMPORAL, Expr
from hub.source import Unsupported

MAX_CHARACTERS = 200_000_000  # of all parts together


@dataclass(frozen=True)
class Dialect:
    """The templates take text that needs no further brackets."""

    program: str
    true: str = "1"
    false: str = "0"
    not_: str = "!"
    and_: str = " & "
    or_: str = " | "
    iff: str | None = " <-> "  # None to spell it out
    state_iff: str | None = " <-> "  # between formulas of one state
    state_formula: str = "{}"  # round each largest part without temporal operators
    bare_state_formula: str | None = None  # in its place, unless a temporal operator is right above


def is_timeless(node: Expr) -> bool:
    return not node.features & (STEP | TEMPORAL)


def ltl_text(formula: Expr, atoms: Mapping[Expr, str], dialect: Dialect) -> str:
    """`atoms` has the text of the parts that are not to be entered."""
    # Each node's text, and its negation's.
    texts = {node: (text, f"({dialect.not_}{text})") for node, text in atoms.items()}
    texts[logic.TRUE] = dialect.true, dialect.false
    texts[logic.FALSE] = dialect.false, dialect.true

    def in_ltl(node: Expr, bare: bool) -> tuple[str, str]:
        if not is_timeless(node):
            return texts[node]
        plain = "{}" if node.op is logic.CONSTANT else dialect.state_formula
        template = (bare and dialect.bare_state_formula) or plain
        return template.format(texts[node][0]), template.format(texts[node][1])

    size = 0
    for node in logic.walk([formula], texts):
        size += 2 * sum(len(texts[arg][0]) for arg in node.args)
        if size > MAX_CHARACTERS:
            raise Unsupported(f"the formula is too large to write out for {dialect.program}")
        bare = node.op not in (logic.NEXT, logic.UNTIL)
        args = [texts[arg] if is_timeless(node) else in_ltl(arg, bare) for arg in node.args]
        texts[node] = _spelled(node, [arg[0] for arg in args], [arg[1] for arg in args], dialect)
    return in_ltl(formula, bare=True)[0]


def _spelled(node: Expr, yes: list[str], no: list[str], dialect: Dialect) -> tuple[str, str]:
    """`yes` has the operands, and `no` their negations."""
    and_, or_ = dialect.and_, dialect.or_
    if node.op is logic.NOT:
        return no[0], yes[0]
    if node.op is logic.AND:
        return _joined(and_, *yes), _joined(or_, *no)
    if node.op is logic.OR:
        return _joined(or_, *yes), _joined(and_, *no)
    if node.op is logic.IFF:
        if iff := dialect.state_iff if is_timeless(node) else dialect.iff:
            return _joined(iff, *yes), _joined(iff, yes[0], no[1])
        return (
            _joined(or_, _joined(and_, *yes), _joined(and_, *no)),
            _joined(or_, _joined(and_, yes[0], no[1]), _joined(and_, no[0], yes[1])),
        )
    if node.op is logic.NEXT:
        return f"(X({yes[0]}))", f"(X({no[0]}))"
    if node.op is not logic.UNTIL:
        raise Unsupported(f"{dialect.program} cannot take past operators")
    if node.args[0] is logic.TRUE:
        return f"(F({yes[1]}))", f"(G({no[1]}))"
    return f"(({yes[0]}) U ({yes[1]}))", f"(({no[0]}) R ({no[1]}))"


def _joined(operator: str, *operands: str) -> str:
    return f"({operator.join(operands)})"
