import itertools
import random

from hub import logic
from hub.automaton import Automaton, Edge, Word
from hub.logic import Variable
from hub.problem import Lasso, System
from hub.replay import trace_fault
from hub_hypersmv import enumerate_system
from support.problems import random_system


def test_dead_ends_are_left_out():
    x = Variable("A", "x", range(4))
    steps = [(0, 1), (0, 2), (1, 1), (2, 3)]
    trans = logic.any_of(
        logic.and_(logic.is_(x, a), logic.next_(logic.is_(x, b))) for a, b in steps
    )
    system = System(("A",), (x,), init=(logic.is_(x, 0),), trans=(trans,))
    assert enumerate_system(system) == ([{x: 0}, {x: 1}], [0], [[1], [1]], {0, 1})


def test_a_system_without_variables_has_one_trace():
    assert enumerate_system(System(("A",), ())) == ([{}], [0], [[0]], {0})


def test_accepts_exactly_the_traces():
    rng = random.Random(0)
    for _ in range(40):
        system = random_system(rng, "A")
        indices = itertools.product(*(range(v.size) for v in system.variables))
        states = [dict(zip(system.variables, each, strict=True)) for each in indices]
        explicit = enumerate_system(system)
        assert all(explicit.successors)
        letters = [states.index(state) for state in explicit.states]
        edges = tuple(
            tuple(Edge(letter, 7 ^ letter, target) for target in targets)
            for letter, targets in zip(letters, explicit.successors, strict=True)
        )
        automaton = Automaton(("a", "b", "c"), tuple(explicit.initial), edges, explicit.accepting)
        for path in itertools.product(range(len(states)), repeat=3):
            is_trace = trace_fault(system, Lasso(tuple(states[i] for i in path), 1)) is None
            assert automaton.accepts(Word(path[:1], path[1:])) == is_trace
