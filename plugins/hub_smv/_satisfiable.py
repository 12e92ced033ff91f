"""A quick test of which formulas over one or two states can hold at all."""

from __future__ import annotations

import itertools
from collections.abc import Sequence

from pysat.solvers import Solver

from hub import logic
from hub.logic import Expr, Variable
from hub_smv import _bits as bits

_MAX_CONFLICTS = 20_000  # for one formula


def possible(formulas: Sequence[Expr]) -> set[Expr]:
    """Those of the formulas that were not shown to be unsatisfiable."""
    with Solver(name="glucose4") as solver:
        encoder = _Encoder(solver)
        found = set()
        for formula in dict.fromkeys(formulas):
            literal = encoder.literal(formula, 0)
            solver.conf_budget(_MAX_CONFLICTS)
            if solver.solve_limited([literal]) is not False:
                found.add(formula)
        return found


class _Encoder:
    """Tseitin's encoding, with each variable in binary."""

    def __init__(self, solver: Solver) -> None:
        self._add = solver.add_clause
        self._fresh = itertools.count(2)
        self._literals = [{logic.TRUE: 1, logic.FALSE: -1} for _ in range(2)]
        self._rows: dict[tuple[Variable, int], list[int]] = {}
        self._add([1])

    def literal(self, root: Expr, step: int) -> int:
        literals = self._literals[step]
        for node in logic.walk([root], literals):
            if node in literals:
                continue
            args = [literals[arg] for arg in node.args]
            if node.op is logic.NOT:
                literal = -args[0]
            elif node.op is logic.AND:
                literal = self._all(args)
            elif node.op is logic.OR:
                literal = -self._all([-arg for arg in args])
            elif node.op is logic.IFF:
                a, b = args
                literal = self._all([-self._all([a, -b]), -self._all([-a, b])])
            elif node.op is logic.NEXT:
                literal = self.literal(node.args[0], 1)
            elif node.op is logic.BIT:
                literal = self._row(node.variable, step)[node.index]
            else:
                row = self._row(node.variable, step)
                literal = self._all([b if node.index >> i & 1 else -b for i, b in enumerate(row)])
            literals[node] = literal
        return literals[root]

    def _all(self, literals: list[int]) -> int:
        gate = next(self._fresh)
        self._add([gate, *(-literal for literal in literals)])
        for literal in literals:
            self._add([-gate, literal])
        return gate

    def _row(self, variable: Variable, step: int) -> list[int]:
        key = (variable, 0 if variable.kind == "frozen" else step)
        if key not in self._rows:
            self._rows[key] = [next(self._fresh) for _ in range(variable.width)]
            index = tuple(logic.bit(variable, i) for i in range(variable.width))
            beyond = bits.less(bits.of(variable.size - 1, variable.width), index)
            self._add([-self.literal(beyond, step)])
        return self._rows[key]
