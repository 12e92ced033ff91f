"""Prints formulas in space linear in their DAG, and finds legal names close to the user's."""

from __future__ import annotations

import re
import textwrap
from collections import Counter
from collections.abc import Callable, Container, Hashable, Iterable, Sequence

from hub import logic
from hub.logic import Expr, Variable
from hub.problem import System

_MAX_DEPTH = 30  # of brackets in one definition
_WORTH_A_NAME = 40  # characters


class Namer:
    """Gives each key its own name of ASCII letters, digits and underscores."""

    def __init__(self, reserved: str, separator: str = "_") -> None:
        self._taken = set(reserved.split())
        self._separator = separator
        self._names: dict[Hashable, str] = {}
        self._counts: Counter[str] = Counter()

    def __call__(self, wish: str, key: Hashable = None) -> str:
        """The same name for the same key; without a key, a new one."""
        if key in self._names:
            return self._names[key]
        stem = self._separator.join(re.findall("[A-Za-z0-9]+", wish))
        name = stem = stem if stem[:1].isalpha() else f"v{stem}"
        while name in self._taken:
            self._counts[stem] += 1
            name = f"{stem}{self._separator}{self._counts[stem]}"
        self._taken.add(name)
        if key is not None:
            self._names[key] = name
        return name


def trace_names(system: System) -> Sequence[str]:
    """The traces that are worth naming: those with a variable, if any has one."""
    return list(dict.fromkeys(variable.trace for variable in system.variables)) or system.traces


def full_name(variable: Variable, traces: Sequence[str]) -> str:
    """The variable's name, with its trace's if the system has several."""
    return (
        f"{variable.trace}.{variable.name}" if len(traces) > 1 and variable.trace else variable.name
    )


def remark(text: str) -> str:
    """Text that is safe in a one-line comment."""
    return " ".join(re.sub("[^!-~]", " ", text.replace("\0", "")).split())


def wrapped(text: str, indent: str = "  ") -> str:
    if len(text) <= 100 or len(text) > 100_000:
        return indent + text
    lines = textwrap.wrap(text, 96, break_long_words=False, break_on_hyphens=False)
    return indent + f"\n{indent}  ".join(lines)


def operands(node: Expr) -> tuple[str, Sequence[Expr]]:
    """The operator and operands to print, with `always` and `eventually` recovered."""
    if (inner := logic.under_always(node)) is not None:
        return "always", (inner,)
    if (inner := logic.under_eventually(node)) is not None:
        return "eventually", (inner,)
    return node.op, node.args


def print_shared(
    roots: Iterable[Expr],
    spell: Callable[[Expr, str, list[str]], str],
    define: Callable[[Expr, str], str] | None,
    leaves: Container[Expr] = (),
) -> dict[Expr, str]:
    """The text of each root. `spell(node, operator, operands)` gives text that needs no further
    brackets. `define(node, text)` gives the name of a part that is long and repeated, or deep."""
    stack = list(roots)
    uses = Counter(stack)
    parts: dict[Expr, tuple[str, Sequence[Expr]]] = {}
    while stack:
        node = stack.pop()
        if node not in parts:
            parts[node] = ("leaf", ()) if node in leaves else operands(node)
            uses.update(parts[node][1])
            stack.extend(parts[node][1])
    text: dict[Expr, str] = {}
    depth: dict[Expr, int] = {}
    for node in _children_first(parts):
        op, args = parts[node]
        text[node] = spell(node, op, [text[arg] for arg in args])
        depth[node] = 1 + max((depth[arg] for arg in args), default=0)
        repeated = uses[node] > 1 and len(text[node]) > _WORTH_A_NAME
        if define and args and (repeated or depth[node] > _MAX_DEPTH):
            text[node], depth[node] = define(node, text[node]), 0
        for arg in args:
            uses[arg] -= 1
            if not uses[arg]:
                del text[arg]
    return text


def _children_first(parts: dict[Expr, tuple[str, Sequence[Expr]]]) -> list[Expr]:
    # The operand of `always` is a negation that may be younger than the whole.
    def age(node: Expr) -> tuple[int, bool]:
        return (node.args[0].serial, True) if node.op is logic.NOT else (node.serial, False)

    return sorted(parts, key=age)
