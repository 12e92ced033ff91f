"""From a back end's lasso to the witnesses that the user sees."""

from __future__ import annotations

from collections.abc import Iterator

from hub._context import Context
from hub._translation import Translation
from hub.problem import Lasso
from hub.result import Witness


def witnesses(translation: Translation, lasso: Lasso, context: Context) -> Iterator[list[Witness]]:
    """Ever better lists of witnesses; on a time-out the last one given stands."""
    yield [translation.lift(lasso)]
