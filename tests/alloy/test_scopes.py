import pytest

from support.alloy import assert_as_wanted, error_of, translations, verdicts


def test_derived_scopes():
    assert_as_wanted("""
        abstract sig Pet {}  sig Cat, Dog extends Pet {}  one sig Rex, Max extends Dog {}
        run { #Pet = 7 } for 4 Cat, 3 Dog
        run { #Cat = 2 } for 4 Pet, 2 Dog
        run { #Cat = 3 } for 4 Pet, 2 Dog expect 0
        run { #Dog = 3 } for 5 but 2 Dog expect 0
        check { Pet = Rex + Max } for 1
        check { #Cat = 2 } for 5 but exactly 2 Cat
    """)


def test_orderings_of_a_parent_and_its_child_are_independent():
    assert_as_wanted("""
        open util/ordering[Job] as all1  open util/ordering[Rush] as rush
        sig Job {}  sig Rush extends Job {}
        run { rush/first = all1/last and rush/last = all1/first } for 3 but 2 Rush
        check { rush/first.*(rush/next) = Rush and #Rush = 2 } for 3 but 2 Rush
        run {} for 3 but 0 Rush expect 0
    """)


def test_an_ordering_costs_no_variables():
    [(_, translation)] = translations("open util/ordering[T] sig T {} run { some last } for 30")
    assert not translation.problem.prefix[0].system.variables


def test_the_scope_option_replaces_the_clause():
    model = "sig A {} run { #A = 4 } for 3"
    assert verdicts(model) + verdicts(model, scope="exactly 4 A") == ["unsat", "sat"]
    assert error_of(model, scope="4 B").file == "--scope"


def test_steps_bound_an_ordinary_command_unless_it_is_complete():
    model = """one sig C { var n: Int } fact { C.n = 0 and always C.n' = plus[C.n, 1] }
        check { always C.n >= 0 } for %s steps"""
    assert verdicts(model % "15") == ["holds"]
    assert verdicts(model % "15", complete=True) == verdicts(model % "1..") == ["violated"]


@pytest.mark.parametrize(
    ("scope", "message"),
    [
        ("2 A", "needs a scope for 'V'"),
        ("3 but 2 A, 3 A", "two scopes"),
        ("3 but 2 S", "subset signature"),
        ("3 but 2 E", "an enum"),
        ("3 but 2 X", "at most one atom"),
        ("3 but exactly 2 V", "cannot be exact"),
        ("3 but 2 String", "must be written with 'exactly'"),
        ("3 but 3 Int, 4 seq", "at most 3 elements"),
        ("3 but 0 steps", "at least 1 step"),
        ("3 but 31 Int", "over the limit"),
        ("1000000", "atoms"),
    ],
)
def test_errors(scope, message):
    error = error_of(
        f"sig A {{}} var sig V {{}} sig S in A {{}} enum E {{ X }}\nrun {{}} for {scope}"
    )
    assert (error.line, message in error.message) == (2, True), error
