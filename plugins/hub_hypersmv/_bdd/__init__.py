"""Binary decision diagrams behind one thin interface: CUDD where `dd` ships it, else OxiDD.

Nodes support `&`, `|`, `~`, `==` and hashing. BDD variables are called bits, and are numbered in
the order of their creation. `HUB_BDD=cudd` or `oxidd` chooses the package.
"""

from __future__ import annotations

import importlib
import importlib.util
import os
from collections.abc import Iterable, Iterator, Mapping
from importlib.machinery import EXTENSION_SUFFIXES
from typing import Any, Protocol

from hub.source import Unavailable

Node = Any
Bits = Any  # a set of bits, prepared by `Manager.bits`
Renaming = Any  # prepared by `Manager.renaming`


class Manager(Protocol):
    true: Node
    false: Node

    def add_bits(self, count: int) -> range:
        """New bits below all others; reordering keeps them together."""

    def bit(self, number: int) -> Node: ...
    def bits(self, numbers: Iterable[int]) -> Bits: ...
    def renaming(self, pairs: Mapping[int, int]) -> Renaming: ...
    def cube(self, values: Mapping[int, bool]) -> Node: ...
    def ite(self, condition: Node, then: Node, otherwise: Node) -> Node: ...
    def xor(self, a: Node, b: Node) -> Node: ...
    def exists(self, node: Node, bits: Bits) -> Node: ...
    def and_exists(self, a: Node, b: Node, bits: Bits) -> Node: ...
    def rename(self, node: Node, renaming: Renaming) -> Node: ...
    def support(self, node: Node) -> set[int]: ...
    def size(self, node: Node) -> int: ...

    def cofactor(self, node: Node, values: Mapping[int, bool]) -> Node:
        """The node with some bits fixed."""

    def simplify(self, node: Node, care: Node) -> Node:
        """A node that agrees with `node` within `care`, and is often smaller."""

    def branch(self, node: Node) -> tuple[int, Node, Node]:
        """The top bit of a node that is not constant, and the cofactors for false and true."""

    def live_nodes(self) -> int: ...

    def reorder(self) -> None:
        """Sift now, if the package can."""


def _package() -> str:
    chosen = os.environ.get("HUB_BDD", "").lower()
    dd = importlib.util.find_spec("dd")
    folders = dd.submodule_search_locations or () if dd else ()
    usable = {
        "cudd": any(
            os.path.exists(os.path.join(folder, "cudd" + suffix))
            for folder in folders
            for suffix in EXTENSION_SUFFIXES
        ),
        "oxidd": importlib.util.find_spec("oxidd") is not None,
    }
    for name in [chosen] if chosen else usable:
        if usable.get(name):
            return name
    what = f"HUB_BDD names {chosen!r}, which is not" if chosen else "neither CUDD nor OxiDD is"
    raise Unavailable(f"{what} an installed BDD package; run: pip install oxidd")


def describe(context: object = None) -> str:
    return {"cudd": "BDDs by CUDD", "oxidd": "BDDs by OxiDD"}[_package()]


def load() -> Any:
    """Import the package, so that forked workers need not."""
    return importlib.import_module(f"{__name__}.{_package()}")


def new_manager(small: bool = False) -> Manager:
    """A `small` one is quicker to make, and slower on large diagrams."""
    manager: Manager = load().Manager(small)
    return manager


def pick(manager: Manager, node: Node) -> dict[int, bool]:
    """One path to true, through false branches where there is a choice."""
    values = {}
    while node != manager.true:
        bit, low, high = manager.branch(node)
        values[bit] = low == manager.false
        node = high if values[bit] else low
    return values


def paths(manager: Manager, node: Node) -> Iterator[dict[int, bool]]:
    """Disjoint partial assignments that together make up the node."""
    stack: list[tuple[Node, dict[int, bool]]] = [(node, {})] if node != manager.false else []
    while stack:
        node, values = stack.pop()
        while node != manager.true:
            bit, low, high = manager.branch(node)
            if low != manager.false and high != manager.false:
                stack.append((high, {**values, bit: True}))
            values[bit] = low == manager.false
            node = high if values[bit] else low
        yield values
