"""Evaluates properties: expressions with temporal operators, whose names may lie on traces."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Mapping, Sequence

from hub import logic
from hub.logic import STEP, TEMPORAL, TRUE, Expr
from hub.source import Location, Source, did_you_mean
from hub_formats.syntax import Node
from hub_smv import _operators as operators
from hub_smv._evaluator import Evaluated, Evaluator, Faults, Scope
from hub_smv._terms import Invalid, Place, Table, Term, Vector, Word, describe

MAX_BOUND = 10_000  # of F[low,high] and the like


def _weak_previous(a: Expr) -> Expr:
    return logic.not_(logic.previous(logic.not_(a)))


_OPERATORS: dict[str, Callable[..., Expr]] = {
    "X": logic.next_,
    "F": logic.eventually,
    "G": logic.always,
    "Y": logic.previous,
    "Z": _weak_previous,
    "O": logic.once,
    "H": logic.historically,
    "U": logic.until,
    "V": logic.release,
    "W": lambda a, b: logic.release(b, logic.or_(a, b)),
    "M": lambda a, b: logic.until(b, logic.and_(a, b)),
    "S": logic.since,
    "T": logic.triggered,
}
_BOUNDED = {
    "F": (logic.or_, logic.next_),
    "G": (logic.and_, logic.next_),
    "O": (logic.or_, logic.previous),
    "H": (logic.and_, _weak_previous),
}


class Traces:
    """The names that need no trace: quantified propositions, and the models' symbols."""

    def __init__(self, scopes: Mapping[str, Scope], propositions: Mapping[str, Expr]) -> None:
        self.scopes = scopes
        self._propositions = propositions

    def find(self, name: str, prefix: str = "") -> Evaluated | None:
        if name in self._propositions:
            return self._propositions[name], {}
        for scope in self.scopes.values():
            found = scope.find(name)
            if found and isinstance(found[0], Table) and found[0].cases == {name: TRUE}:
                return found
        return None

    def indices(self, array: str) -> Sequence[int]:
        return ()

    def names(self, prefix: str = "") -> Iterable[str]:
        return itertools.chain(self._propositions, *(s.names() for s in self.scopes.values()))


class PropertyEvaluator(Evaluator):
    def __init__(
        self,
        source: Source,
        traces: Traces,
        scope: Scope | None = None,
        prefix: str = "",
        numeric_truth: bool = False,
    ) -> None:
        """Names without a trace are looked up in `scope`, if there is one."""
        super().__init__(source, scope or traces, prefix)
        self.origins: dict[Expr, Location] = {}
        self.lasting: Faults = {}  # those below a temporal operator
        self._traces = traces
        self._trace: str | None = None
        self._numeric_truth = numeric_truth

    def term(self, node: Node) -> Term:
        term = Evaluator.term(self, node)
        # What lies on a trace is quoted together with the trace.
        if isinstance(term, Expr) and term.op is not logic.CONSTANT and self._trace is None:
            self.origins.setdefault(term, self.at(node))
        return term

    def truth(self, term: Term, node: Node) -> Expr:
        if self._numeric_truth and node.op == "number" and node.value in (0, 1):
            return logic.constant(node.value == 1)
        return super().truth(term, node)

    def comparable(self, a: Term, b: Term) -> tuple[Term, Term]:
        """A word may be compared with a number, as most dialects cannot write a word."""
        if any(isinstance(t, Word) for t in (a, b)) and any(
            isinstance(t, Table | Vector) for t in (a, b)
        ):
            return operators.to_number(a), operators.to_number(b)
        return a, b

    def guard(self, condition: Expr) -> Expr:
        return TRUE if condition.features & (STEP | TEMPORAL) else condition

    def unknown(self, name: str) -> Invalid:
        if self._trace is not None:
            hint = did_you_mean(name, self.scope.names())
            return Invalid(f"'{name}' is not declared in the model of trace {self._trace}{hint}")
        for trace, scope in self._traces.scopes.items():
            if self.scope is self._traces and scope.find(name):
                return Invalid(
                    f"'{name}' needs a trace, as in {name}[{trace}] or \"{name}\"_{trace}"
                )
        return super().unknown(name)

    def temporal(self, node: Node) -> Term:
        if node.op == "on":
            return self._on_trace(node)
        operands = []
        for arg in node.args:
            term, faults = self.evaluate(arg)
            # A guard speaks of the present, so it cannot excuse a fault at another time.
            self.lasting.update(
                {h: logic.or_(f, self.lasting.get(h, f)) for h, f in faults.items()}
            )
            if not isinstance(term, Expr) and arg.op != "number":
                message = f"{node.op} needs a Boolean, not {describe(term)}"
                raise self.error(f"{message}; put a comparison in brackets", arg)
            operands.append(self.truth(term, arg))
        if node.value is None:
            return _OPERATORS[node.op](*operands)
        (low, high), (join, step) = node.value, _BOUNDED[node.op]
        if not low <= high <= MAX_BOUND:
            raise Invalid(f"the bounds must be in order, and at most {MAX_BOUND}")
        formula = operands[0]
        for _ in range(low, high):
            formula = join(operands[0], step(formula))
        for _ in range(low):
            formula = step(formula)
        return formula

    def _on_trace(self, node: Node) -> Term:
        scopes = self._traces.scopes
        if node.value not in scopes:
            raise Invalid(f"there is no trace {node.value}; the traces are: {', '.join(scopes)}")
        outer = self.scope, self._trace
        self.scope, self._trace = scopes[node.value], node.value
        try:
            term = self.term(node.args[0])
        finally:
            self.scope, self._trace = outer
        if isinstance(term, Place):
            raise Invalid("expected a value, not an array or module; the trace goes last: v[2][A]")
        return term
