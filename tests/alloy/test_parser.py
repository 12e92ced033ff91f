import contextlib

import pytest

from hub.plugin import Context
from hub.source import InputError, Source
from hub_alloy._frontend import read
from hub_alloy._parser import parse_expression
from support.alloy import assert_as_wanted, error_of, verdicts
from support.mutation import assert_survives_damage, mutants


def bracketed(phrase):
    parts = [*(d.bound for d in phrase.declarations), *phrase.args]
    return f"({phrase.op} {' '.join(map(bracketed, parts))})" if parts else phrase.text


@pytest.mark.parametrize(
    ("text", "tree"),
    [
        ("a or b iff c implies d and e", "(or a (iff b (implies c (and d e))))"),
        ("a => b => c else d", "(implies a (else b c d))"),
        ("not a until b since c", "(since (until (not a) b) c)"),
        ("a ; b ; c", "(; a (; b c))"),
        ("all x: A | p ; q", "(; (quantifier A p) q)"),
        ("p and some x: A | q or r", "(and p (quantifier A (or q r)))"),
        ("#a + b - c ++ d & e", "(- (+ (# a) b) (++ c (& d e)))"),
        ("a -> b one -> lone c <: d :> e", "(-> a (-> b (<: c (:> d e))))"),
        ("a.b[c].~d'", "(. ([] (. a b) c) (~ (' d)))"),
        ("a not in b", "(!in a b)"),
        ("a - 1 = -0x0A + 0b11", "(= (- a 1) (+ -10 3))"),
        ('s" <= 1 fun/add 2 fun/mul 3', '(=< s" (fun/add 1 (fun/mul 2 3)))'),
        ("{ some a  no b }", "(and (some a) (no b))"),
        ("f[some x, y]", "([] f (some x) y)"),
    ],
)
def test_precedence(text, tree):
    assert bracketed(parse_expression(Source("text", text))) == tree


@pytest.mark.parametrize(
    ("text", "line", "message"),
    [
        ("", 1, "the file is empty"),
        ("// nothing\n", 1, "empty but for comments"),
        ("sig A {}\nfact {\n some A\n", 3, "the '{' on line 2 is not closed"),
        ("sig A {}\n/* sig B {}", 2, "comment is never closed"),
        ("sig A {}\npred p[s, s': A] {}", 2, "since Alloy 6 a prime"),
        ("sig A {}\nfact { A = }", 2, "expected an expression"),
        ("sig A {}\nfact { A \u2192 A }", 2, "type ->"),
        ("one lone sig A {}", 1, "'lone' does not fit"),
        ("sig A {}\nopen util/boolean", 2, "'open' comes before"),
        ("run { 3x = 1 }", 1, "no number"),
        ("run { 99999999999 = 1 }", 1, "32 bits"),
        ("run { " + "not " * 30_000 + "no none }", 1, "nested over"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_errors(text, line, message):
    error = error_of(text)
    assert (error.line, message in error.message) == (line, True), error


def test_markdown_keeps_its_lines(write):
    page = "---\ntitle: t\n---\n# Owls\n```alloy\nsig Owl {}\n```\nsig No {\n```alloy\nrun { %s }\n```\n"
    assert verdicts(write("owls.md", page % "some Owl")) == ["sat"]
    assert error_of(write("owls.md", page % "some No")).line == 10


def test_trace_and_steps_are_ordinary_names_elsewhere():
    assert_as_wanted("sig A { steps: set A }\npred trace { some steps }\nrun trace\nsig B {}")


def test_an_accent_is_the_same_however_it_is_typed():
    assert_as_wanted("sig Caf\u00e9 {} run { some Cafe\u0301 }")


def test_long_rows_are_flat():
    assert_as_wanted(
        f"sig A {{}} run {{ {' and '.join(['some A'] * 3000)} some {'A + ' * 3000} A }}"
    )


SAMPLE = """module shop[exactly Till]
open util/ordering[Day] as days
enum Size { Small, Large }
abstract sig Item { size: one Size, price: Int } { price >= 0 }
sig Hat, Shoe extends Item {}
var sig Sold in Item {}
sig Day { disj a, b: lone Item, queue: seq Hat, next: Item lone -> one Size, both = a + b }
trace sig Visit { var bag: set Item, tag: lone String }
let twice[f, x] = f[f[x]]
fun Day.after1: set Day { this.(days/next) }
fun total[s: set Item]: Int { sum i: s | i.price }
pred buys[v: Visit, i: Item] { v.bag' = v.bag + i and (i in Sold implies #v.bag > 1 else v.tag = "x") }
fact { all v: Visit | no v.bag }
assert Calm { all v: Visit | some w: Visit | always (v.bag = w.bag until some i: Item | buys[v, i]) }
check Calm for 2 but 3 Int, 2 seq, 1..3 steps expect 0
go: run { some d: Day | let e = twice[after1, d] |
  { x: Hat | x in e.queue.elems } = Hat and total[Hat] = 2 } for 2
run buys for 1
"""


def test_damaged_text_gives_a_model_or_a_located_error():
    context = Context.create()
    assert_survives_damage(lambda source: read([source], context), SAMPLE, 300)


def test_damaged_text_that_checks_also_translates_or_gives_an_error():
    context, translated = Context.create(jobs=1), 0
    for text in mutants(SAMPLE + "\n", 250):
        with contextlib.suppress(InputError):
            for command in read([Source("sample", text)], context):
                translated += bool(command.translate(context).problem.prefix)
    assert translated > 25
