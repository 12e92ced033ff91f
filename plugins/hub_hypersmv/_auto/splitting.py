"""Working through a question's configurations, on the cores or on a cluster."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator

from hub.plugin import Context
from hub_hypersmv._auto.cone import within_cone
from hub_hypersmv._auto.configurations import Configuration, configurations
from hub_hypersmv._auto.question import Finding, Question, first_witness
from hub_hypersmv._auto.symbolic import Symbolic
from hub_hypersmv._auto.symmetry import symmetries

_WAVE = 3000  # so many configurations are listed at a time


def share_of_configurations(context: Context, question: Question, part: int, parts: int) -> Finding:
    def answer(reduced: Question) -> Finding:
        symbolic = Symbolic(reduced)
        return first_witness(
            _batch(context, symbolic, wave[part::parts], total) for wave, total in _waves(reduced)
        )

    return within_cone(question, answer)


def configurations_on_cluster(context: Context, question: Question) -> Finding:
    def findings(reduced: Question) -> Iterator[Finding]:
        for wave, total in _waves(reduced):
            # A task starts a process and builds its BDDs, which a batch of configurations shares.
            count = min(len(wave), math.ceil(2 * math.sqrt(len(wave))))
            batches = [(reduced, wave[start::count]) for start in range(count)]
            for number, finding in context.run_on_cluster(_task, batches):
                for _ in batches[number][1] if finding is False else ():
                    context.listener("configuration", total)
                yield finding

    return within_cone(question, lambda reduced: first_witness(findings(reduced)))


def _waves(question: Question) -> Iterator[tuple[list[Configuration], int | None]]:
    """Lists of configurations, and how many there are in all once that is known."""
    remaining = configurations(question.outer, symmetries(question))
    count = 0
    while wave := list(itertools.islice(remaining, _WAVE)):
        count += len(wave)
        yield sorted(wave, key=_variety, reverse=True), count if len(wave) < _WAVE else None


def _variety(values: Configuration) -> int:
    """A configuration that uses many different values tends to allow the most behaviour."""
    return len({variable.values[index] for variable, index in values.items()})


def _task(context: Context, question: Question, batch: list[Configuration]) -> Finding:
    return _batch(context, Symbolic(question), batch, None)


def _batch(
    context: Context, symbolic: Symbolic, batch: list[Configuration], total: int | None
) -> Finding:
    def findings() -> Iterator[Finding]:
        for values in batch:
            yield (finding := symbolic.answer(values))
            if finding is False:
                context.listener("configuration", total)

    return first_witness(findings())
