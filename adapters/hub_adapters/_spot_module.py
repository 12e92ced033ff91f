"""Spot's Python module. It runs in the command's own process, under the same limits."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator, Sequence
from typing import Any

import spot
from spot import buddy

from hub.automaton import Word
from hub.plugin import Context
from hub.source import BackendError


@contextlib.contextmanager
def _running(context: Context) -> Iterator[None]:
    try:
        with context.phase("running spot"):
            yield
    except (RuntimeError, SyntaxError, ValueError) as error:
        raise BackendError(f"spot failed: {str(error)[-1000:]}") from None


def _parsed(text: str) -> Any:
    automaton = spot.automaton(text)
    automaton.merge_edges()
    automaton.purge_unreachable_states()
    return automaton


def included(
    left: str, right: str, forq: bool, propositions: Sequence[str], context: Context
) -> tuple[bool, Word | None]:
    with _running(context):
        a, b = _parsed(left), _parsed(right)
        word = spot.difference_word_forq(a, b) if forq else a.intersecting_word(spot.complement(b))
        if word is None:
            return True, None
        variables = [buddy.bdd_ithvar(a.register_ap(name)) for name in propositions]

        def letter(guard: Any) -> int:
            """Any valuation that the guard allows."""
            chosen = 0
            for position, variable in enumerate(variables):
                if (narrowed := guard - variable) == buddy.bddfalse:
                    chosen |= 1 << position
                else:
                    guard = narrowed
            return chosen

        return False, Word(tuple(map(letter, word.prefix)), tuple(map(letter, word.cycle)))


def complement(automaton: str, context: Context) -> str:
    with _running(context):
        result = spot.complement(_parsed(automaton)).postprocess("Buchi", "SBAcc", "Low")
        return str(result.to_str("hoa"))


def translate(formula: str, context: Context) -> str:
    with _running(context):
        return str(spot.translate(formula, "Buchi", "SBAcc", "Medium").to_str("hoa"))
