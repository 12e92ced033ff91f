from pathlib import Path

import pytest

from hub.testing import backend_checks, frontend_checks

HERE = Path(__file__).parent
SAMPLES = {
    "the pad hides the secret": ([HERE / "pad.aag", HERE / "hidden.hq"], "holds"),
    "the pad varies the output": ([HERE / "pad.aag", HERE / "deterministic.hq"], "violated"),
}


@pytest.mark.parametrize(
    "check", frontend_checks("aiger", SAMPLES) + backend_checks("sym:bdd"), ids=str
)
def test_conformance(check, tmp_path):
    check(tmp_path)
