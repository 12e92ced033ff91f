"""What QCIR and QDIMACS have in common."""

from __future__ import annotations

import itertools
from collections.abc import Iterable

from hub.qbf import Block, Qbf


def alternating(blocks: Iterable[Block]) -> tuple[Block, ...]:
    """The same prefix with no empty block, and no two neighbours of one kind."""
    groups = itertools.groupby((b for b in blocks if b.variables), lambda b: b.quantifier)
    return tuple(
        Block(kind, tuple(v for b in group for v in b.variables)) for kind, group in groups
    )


def highest_number(qbf: Qbf) -> int:
    variables = (variable for block in qbf.blocks for variable in block.variables)
    return max(itertools.chain(variables, (gate.name for gate in qbf.gates)), default=0)
