"""Working through a question's configurations, on the cores or on a cluster."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable

from hub.plugin import Context
from hub_hypersmv._auto.configurations import Configuration, configurations
from hub_hypersmv._auto.question import Finding, Question
from hub_hypersmv._auto.symbolic import Symbolic

_MOST_COUNTED = 5000


def share_of_configurations(context: Context, question: Question, part: int, parts: int) -> Finding:
    remaining = configurations(question.outer)
    counted = list(itertools.islice(remaining, _MOST_COUNTED))
    total = len(counted) if len(counted) < _MOST_COUNTED else None
    share = itertools.islice(itertools.chain(counted, remaining), part, None, parts)
    return _batch(context, question, share, total)


def _batch(
    context: Context, question: Question, batch: Iterable[Configuration], total: int | None = None
) -> Finding:
    symbolic = Symbolic(question)
    overall: Finding = False
    for values in batch:
        finding = symbolic.answer(values)
        if finding:
            return finding
        if finding is None:
            overall = None
        else:
            context.listener("configuration", total)
    return overall


def configurations_on_cluster(context: Context, question: Question) -> Finding:
    remaining = configurations(question.outer)
    overall: Finding = False
    first_wave = True
    while wave := list(itertools.islice(remaining, _MOST_COUNTED)):
        total = len(wave) if first_wave and len(wave) < _MOST_COUNTED else None
        first_wave = False
        # A task starts a process and builds its BDDs, which a batch of configurations shares.
        count = math.ceil(math.sqrt(len(wave)) * 2)
        batches = [wave[start::count] for start in range(min(count, len(wave)))]
        for number, finding in context.run_on_cluster(_batch, [(question, b) for b in batches]):
            if finding:
                return finding  # type: ignore[no-any-return]
            overall = None if finding is None else overall
            for _ in batches[number] if finding is False else ():
                context.listener("configuration", total)
    return overall
