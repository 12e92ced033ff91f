"""A fault is an error exactly where a finite path reaches it."""

import pytest

from hub.source import InputError
from support.smv import opened

COUNTER = (
    "MODULE main VAR n : 0..3; m : 0..3;\nASSIGN init(n) := 0; next(n) := n < 2 ? n + 1 : n;\n"
)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("ASSIGN next(m) := n + 2;", "outside 0..3; this is reached after 2 steps, where n = 2"),
        ("ASSIGN init(m) := {1, 4};", "in an initial state"),
        ("ASSIGN m := 2 * n;", "after 2 steps"),
        ("ASSIGN next(m) := 2..5;", "outside 0..3"),
        ("ASSIGN next(m) := case n = 0 : 1; n = 1 : 0; esac;", "no arm"),
        ("INVAR 6 / (2 - n) > 0", "division by zero"),
        ("VAR a : array 0..1 of boolean; TRANS a[next(n)]", "outside the array"),
        ("ASSIGN next(m) := n + 2; INVAR m = 0 | n < 3 FAIRNESS FALSE", "outside 0..3"),
        ("JUSTICE 1 mod n = 0", "division by zero"),
        ("VAR s : {a, b}; t : {b, c}; ASSIGN next(s) := t;", "outside {a, b}"),
    ],
)
def test_reached(text, message):
    with pytest.raises(InputError) as caught:
        opened(COUNTER + text, "forall A. TRUE")
    assert message in caught.value.message and caught.value.line == 3


@pytest.mark.parametrize(
    "text",
    [
        "ASSIGN next(m) := n + 1;",
        "ASSIGN next(m) := case n < 3 : 0; esac;",
        "INVAR 6 / (3 - n) > 0",
        "ASSIGN next(m) := n + 2; INVAR n < 2",
    ],
)
def test_never_reached(text):
    (warning,) = opened(COUNTER + text, "forall A. forall B. TRUE").warnings
    assert ":3:" in warning and "never reached" in warning


@pytest.mark.parametrize(
    "text",
    [
        "ASSIGN next(m) := case m < 3 : m + 1; m = 3 : 0; esac;",
        "INVAR m != 0 -> n / m >= 0",
        "INVAR n / m >= 0 | m = 0",
        "TRANS next(m) = m + 1",
        "DEFINE unused := 1 / m;",
    ],
)
def test_impossible(text):
    assert not opened(COUNTER + text, "forall A. TRUE").warnings


def test_faults_of_the_formula():
    assert opened(COUNTER, "forall A. forall B. G (m[B] > 0 -> (n[A] / m[B] <= 2))").truth
    with pytest.raises(InputError, match="division by zero") as caught:
        opened(COUNTER, "forall A. forall B. m[B] > 0 -> X (n[A] / m[B] <= 2)")
    assert caught.value.file == "property.hq"
