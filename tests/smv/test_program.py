import pytest

import hub
from hub.source import InputError
from support.mutation import assert_survives_damage
from support.smv import opened

LEAK = """secret : 2; shown : 1; -- widths
while true {
  secret = *;
  if secret[1] { shown = true; } elif (secret[0, 0]) { SKIP; } else { shown = !shown & ((2 * true)[0]); }
  if * { secret = shown @ false; } else { SKIP; }
}
"""


def truth(*texts):
    return opened(*texts, frontend="bp").truth


@pytest.mark.parametrize(
    ("before", "steps"),
    [
        ("", 1),
        ("SKIP;", 2),
        ("while false { SKIP; }", 2),
        ("if true { SKIP; }", 3),
        ("if false { SKIP; }", 3),
        ("if false { SKIP; } elif true { SKIP; }", 4),
        ("if * { SKIP; } else { y = *; }", 3),
        ("while !y { y = true; }", 4),
    ],
)
def test_each_statement_and_test_takes_one_step(before, steps):
    formula = f'forall A. {"X " * (steps - 1)}(!{{"x@0"_A}} & X G {{"x@0"_A}})'
    assert truth(f"x : 1; y : 1; {before} x = true;", formula)


def test_bit_vectors():
    program = "x : 4; x = (true @ false @ 2 * true); x = (x[1, 3]) @ (!x[0] | false);"
    assert truth(program, "forall A. X X G {!x_0 & x_1 & x_2 & !x_3}_A")


def test_a_leak_is_found(write):
    formula = write("p.hq", 'forall A. forall B. G {"shown@0"_A = "shown@0"_B}')
    (result,) = hub.check(write("leak.txt", LEAK), formula).results
    assert result.verdict == "violated"
    assert result.witness.traces["A"][0] == {
        "@at": "2:1",
        "secret@0": False,
        "secret@1": False,
        "shown@0": False,
    }


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x : 2; x = true;", "has 1 bit"),
        ("x : 1; y = x;", "not declared"),
        ("x : 1; x = x[1];", "an index"),
        ("x : 99999999; SKIP;", "a width"),
    ],
)
def test_errors(text, message):
    with pytest.raises(InputError, match=message):
        truth(text, "forall A. 1")


def test_damaged_programs():
    assert_survives_damage(lambda source: opened(source.text, "forall A. 1", frontend="bp"), LEAK)
