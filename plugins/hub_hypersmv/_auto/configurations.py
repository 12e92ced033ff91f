"""Splitting a question on its frozen outer variables, into independent tasks."""

from __future__ import annotations

from collections.abc import Iterator

from hub.logic import Variable
from hub.problem import System
from hub_hypersmv._sat import Encoder, Solver, index_pattern

Configuration = dict[Variable, int]


def splitting_variables(system: System) -> list[Variable]:
    return [variable for variable in system.variables if variable.kind == "frozen"]


def configurations(system: System) -> Iterator[Configuration]:
    """The values of the frozen variables that some first state allows, always in one order."""
    solver = Solver()
    frame = solver.frame(system.variables)
    Encoder(solver, frame).require([*system.init, *system.invar])
    frozen = {variable: frame[variable] for variable in splitting_variables(system)}
    while solver.solve():
        values = solver.state(frozen)
        yield values
        pattern = (index_pattern(frozen[v][: v.width], index) for v, index in values.items())
        solver.add([-literal for literals in pattern for literal in literals])
