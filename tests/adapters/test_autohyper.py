"""The AutoHyper adapter, against mocks; and against the real program where there is one."""

import pytest

import hub
from support.problems import random_problem

ALLOY = """
one sig Bit {}
trace sig T { var on: set Bit }
fact { all t: T | no t.on }
check Same { all a, b: T | always a.on = b.on }
"""


def agree_on_random_problems(context, warnings):
    for seed in range(10):
        problem = random_problem(seed)
        assert context.decide(problem, "autohyper").truth == context.decide(problem, "exp").truth
    assert not warnings


def test_random_problems_with_a_mock(mock, context, warnings):
    mock("autohyper", "autohyper")
    agree_on_random_problems(context, warnings)


def test_random_problems_with_the_real_program(real, context, warnings):
    real("backends", "autohyper")
    agree_on_random_problems(context, warnings)


def test_a_witness_comes_back_in_alloys_terms(mock, write):
    mock("autohyper", "autohyper")
    [result] = hub.check(write("m.als", ALLOY), backend="autohyper").results
    assert (result.verdict, result.raw_verdict, result.warnings) == ("violated", "violated", ())
    assert result.witness.traces["a"] != result.witness.traces["b"]
    assert result.witness.traces["a"][0] == {"on": []}


@pytest.mark.parametrize("witness", ["", "T0: () (0)\n", "T0: () (0 1)\n"])
def test_a_wrong_answer_is_put_right(printing, toggle, witness):
    printing("autohyper", f"{witness}UNSAT\n")
    files = toggle("forall A. exists B. G (x[A] = x[B])")
    [result] = hub.check(*files, backend="autohyper", jobs=1).results
    assert (result.verdict, result.raw_verdict) == ("holds", "violated")
    assert "autohyper" in result.warnings[0]


def test_an_error_is_no_verdict(printing, toggle):
    printing("autohyper", "=========== ERROR ===========\nCould not find paths.json\n", 255)
    report = hub.check(*toggle("forall A. G F x[A]"), backend="autohyper")
    assert (report.status, report.results) == (4, ())
    assert "paths.json" in report.errors[0].message
