"""Quotients a graph by what an automaton can see of it, and traces words back to real states.

The quotient has the same sequences of labels as the graph.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any

from hub.automaton import Word
from hub_hypersmv._automata.buchi import Buchi
from hub_hypersmv._automata.graphs import Numbering, coarsest_partition, marked_lasso
from hub_hypersmv._exp.graph import Graph


@dataclass(frozen=True)
class Labels:
    """Numbers the valuations of the bits in `mask`; those that look alike share a number."""

    mask: int
    number: dict[int, int]
    examples: list[int]  # by number: a valuation
    looks: list[Any]  # by number: what its valuations have in common

    @staticmethod
    def of(mask: int, valuations: Sequence[int], looks: Sequence[Hashable]) -> Labels:
        distinct: Numbering[Hashable] = Numbering()
        number = {v: distinct[look] for v, look in zip(valuations, looks, strict=True)}
        examples = {label: valuation for valuation, label in number.items()}
        return Labels(mask, number, list(examples.values()), distinct.found)

    def __call__(self, valuation: int) -> int:
        return self.number[valuation & self.mask]


def quotient(graph: Graph, labels: Labels) -> Graph:
    """The smallest bisimilar graph, whose valuations are the labels' examples."""
    count, number, mask = len(graph.arcs), labels.number, labels.mask
    kinds: Numbering[tuple[int, int]] = Numbering()
    rows = [
        {(target, kinds[marks, number[value & mask]] * count) for target, marks, value in row}
        for row in graph.arcs
    ]

    def signature(node: int, classes: list[int]) -> frozenset[int]:
        return frozenset([kind + classes[target] for target, kind in rows[node]])

    classes = coarsest_partition(graph.successors(), signature)
    member = {own: node for node, own in enumerate(classes)}
    nodes = Numbering([classes[0]])
    arcs = []
    for own in nodes.found:
        row = []
        for packed in sorted(signature(member[own], classes)):
            marks, label = kinds.found[packed // count]
            row.append((nodes[packed % count], marks, labels.examples[label]))
        arcs.append(row)
    return Graph(arcs, graph.sets)


def as_automaton(graph: Graph, labels: Labels) -> Buchi[int]:
    """Accepts the sequences of labels along the graph's traces."""
    letter = {valuation: 1 << label for valuation, label in labels.number.items()}
    return Buchi.explore(
        0,
        lambda node: ((t, marks, letter[v & labels.mask]) for t, marks, v in graph.arcs[node]),
        (1 << len(labels.examples)) - 1,
        graph.sets,
    )


def trace_reading(graph: Graph, labels: Labels, word: Word) -> Word:
    """The valuations of a trace of `graph` that has the labels `word`. There must be one."""
    letters = word.prefix + word.cycle
    following = [*range(1, len(letters)), len(word.prefix)]
    nodes = Numbering([(0, 0)])
    arcs = [
        [
            (nodes[target, following[position]], marks, valuation)
            for target, marks, valuation in graph.arcs[node]
            if labels(valuation) == letters[position]
        ]
        for node, position in nodes.found
    ]
    lasso = marked_lasso(arcs, (1 << graph.sets) - 1)
    assert lasso is not None, "a quotient has no word that its graph lacks"
    return Word(tuple(lasso[0]), tuple(lasso[1]))
