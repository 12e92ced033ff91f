import pytest

import hub
from hub._witness.witnessing import witnesses
from hub.logic import Variable, always, is_
from hub.plugin import Context, Translation
from hub.problem import Lasso, Problem, Quantified, System

CLOCK = """MODULE main
FROZENVAR fast : boolean;
VAR n : 0..3;
ASSIGN
  init(n) := 0;
  next(n) := case n = 3 : 3; fast & n = 1 : 3; TRUE : n + 1; esac;
"""
WALK = "MODULE main\nVAR n : 0..2;\nASSIGN init(n) := 0; next(n) := n = 0 ? {0, 1, 2} : n;\n"


@pytest.fixture
def check(write, monkeypatch):
    monkeypatch.setattr("hub._witness.witnessing._LEAST_SECONDS", 60)  # whatever the machine's load

    def check(formula, model=CLOCK, **options):
        report = hub.check(write("m.smv", model), write("p.hq", formula), jobs=1, **options)
        assert not report.errors
        return report.results[0]

    return check


@pytest.mark.parametrize(
    ("formula", "message", "line"),
    [
        ("forall A. forall B.\nG (n[A] = n[B])", "at step 2, `(n[A] = n[B])` is false", 2),
        ("forall A. G ((n[A] < 3) ->\n X (n[A] != 2))", "at step 2, `(n[A] != 2)` is false", 2),
        ("forall A. G (n[A] != 3) &\nG (n[A] != 1)", "at step 1, `(n[A] != 1)` is false", 2),
        ("forall A. fast[A] ->\nF (n[A] = 2)", "at step 0, `(n[A] = 2)` is false from here on", 2),
        ("forall A. !fast[A] -> !F\n(n[A] = 2)", "at step 2, `(n[A] = 2)` is true", 2),
        ("forall A. fast[A] -> ((n[A] < 2) U (n[A] = 2))", "at step 2, `(n[A] < 2)` is false", 1),
        (
            "forall A. exists B. fast[A] != fast[B] & G (n[B] < 4) &\nG (n[A] = n[B])",
            "from step 2 on, no trace B can follow; it would have to meet `G (n[A] = n[B])`",
            2,
        ),
        (
            "forall A. exists B. F (n[A] = 3 & n[B] = 0)",
            "no trace B can make the property true; it would have to meet `F (n[A] = 3 &",
            1,
        ),
    ],
)
def test_the_explanation_names_the_part_its_line_and_the_step(check, formula, message, line):
    [reason] = check(formula).witness.explanation
    assert reason["message"].startswith(message)
    assert (reason["line"], reason["file"][-4:]) == (line, "p.hq")


def test_an_alloy_explanation_goes_into_predicates_and_past_premises(write):
    model = """trace sig T { var on: lone Bit }
one sig Bit {}
pred calm[t: T] { no t.on and after no t.on }
pred agree[a, b: T] {
  a.on = b.on
}
check { all a, b: T | calm[a] and calm[b] implies always agree[a, b] }"""
    [reason] = hub.check(write("m.als", model), jobs=1).results[0].witness.explanation
    assert (reason["step"], reason["line"]) == (2, 5)
    assert "`a.on = b.on` is false" in reason["message"]


def test_a_part_that_must_be_false_is_not_named_as_one_to_meet(write):
    model = """trace sig T { var on: lone Bit }
one sig Bit {}
check { all a: T | not (all b: T | eventually (a.on = b.on or a.on != b.on' or no a.on)) }"""
    [reason] = hub.check(write("m.als", model), jobs=1).results[0].witness.explanation
    assert "meet the negation of `eventually" in reason["message"]


@pytest.mark.parametrize("backend", ["auto", "exp", "sym"])
def test_every_back_end_gives_a_short_witness(check, backend):
    witness = check("forall A. G (n[A] != 2)", WALK, backend=backend, bound=9).witness
    assert (witness.traces["A"], witness.loop) == ([{"n": 0}, {"n": 2}], 1)


def test_a_bad_expression_to_show_costs_only_itself(check):
    result = check("forall A. !fast[A]", show=["n + 1", "nope", "n +"])
    assert (result.verdict, list(result.witness.shown.values())) == ("violated", [[1, 2, 4]])
    assert [w.split("`")[1] for w in result.warnings] == ["nope", "n +"]


def test_further_witnesses_differ_by_more_than_idle_steps(check):
    result = check("exists A. F (n[A] > 0)", WALK, instances=5)
    found = [[s["n"] for s in w.traces["A"]] for w in (result.witness, *result.further_witnesses)]
    assert sorted(found) == [[0, 1], [0, 2]]
    assert result.warnings == ("2 of 5 witnesses: there is no other that really differs",)


def test_swapping_two_traces_makes_no_further_witness(check):
    result = check("forall A. forall B. G (n[A] = n[B])", instances=2)
    assert (result.verdict, result.further_witnesses) == ("violated", ())


def test_further_instances_of_a_static_model_are_all_found(write):
    model = write("m.als", "enum Colour { Red, Green, Blue }\none sig Car { is: Colour }\nrun {}")
    [result] = hub.check(model, instances=9, jobs=1).results
    colours = [w.shared["is"][0][1] for w in (result.witness, *result.further_witnesses)]
    assert sorted(colours) == ["Blue", "Green", "Red"]


def test_a_front_end_without_places_still_gets_the_step():
    x = Variable("A", "x")
    system = System(("A",), (x,)).constrained(is_(x))
    translation = Translation(Problem((Quantified("forall", system),), always(is_(x))))
    lasso = Lasso(({x: 1}, {x: 1}, {x: 0}, {x: 0}), 3)
    *_, [witness] = witnesses(translation, lasso, Context.create())
    assert witness.traces == {"A": [{"x": True}, {"x": False}]}
    assert witness.explanation[0]["message"] == "at step 1, the property is false"
