import pytest

from support.alloy import assert_as_wanted, error_of


def test_parameters_aliases_and_instances(write):
    write("lib/box.als", "module lib/box[exactly T]\nsig Box { has: some T }\nprivate sig Lid {}")
    assert_as_wanted(
        write(
            "main.als",
            """open lib/box[Pen] as pens  open lib/box[Cup] as cups  open lib/box[Pen] as again
            sig Pen, Cup {}
            check { pens/Box = again/Box and no pens/Box & cups/Box and #Pen = 3 }
            run { #pens/Box = 2 and no cups/Box } for 1 but 2 pens/Box""",
        )
    )


def test_a_module_name_says_where_the_root_folder_is(write):
    write("parts/bolt.als", "module parts/bolt\nsig Bolt {}")
    assert_as_wanted(write("cars/van.als", "module cars/van\nopen parts/bolt\nrun { some Bolt }"))


def test_an_argument_may_come_from_a_later_module(write):
    write("day.als", "sig Day {}")
    assert_as_wanted(write("main.als", "open util/ordering[Day]\nopen day\ncheck { #Day = 3 }"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("open util/orderin[A]", "did you mean 'util/ordering'?"),
        ("open util/ordering", "takes 1 signature(s), not 0"),
        ("open util/ordering[B] var sig B {}", "which is a var sig"),
        ("open util/time fact { while[A, A, first, last] }", "do not fit 'while3'"),
        ("open main", "opens itself"),
        ("open util/boolean as b open util/natural as b", "names two modules"),
        ("open hidden fact { some Secret }", "private"),
        ("open inner fact { some Open }", "unknown name"),
        ("sig B extends B {}", "its own ancestor"),
        ("sig B in A {} sig C extends B {}", "write 'in'"),
        ("sig B extends Int {}", "write 'in Int'"),
        ("sig univ {}", "reserved"),
        ("sig B, B {}", "declared twice"),
    ],
)
def test_errors(write, text, message):
    write("hidden.als", "private sig Secret {}\nsig Open {}")
    write("inner.als", "private open hidden")
    error = error_of(write("main.als", f"\n{text}\nsig A {{}}"))
    assert (error.line, message in error.message) == (2, True), error
