"""One worker's share of a question's configurations."""

from __future__ import annotations

import itertools

from hub.plugin import Context
from hub_hypersmv._auto.configurations import configurations
from hub_hypersmv._auto.question import Finding, Question
from hub_hypersmv._auto.symbolic import Symbolic

_MOST_COUNTED = 5000


def share_of_configurations(context: Context, question: Question, part: int, parts: int) -> Finding:
    remaining = configurations(question.outer)
    counted = list(itertools.islice(remaining, _MOST_COUNTED))
    total = len(counted) if len(counted) < _MOST_COUNTED else None
    symbolic = Symbolic(question)
    overall: Finding = False
    for values in itertools.islice(itertools.chain(counted, remaining), part, None, parts):
        finding = symbolic.answer(values)
        if finding:
            return finding
        if finding is None:
            overall = None
        else:
            context.listener("configuration", total)
    return overall
