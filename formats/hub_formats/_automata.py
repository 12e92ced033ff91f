"""The form in which every external program reads an automaton correctly."""

from __future__ import annotations

from hub.automaton import Automaton, Edge


def normalised(automaton: Automaton) -> Automaton:
    """The same language from the one initial state 0, with no unreachable state or false guard."""
    edges = list(automaton.edges)
    initial = list(dict.fromkeys(automaton.initial))
    if len(initial) != 1:
        edges.append(tuple(edge for state in initial for edge in edges[state]))
        initial = [len(edges) - 1]
    number = {initial[0]: 0}
    order, rows = initial, []
    for state in order:  # grows as it is read
        row = []
        for positive, negative, target in dict.fromkeys(edges[state]):
            if not positive & negative:
                if target not in number:
                    number[target] = len(order)
                    order.append(target)
                row.append(Edge(positive, negative, number[target]))
        rows.append(tuple(row))
    accepting = frozenset(number[state] for state in automaton.accepting if state in number)
    return Automaton(automaton.propositions, (0,), tuple(rows), accepting)
