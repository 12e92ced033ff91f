"""The graph of a relational witness, laid out once for all steps and traces, so that it stays still.

Numbers, strings and the members of enumerations are written inside boxes instead of being boxes.
A tuple is an edge from its first box to its last, or a line in its only box; one with no box at all
is a line in the trace's own box.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from hub_report._declarations import Declarations, is_integer, is_literal
from hub_report._layout import arrange
from hub_report._story import Tuple
from hub_report._text import columns

_CHARACTER, _LINE, _HEAD = 7.3, 16, 24  # pixels; the page's style sheet and script use the same
_MOST_LINES, _MOST_COLUMNS = 8, 44  # of one relation in one box; the tables show the rest
_MOST_BOXES = 400
_MOST_CELLS = 2500
_OWN_BOX = 0


@dataclass(frozen=True)
class Relation:
    """`states` are the sets of positions in `tuples` that it holds at some step of some trace."""

    name: str
    tuples: Sequence[Tuple]
    states: Collection[tuple[int, ...]]


class Mark(NamedTuple):
    on: str | None  # the atom that has to be chosen in the projection
    start: int
    end: int | None  # None for a line inside the box `start`
    text: str


def diagrams(
    relations: Mapping[int, Relation], declared: Declarations, traces: Sequence[str]
) -> list[dict[str, Any]]:
    """Without projection, then projected over each signature in turn."""
    families = declared.families()
    tuples = [row for relation in relations.values() for row in relation.tuples]
    used = {atom: None for row in tuples for atom in row}
    owners = {row[0] for row in tuples if len(row) > 1}
    values = {atom for atom in used if is_literal(atom)}
    for atoms in families.values():
        if owners.isdisjoint(atoms) and any("one" in declared.flags(atom) for atom in atoms):
            values.update(atoms)
    public = [atoms for name, atoms in families.items() if not declared.is_private(name)]
    boxes = {atom: None for atoms in [*public, used] for atom in atoms if atom not in values}
    projections = {name: atoms for name, atoms in families.items() if used.keys() & set(atoms)}
    return [
        {
            "sig": sig,
            "atoms": atoms,
            **_drawing(relations, [box for box in boxes if box not in atoms], set(atoms), traces),
        }
        for sig, atoms in [(None, []), *projections.items()]
    ]


def _drawing(
    relations: Mapping[int, Relation], atoms: list[str], projected: set[str], traces: Sequence[str]
) -> dict[str, Any]:
    if len(atoms) > _MOST_BOXES:
        return {"boxes": None}
    numbers = {atom: number for number, atom in enumerate(atoms, 1)}
    marks = {
        key: [_mark(row, numbers, projected) for row in relation.tuples]
        for key, relation in relations.items()
    }
    slots: list[dict[int, tuple[int, int]]] = [{} for _ in range(len(atoms) + 1)]
    lines = [0] * len(slots)
    widths = [max(map(columns, traces), default=6), *map(columns, atoms)]
    for key, relation in relations.items():
        for box, count in _room(relation, marks[key]).items():
            slots[box][key] = lines[box], count
            lines[box] += count
        for mark in filter(None, marks[key]):
            if mark.end is None:
                length = columns(relation.name) + columns(mark.text) + 2 * bool(mark.text)
                widths[mark.start] = max(widths[mark.start], min(_MOST_COLUMNS, length) + 3)
    sizes = [
        (round(_CHARACTER * width) + 18, _HEAD + _LINE * count + 6 * bool(count))
        for width, count in zip(widths, lines, strict=True)
    ]
    if not lines[_OWN_BOX]:
        sizes[_OWN_BOX] = 0, 0
    edges = [(m.start, m.end) for each in marks.values() for m in each if m and m.end is not None]
    corners, size = arrange(sizes, edges, [_OWN_BOX])
    boxes = [
        {"name": name, "frame": [*corner, *extent], "slots": slot}
        for name, corner, extent, slot in zip([None, *atoms], corners, sizes, slots, strict=True)
    ]
    return {"boxes": boxes, "marks": marks, "size": size}


def _mark(row: Tuple, numbers: Mapping[str, int], projected: set[str]) -> Mark | None:
    chosen = projected.intersection(row)
    if len(chosen) > 1:
        return None
    on = next(iter(chosen), None)
    rest = [atom for atom in row if atom != on]
    ends = [position for position, atom in enumerate(rest) if atom in numbers]
    if not ends:
        return Mark(on, _OWN_BOX, None, "→".join(rest))
    first, last = ends[0], ends[-1]
    start, end = numbers[rest[first]], numbers[rest[last]] if last != first else None
    # The boxes at the ends go without saying, unless something stands before the first.
    words = [*rest[:first], *"·" * bool(first), *rest[first + 1 : last], *rest[last + 1 :]]
    return Mark(on, start, end, "→".join(words))


def _room(relation: Relation, marks: Sequence[Mark | None]) -> dict[int, int]:
    """The most lines that the relation ever needs in each box."""
    room: dict[int, int] = {}
    for state in relation.states:
        present = filter(None, (marks[position] for position in state))
        counts = Counter((mark.start, mark.on) for mark in present if mark.end is None)
        for (box, on), count in counts.items():
            needed = count + (counts[box, None] if on else 0)
            room[box] = min(_MOST_LINES, max(room.get(box, 0), needed))
    return room


def grids(relations: Mapping[int, Relation], declared: Declarations) -> list[dict[str, Any]]:
    """Binary relations between ordered signatures or numbers, as cells on shared axes."""
    axes = {
        name: declared.atoms(name) for name in declared.sigs if "ordered" in declared.flags(name)
    }
    pairs = {k: r for k, r in relations.items() if {len(row) for row in r.tuples} == {2}}
    numbers = [int(a) for r in pairs.values() for row in r.tuples for a in row if is_integer(a)]
    if numbers and max(numbers) - min(numbers) < _MOST_CELLS:
        axes["Int"] = [str(number) for number in range(min(numbers), max(numbers) + 1)]
    found: dict[tuple[str, str], list[int]] = {}
    for key, relation in pairs.items():
        x, y = (
            next((name for name, axis in axes.items() if set(column) <= set(axis)), None)
            for column in zip(*relation.tuples, strict=True)
        )
        if x and y and len(axes[x]) * len(axes[y]) <= _MOST_CELLS:
            found.setdefault((x, y), []).append(key)
    return [{"x": axes[x], "y": axes[y], "relations": keys} for (x, y), keys in found.items()]
