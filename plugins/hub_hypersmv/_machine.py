"""A system as BDDs: images, reachable and fair states (Emerson and Lei, 1986), and lassos."""

from __future__ import annotations

import functools
import operator
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from functools import cached_property

from hub.logic import Variable
from hub.problem import Lasso, System
from hub_hypersmv._bdd import Node
from hub_hypersmv._encoding import Encoding
from hub_hypersmv._relation import Relation


class Machine:
    """`init` and the targets of `steps` satisfy the invariants; other states may not.

    Constraints may mention variables that are not the machine's own: it then reads them.
    """

    def __init__(
        self,
        encoding: Encoding,
        variables: Sequence[Variable],
        init: Node,
        steps: Iterable[Node],
        fairness: Iterable[Node],
    ) -> None:
        self.encoding = encoding
        self.variables = tuple(variables)
        self.moving = [variable for variable in variables if variable.kind != "frozen"]
        self.init = init
        self.relation = Relation(encoding.manager, steps)
        self.fairness = [goal for goal in dict.fromkeys(fairness) if goal != encoding.true]

    @staticmethod
    def of(system: System, encoding: Encoding) -> Machine:
        """For a system without `ltl`; see `_tableau.without_ltl`."""
        assert not system.ltl
        invariants = [*map(encoding.domain, system.variables), *map(encoding.bdd, system.invar)]
        init = encoding.conjoin([*map(encoding.bdd, system.init), *invariants])
        steps = [*map(encoding.bdd, system.trans), *map(encoding.to_next, invariants)]
        return Machine(encoding, system.variables, init, steps, map(encoding.bdd, system.fairness))

    def times(self, other: Machine) -> Machine:
        return Machine(
            self.encoding,
            self.variables + other.variables,
            self.init & other.init,
            self.relation.clusters + other.relation.clusters,
            self.fairness + other.fairness,
        )

    @cached_property
    def _forward(self) -> Callable[[Node], Node]:
        return self.relation.product(self.encoding.current_bits(self.moving))

    @cached_property
    def _backward(self) -> Callable[[Node], Node]:
        return self.relation.product(self.encoding.next_bits(self.moving))

    def image(self, states: Node) -> Node:
        return self.encoding.to_current(self._forward(states))

    def preimage(self, states: Node) -> Node:
        return self._backward(self.encoding.to_next(states))

    def layers(self, start: Node, within: Node) -> Iterator[Node]:
        """The states first reached after 0, 1, 2... steps."""
        unseen, layer = within, start & within
        while layer != self.encoding.false:
            yield layer
            unseen &= ~layer
            layer = self.image(layer) & unseen

    def exploring(self, within: Node, start: Node | None = None) -> Generator[None, None, Node]:
        """The states reached from `start` (default: `init`), yielding after each step."""
        reached = self.encoding.false
        for layer in self.layers(self.init if start is None else start, within):
            reached |= layer
            yield
        return reached

    @cached_property
    def reachable(self) -> Node:
        return functools.reduce(operator.or_, self.layers(self.init, self.encoding.true), self.encoding.false)

    def leading_to(self, goal: Node, within: Node) -> Node:
        """The states from which a path inside `within` reaches `goal`, in zero or more steps."""
        found = fresh = goal & within
        while fresh != self.encoding.false and found != within:
            fresh = self.preimage(fresh) & within & ~found
            found |= fresh
        return found

    def goals(self, within: Node, fairness: Iterable[Node] | None = None) -> list[Node]:
        """The fairness conditions, at least one; those that stay true once met are merged."""
        lasting, recurring = self.encoding.true, []
        for goal in self.fairness if fairness is None else fairness:
            if self._lasts(goal, within):
                lasting &= goal
            else:
                recurring.append(goal)
        return [goal & lasting for goal in recurring] or [lasting]

    def _lasts(self, goal: Node, within: Node) -> bool:
        return bool(self.image(goal & within) & within & ~goal == self.encoding.false)

    def fair_core(self, within: Node) -> Node:
        """A set inside `within` that holds all its fair cycles, and from each of whose states a
        fair path starts that stays in the set."""
        goals = self.goals(within)
        core = within
        if len(goals) == 1 and self._lasts(goals[0], within):
            core &= goals[0]
        while True:
            before = core
            for goal in goals:
                core = self.leading_to(goal, core)
            while (trimmed := core & self.preimage(core)) != core:
                core = trimmed
            if core == before:
                return core

    @cached_property
    def live(self) -> Node:
        """The reachable states from which a fair path starts."""
        return self.leading_to(self.fair_core(self.reachable), self.reachable)

    def lasso(self, within: Node | None = None) -> Lasso | None:
        """A fair trace inside `within` (default: anywhere), if there is one."""
        within = self.reachable if within is None else within
        core = self.fair_core(within)
        stem = self.path(self.init, core, within) if core != self.encoding.false else None
        if stem is None:
            return None
        goals = self.goals(core)
        while True:
            loop = len(stem) - 1
            for goal in goals:
                if all(state & goal == self.encoding.false for state in stem[loop:]):
                    stem += self._onward(stem[-1], goal & core, core)
            back = self.path(self.image(stem[-1]), stem[loop], core)
            if back is not None:
                states = (self.encoding.pick(state, self.variables) for state in stem + back[:-1])
                return Lasso(tuple(states), loop)
            if len(stem) - 1 == loop:  # No way back: go on, down the order of components.
                stem += self._onward(stem[-1], core, core)

    def _onward(self, state: Node, goal: Node, within: Node) -> list[Node]:
        path = self.path(self.image(state), goal, within)
        assert path is not None, "every state of a fair core leads to every goal"
        return path

    def path(self, start: Node, goal: Node, within: Node) -> list[Node] | None:
        """A shortest path, as single states."""
        layers = []
        for layer in self.layers(start, within):
            if layer & goal != self.encoding.false:
                path = [self._single(layer & goal)]
                for earlier in reversed(layers):
                    path.append(self._single(earlier & self.preimage(path[-1])))
                return path[::-1]
            layers.append(layer)
        return None

    def _single(self, states: Node) -> Node:
        return self.encoding.cube(self.encoding.pick(states, self.variables))
