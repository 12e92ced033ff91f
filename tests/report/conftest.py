from pathlib import Path

import pytest

import hub
from hub import Report, Result, Witness


@pytest.fixture(scope="session")
def leak_model():
    return Path(__file__).parents[2] / "examples" / "leak.als"


@pytest.fixture(scope="session")
def leak(leak_model):
    """The example's report. Any of its witnesses may win the race, so the scope leaves one shape:
    with two places, one lock refuses at step 1 and the other at step 2."""
    return hub.check(leak_model, scope="2 Place", jobs=1, show=["Lock.lamp = Busy"])


@pytest.fixture(scope="session")
def report_of():
    """`report_of(loop, traces, ...)`: a violated command with that witness."""

    def report_of(*parts, command="Same", **more):
        witness = Witness(*parts, **more)
        return Report([Result(command, 0, "violated", "holds", "auto", 0.5, witness=witness)])

    return report_of
