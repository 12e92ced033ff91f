"""The native engine: the back ends `auto`, `exp` and `sym`."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from hub.problem import System
    from hub_hypersmv._exp.enumeration import ExplicitSystem

__all__ = ["enumerate_system"]


def enumerate_system(system: System) -> ExplicitSystem:
    """The states that lie on a trace of `system`, numbered from 0.

    The result has `states` (each maps variables to indices), `initial`, `successors` (by state,
    never empty) and `accepting`. The traces are the paths that visit `accepting` infinitely often;
    it holds every state if the system has neither `fairness` nor `ltl`.
    """
    from hub_hypersmv._exp.enumeration import explicit_system

    return explicit_system(system)
