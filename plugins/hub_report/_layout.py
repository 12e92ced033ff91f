"""Places for boxes, in layers along their edges. No two boxes overlap."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence

_GAP, _LAYER_GAP, _LOOSE_GAP, _MARGIN = 56, 46, 18, 20
_SPARE_HEIGHT = 80  # shared among the gaps between layers, for the labels of edges
_MOST_EDGES = 400  # beyond, no order of boxes makes the picture readable, and layering takes long

Size = tuple[int, int]


def arrange(
    sizes: Sequence[Size], edges: Iterable[tuple[int, int]], first: Sequence[int] = ()
) -> tuple[list[tuple[int, int]], Size]:
    """Each box's top left corner, and the size of the whole. `first` boxes stand at the top."""
    layers = _layers(edges)
    placed = {box for layer in layers for box in layer}
    top = [box for box in first if box not in placed]
    loose = [box for box in range(len(sizes)) if box not in placed and box not in top]
    area = sum((width + _GAP) * (height + _LAYER_GAP) for width, height in sizes)
    room = max(620, int(1.3 * math.sqrt(area)))
    rows = [(row, _LOOSE_GAP, _LOOSE_GAP) for row in _rows(top, sizes, room, _LOOSE_GAP)]
    layered = [row for layer in layers for row in _rows(layer, sizes, room, _GAP)]
    between = _LAYER_GAP + _SPARE_HEIGHT // max(1, len(layered) - 1)
    rows += [(row, _GAP, _LOOSE_GAP if row is layered[-1] else between) for row in layered]
    rows += [(row, _LOOSE_GAP, _LOOSE_GAP) for row in _rows(loose, sizes, room, _LOOSE_GAP)]
    widths = [sum(sizes[box][0] + gap for box in row) - gap for row, gap, _ in rows]
    whole = max(widths, default=0) + 2 * _MARGIN
    corners = [(0, 0)] * len(sizes)
    y = _LOOSE_GAP
    for (row, gap, below), width in zip(rows, widths, strict=True):
        x = (whole - width) // 2
        for box in row:
            corners[box] = x, y
            x += sizes[box][0] + gap
        y += max(sizes[box][1] for box in row) + below
    return corners, (whole, y)


def _rows(boxes: Sequence[int], sizes: Sequence[Size], room: int, gap: int) -> Iterator[list[int]]:
    row: list[int] = []
    for box in boxes:
        if row and sum(sizes[each][0] + gap for each in row) + sizes[box][0] > room:
            yield row
            row = []
        row.append(box)
    if row:
        yield row


def _layers(edges: Iterable[tuple[int, int]]) -> list[list[int]]:
    """Sugiyama's method, with the components side by side."""
    simple: dict[frozenset[int], tuple[int, int]] = {}
    for edge in edges:
        if edge[0] != edge[1]:
            simple.setdefault(frozenset(edge), edge)
    if not simple or len(simple) > _MOST_EDGES:
        return [sorted({box for pair in simple for box in pair})]
    try:
        from fast_sugiyama import from_edges
    except ImportError:  # it is an extra, since it has no wheels for older systems
        return _plain_layers(list(simple.values()))
    layers: dict[int, list[int]] = {}
    components = [places for places, *_ in from_edges(simple.values(), dummy_vertices=False)]
    for places in sorted(components, key=lambda places: min(int(box) for box, _ in places)):
        heights = sorted({y for _, (_, y) in places}, reverse=True)
        for box, (_, y) in sorted(places, key=lambda place: place[1][0]):
            layers.setdefault(heights.index(y), []).append(int(box))
    return [layers[depth] for depth in sorted(layers)]


def _plain_layers(edges: Sequence[tuple[int, int]]) -> list[list[int]]:
    """Each box below those that point to it, as far as cycles allow, and near its neighbours."""
    above: dict[int, set[int]] = {box: set() for edge in sorted(edges) for box in edge}
    neighbours: dict[int, list[int]] = {box: [] for box in above}
    for start, end in edges:
        above[end].add(start)
        neighbours[start].append(end)
        neighbours[end].append(start)
    layers: list[list[int]] = []
    while above:
        layer = [box for box in above if not above[box]] or [
            min(above, key=lambda b: len(above[b]))
        ]
        layers.append(layer)
        above = {box: rest.difference(layer) for box, rest in above.items() if box not in layer}
    place = {box: n - len(layer) / 2 for layer in layers for n, box in enumerate(layer)}
    for layer in [*layers[1:], *reversed(layers[:-1]), *layers[1:]]:
        layer.sort(
            key=lambda box: sum(map(place.__getitem__, neighbours[box])) / len(neighbours[box])
        )
        place.update({box: n - len(layer) / 2 for n, box in enumerate(layer)})
    return layers
