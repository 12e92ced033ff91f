import pytest

from hub import testing
from hub.result import Report, Result

CHECKS = [
    pytest.param(check, id=f"{backend}: {check}")
    for backend in ("auto", "exp", "sym")
    for check in testing.backend_checks(backend, complete=backend != "sym")
]


@pytest.mark.parametrize("check", CHECKS)
def test_the_built_in_back_ends_conform(check, tmp_path):
    check(tmp_path)


def test_the_kit_rejects_a_back_end_that_always_agrees(tmp_path, monkeypatch):
    agreeing = Report([Result("", 0, "holds", "holds", "yes", 0.0)])
    monkeypatch.setattr(testing.hub, "check", lambda *files, **options: agreeing, raising=False)
    with pytest.raises(AssertionError, match="is violated, not holds"):
        for check in testing.backend_checks("yes"):
            check(tmp_path)
