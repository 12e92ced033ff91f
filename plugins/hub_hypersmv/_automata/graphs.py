"""Algorithms on graphs whose nodes are 0, 1, 2 and so on. None of them recurses."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import Any, Generic, TypeVar

Key = TypeVar("Key", bound=Hashable)
Arc = tuple[int, int, Any]  # target, marks, and whatever the caller wants back


class Numbering(Generic[Key], dict[Key, int]):
    """Numbers keys as they are first looked up. A loop over `found` also meets those it adds."""

    def __init__(self, keys: Iterable[Key] = ()) -> None:
        self.found: list[Key] = []
        for key in keys:
            self[key]

    def __missing__(self, key: Key) -> int:
        number = self[key] = len(self.found)
        self.found.append(key)
        return number


def members(bits: int) -> Iterator[int]:
    """The positions of the set bits, lowest first."""
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest


def transposed(rows: Sequence[int], width: int) -> list[int]:
    """Bit `i` of entry `j` of the result is bit `j` of `rows[i]`."""
    if not rows or not width:
        return [0] * width
    digits = "".join([format(row, f"0{width}b") for row in reversed(rows)])
    return [int(digits[column::width], 2) for column in reversed(range(width))]


def components(successors: Sequence[Iterable[int]]) -> list[int]:
    """Each node's strongly connected component (Tarjan). No edge leads to a higher number."""
    count = len(successors)
    low = [0] * count  # 0 if unvisited; above `count` once the component is known
    component = [0] * count
    open_nodes: list[int] = []
    visited = finished = 0
    for root in range(count):
        if low[root]:
            continue
        low[root] = visited = visited + 1
        open_nodes.append(root)
        path = [(root, visited, iter(successors[root]))]
        while path:
            node, index, targets = path[-1]
            for target in targets:
                if not low[target]:
                    low[target] = visited = visited + 1
                    open_nodes.append(target)
                    path.append((target, visited, iter(successors[target])))
                    break
                if low[target] < low[node]:
                    low[node] = low[target]
            else:
                path.pop()
                if low[node] == index:
                    while low[node] == index:
                        member = open_nodes.pop()
                        low[member], component[member] = count + 1, finished
                    finished += 1
                elif low[node] < low[path[-1][0]]:
                    low[path[-1][0]] = low[node]
    return component


def leading_to(
    goals: Iterable[int], successors: Sequence[Iterable[int]], component: Sequence[int]
) -> list[bool]:
    """For each node, whether it reaches one of the components `goals`."""
    leading = set(goals)
    for node in sorted(range(len(component)), key=component.__getitem__):
        if not leading.isdisjoint(map(component.__getitem__, successors[node])):
            leading.add(component[node])
    return [number in leading for number in component]


def coarsest_partition(
    successors: Sequence[Iterable[int]], signature: Callable[[int, list[int]], Hashable]
) -> list[int]:
    """The fewest classes, numbered from 0, within which `signature(node, classes)` is equal.

    The signature may read the classes of the node's successors only. The largest part of a class
    keeps its number, so a node is looked at again only when a successor's class has halved.
    """
    sources: list[list[int]] = [[] for _ in successors]
    for node, targets in enumerate(successors):
        for target in targets:
            sources[target].append(node)
    classes = [0] * len(successors)
    content = [set(range(len(successors)))]
    stale = set(content[0])
    while stale:
        splits: dict[int, dict[Hashable, list[int]]] = {}
        for node in stale:
            splits.setdefault(classes[node], {}).setdefault(signature(node, classes), []).append(
                node
            )
        moved: list[int] = []
        for old, by_signature in splits.items():
            # A stale node has a successor in a new class, so it differs from all that are not.
            parts = sorted(by_signature.values(), key=len)
            if len(content[old]) - sum(map(len, parts)) < len(parts[-1]):
                parts[-1] = list(content[old] - stale)
            for part in filter(None, parts):
                content[old].difference_update(part)
                for node in part:
                    classes[node] = len(content)
                content.append(set(part))
                moved += part
        stale = {source for node in moved for source in sources[node]}
    return classes


def fair_components(arcs: Sequence[Sequence[Arc]], component: list[int], required: int) -> set[int]:
    """The components with a cycle that has all `required` marks."""
    seen: dict[int, int] = {}
    for own, row in zip(component, arcs, strict=True):
        for target, marks, _ in row:
            if component[target] == own:
                seen[own] = seen.get(own, 0) | marks
    return {number for number, marks in seen.items() if marks & required == required}


def marked_lasso(
    arcs: Sequence[Sequence[Arc]], required: int, forbidden: int = 0, start: int = 0
) -> tuple[list[Any], list[Any]] | None:
    """The payloads along a short path from `start` and along a cycle at its end, whose arcs have
    all `required` marks between them and no `forbidden` one. If there is such a cycle anywhere,
    `start` must reach one."""
    allowed = [[a for a in row if not a[1] & forbidden] for row in arcs] if forbidden else arcs
    component = components([[arc[0] for arc in row] for row in allowed])
    good = fair_components(allowed, component, required)
    if not good:
        return None
    stem = (
        []
        if component[start] in good
        else shortest_path(arcs, start, lambda arc: component[arc[0]] in good)
    )
    node = anchor = stem[-1][0] if stem else start
    inside = [
        [arc for arc in row if component[arc[0]] == own] if own == component[anchor] else []
        for own, row in zip(component, allowed, strict=True)
    ]
    cycle: list[Arc] = []
    missing = required

    def helps(arc: Arc) -> bool:
        return bool(arc[1] & missing) if missing else arc[0] == anchor

    while missing or node != anchor or not cycle:
        for arc in shortest_path(inside, node, helps):
            cycle.append(arc)
            node, missing = arc[0], missing & ~arc[1]
    return [arc[2] for arc in stem], [arc[2] for arc in cycle]


def shortest_path(
    arcs: Sequence[Sequence[Arc]], start: int, is_last: Callable[[Arc], bool]
) -> list[Arc]:
    """A shortest path that ends with a wanted arc. There must be one."""
    entered: dict[int, tuple[int, Arc]] = {}
    queue = deque([start])
    while True:
        node = queue.popleft()
        for arc in arcs[node]:
            if is_last(arc):
                path = [arc]
                while node != start:
                    node, arc = entered[node]
                    path.append(arc)
                return path[::-1]
            if arc[0] not in entered:
                entered[arc[0]] = (node, arc)
                queue.append(arc[0])
