"""A question as BDDs, and the methods that take turns on it."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

from hub import logic
from hub.logic import Variable
from hub.plugin import Context
from hub.problem import Lasso
from hub_hypersmv._auto.cone import within_cone
from hub_hypersmv._auto.decomposition import in_parts
from hub_hypersmv._auto.following import run_on
from hub_hypersmv._auto.game import simulation_game
from hub_hypersmv._auto.question import Finding, Question, Search
from hub_hypersmv._auto.subsets import MACRO_NUMBERS, subset_construction
from hub_hypersmv._encoding import Encoding
from hub_hypersmv._machine import Machine, free_inputs

METHODS = ("subsets", "game")
_LEAST_WEIGHT = 1 / 64


class Symbolic:
    """Answers a question for any values of its frozen variables, in one BDD manager, so that a
    good variable order, and which method tends to win, carry over from one to the next."""

    def __init__(self, question: Question) -> None:
        self._question = question = question.with_monitors()
        self._number = Variable(question.fresh_trace("macro"), "#macro", MACRO_NUMBERS)
        self._encoding = Encoding(
            [variable for system in question.systems for variable in system.variables],
            [formula for system in question.systems for formula in system.formulas()],
            first=[self._number] if question.inner else [],
        )
        self._encoding.start_sifting()
        self._weights = dict.fromkeys(METHODS, 1.0)
        self._spent = dict.fromkeys(METHODS, 0.0)

    def answer(self, values: Mapping[Variable, int], methods: Sequence[str] = METHODS) -> Finding:
        question = self._question.given(values)
        read = set(logic.variables_of(question.inner.formulas() if question.inner else ()))
        unread = [variable for variable in free_inputs(question.outer) if variable not in read]
        outer = Machine.of(question.outer, self._encoding, unread)
        if question.inner is None:
            self._encoding.forget(keep_small=bool(values))
            # Going backwards needs no reachable states, of which there may be too many to count up.
            within = self._encoding.true if "backwards" in methods else None
            return question.completed(outer.lasso(within) or False)
        inner = Machine.of(question.inner, self._encoding, free_inputs(question.inner))
        self._encoding.forget(keep_small=bool(values))

        def confirm(lasso: Lasso) -> bool:
            assert question.inner is not None
            return run_on(question.inner, lasso, question.fresh_trace("position")) is None

        starts: dict[str, Callable[[], Search]] = {
            "subsets": lambda: subset_construction(outer, inner, self._number, confirm),
            "game": lambda: simulation_game(outer, inner),
        }
        return question.completed(self._in_turns({name: starts[name]() for name in methods}))

    def _in_turns(self, searches: dict[str, Search]) -> Finding:
        """Each gets time by a weight that follows its recent wins. Time counts across questions,
        so a method that keeps losing is often not even started."""
        spent = self._spent
        while searches:
            name = min(searches, key=spent.__getitem__)
            start = self._encoding.clock()
            try:
                next(searches[name])
            except StopIteration as end:
                finding: Finding = end.value
                if finding is not None:
                    self._reward(name)
                    return finding
                del searches[name]
            finally:
                spent[name] += (self._encoding.clock() - start) / self._weights[name]
        return None

    def _reward(self, winner: str) -> None:
        for name, weight in self._weights.items():
            self._weights[name] = (
                min(4 * weight, 1.0) if name == winner else max(weight / 4, _LEAST_WEIGHT)
            )


def all_at_once(context: Context, question: Question, *methods: str) -> Finding:
    def answer(part: Question) -> Finding:
        return Symbolic(part).answer({}, methods)

    return within_cone(question, lambda reduced: in_parts(reduced, answer))
