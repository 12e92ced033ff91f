import pytest

import hub
from support.alloy import assert_as_wanted, error_of


def test_overloading_follows_the_relevant_type():
    assert_as_wanted("""
        open util/ordering[Day]
        open util/ordering[Week]
        sig Day { week: one Week, tag: lone Day }  sig Week { tag: set Week }
        fun size[d: Day]: Int { 1 }  fun size[w: Week]: Int { 7 }
        check { all d: Day | d.*next + d.^prev = Day and some (d.week + d.week.^prev) & first }
        check { all d: Day | lone d.tag and d.size = 1 and d.week.size = 7 }
        run { not lone (Week <: tag)[Week] and 1.next = 2 }
    """)


def test_a_signature_fact_reads_fields_and_functions_on_this():
    assert_as_wanted("""
        sig Node { link: lone Node, copy = link } { this not in reach and no link.@link }
        fun reach[n: Node]: set Node { n.^link }
        check { no iden & link and no link.link and copy = link }
        run { some link }
    """)


def test_macros_take_functions_and_multiplicities():
    assert_as_wanted("""
        let total[a, b] = a -> one b
        let holdsOf[p, x] { p[x] }
        one sig Map { to: total[Key, Key] }  sig Key {}
        pred mapped[k: Key] { one Map.to[k] }
        check { all k: Key | holdsOf[mapped, k] }
    """)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("fact { some Aple }", "did you mean 'Apple'?"),
        ("fact { some Apple.Apple }", "Apple cannot be joined with Apple"),
        ("fact { Apple in seed }", "'in' needs operands of one arity"),
        ("fact { some Apple + seed }", "'+' needs operands of one arity"),
        ("fact { some ^Apple }", "needs a binary relation"),
        ("fact { Apple > 1 }", "an integer is needed"),
        ("fact { Apple }", "a formula is needed"),
        ("fact { some (no Apple) }", "this is a formula"),
        ("fact { seed = Apple -> one Apple }", "multiplicities belong"),
        ("fact { some { a: set Apple | no a } }", "single atoms"),
        ("fact { some this }", "'this' has a meaning only"),
        ("pred p[a: Apple] {} fact { p }", "cannot be called with []"),
        ("pred p[a: Apple] {} fact { p[1] }", "cannot be called with [Int]"),
        ("pred p[a: Apple] {} fact { p[Apple, Apple] }", "takes only 1"),
        ("pred p[a, a: Apple] {}", "declared twice"),
        ("fun f: Apple { seed }", "is declared to give Apple"),
        ("sig Pear { seed: set Pear } fact { some seed }", "is ambiguous"),
        ("sig Gala extends Apple { seed: Int }", "already has a field"),
        ("sig Pear { a: b, b: set Pear }", "unknown name 'b'"),
        ("sig Pear { a: one Pear -> Pear }", "multiplicities on its arrows"),
        ("let m = m  fact { m }", "may be recursive"),
        ("pred p { q } pred q { p } run p", "calls itself"),
        ("pred p {} check p", "write 'run p'"),
        ("run { all s: set Apple | some s }", "higher-order"),
        ("run { one s: set Apple | some s }", "cannot range over sets"),
    ],
)
def test_errors(text, message):
    error = error_of(f"sig Apple {{ seed: set Apple }}\n{text}")
    assert (error.line, message in error.message) == (2, True), error


def test_warnings_have_places(write):
    path = write(
        "w.als", "sig A { f: A }\nsig B {}\nrun { no B.f and no A & B\n all x: A | some B }"
    )
    [result] = hub.check(path, jobs=1).results
    assert [warning.removeprefix(str(path)).split(": ")[:2] for warning in result.warnings] == [
        [":3:10", "this join is always empty"],
        [":3:21", "this intersection is always empty"],
        [":4:6", "the variable 'x' is not used"],
    ]
