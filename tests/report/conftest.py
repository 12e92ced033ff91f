from pathlib import Path

import pytest

import hub
from hub import Report, Result, Witness


@pytest.fixture(scope="session")
def leak_model():
    return Path(__file__).parents[2] / "examples" / "leak.als"


@pytest.fixture(scope="session")
def leak(leak_model):
    return hub.check(leak_model, jobs=1, show=["Lock.lamp = Busy"])


@pytest.fixture(scope="session")
def report_of():
    """`report_of(loop, traces, ...)`: a violated command with that witness."""

    def report_of(*parts, command="Same", **more):
        witness = Witness(*parts, **more)
        return Report([Result(command, 0, "violated", "holds", "auto", 0.5, witness=witness)])

    return report_of
