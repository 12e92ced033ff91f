"""Quantified Boolean formulas as prenex circuits."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

from hub.problem import Quantifier


class Block(NamedTuple):
    quantifier: Quantifier
    variables: tuple[int, ...]


class Gate(NamedTuple):
    """With no inputs, `and` is true and `or` is false."""

    name: int
    op: Literal["and", "or"]
    inputs: tuple[int, ...]


@dataclass(frozen=True)
class Qbf:
    """Variables and gates are distinct positive numbers, and a minus sign negates.

    Every variable is in one block, and every gate stands after the gates that it reads.
    """

    blocks: tuple[Block, ...]
    gates: tuple[Gate, ...]
    output: int


@dataclass(frozen=True)
class QbfAnswer:
    """`truth` is None, with a `reason`, where the solver gave up.

    If the outermost block wins (a true `exists`, a false `forall`), `assignment` is a winning
    move; a variable that it leaves out may take either value.
    """

    truth: bool | None
    assignment: Mapping[int, bool] | None = None
    reason: str | None = None
