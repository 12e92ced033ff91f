"""Solves a QBF by building its circuit as a BDD and removing the blocks from the inside out."""

from __future__ import annotations

from functools import reduce
from operator import and_, or_
from typing import Any

from oxidd.bcdd import BCDDManager
from oxidd.util import DDMemoryError

from hub.plugin import Context
from hub.qbf import Qbf, QbfAnswer


def solve(qbf: Qbf, context: Context) -> QbfAnswer:
    try:
        return _solve(qbf, BCDDManager(context.options["bdd_nodes"], 1 << 18, 1), context)
    except DDMemoryError:
        return QbfAnswer(None, reason="the BDD outgrew --bdd-nodes")


def _solve(qbf: Qbf, manager: Any, context: Context) -> QbfAnswer:
    # Variables that the gates first read together become neighbours in the order.
    quantified = [variable for block in qbf.blocks for variable in block.variables]
    read = [abs(literal) for gate in qbf.gates for literal in gate.inputs]
    gates = {gate.name for gate in qbf.gates}
    order = [name for name in dict.fromkeys(read + quantified) if name not in gates]
    level = dict(zip(order, manager.add_vars(len(order)), strict=True))
    nodes = {variable: manager.var(level[variable]) for variable in order}

    def node(literal: int) -> Any:
        return nodes[literal] if literal > 0 else ~nodes[-literal]

    with context.phase("build the BDD"):
        for gate in qbf.gates:
            join, unit = (and_, manager.true()) if gate.op == "and" else (or_, manager.false())
            nodes[gate.name] = reduce(join, map(node, gate.inputs), unit)
    matrix = node(qbf.output)
    if not qbf.blocks:
        return QbfAnswer(matrix.valid())
    outer, *inner = qbf.blocks
    for block in reversed(inner):
        cube = reduce(and_, map(node, block.variables), manager.true())
        matrix = matrix.exists(cube) if block.quantifier == "exists" else matrix.forall(cube)
    existential = outer.quantifier == "exists"
    move = (matrix if existential else ~matrix).pick_cube()
    if move is None:
        return QbfAnswer(not existential)
    return QbfAnswer(existential, {v: bool(move[level[v]]) for v in outer.variables})
