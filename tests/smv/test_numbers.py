"""Arithmetic agrees with Python's, on tables, on bits and on words."""

import operator
import random

import pytest

from hub.problem import Lasso
from support.smv import holds, opened


def quotient(a, b):
    return abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)


ARITHMETIC = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": quotient,
    "mod": lambda a, b: a - b * quotient(a, b),
}
COMPARISONS = {
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
TYPES = [
    "0..3",
    "-5..6",
    "-5..6",
    "3..40",
    "{-7, 2, 100}",
    "0..1000",
    "-300..299",
    "-900..-500",
    "4..4",
]


def random_term(rng, depth):
    """Its text, and a function from a valuation to its value."""
    if depth == 0 or rng.random() < 0.15:
        if rng.random() < 0.3:
            number = rng.choice([0, 1, 2, 4, 7, -1, -3, 256, 1000])
            return f"({number})", lambda _: number
        name = rng.choice("abc")
        return name, lambda values: values[name]
    (x, f), (y, g) = random_term(rng, depth - 1), random_term(rng, depth - 1)
    kind = rng.choice([*ARITHMETIC, *ARITHMETIC, "min", "max", "abs", "negate", "test", "choice"])
    if kind in ARITHMETIC:
        return f"({x} {kind} {y})", lambda v: ARITHMETIC[kind](f(v), g(v))
    if kind in ("min", "max"):
        return f"{kind}({x}, {y})", lambda v: {"min": min, "max": max}[kind](f(v), g(v))
    if kind == "abs":
        return f"abs({x})", lambda v: abs(f(v))
    if kind == "negate":
        return f"(- {x})", lambda v: -f(v)
    sign, test = rng.choice(list(COMPARISONS.items()))
    if kind == "test":
        return f"toint({x} {sign} {y})", lambda v: int(test(f(v), g(v)))
    z, h = random_term(rng, depth - 1)
    return f"({x} {sign} {y} ? {z} : {x})", lambda v: h(v) if test(f(v), g(v)) else f(v)


def sampled(rng, declarations):
    """A function that evaluates an expression on some states, and those states' values."""
    translation = opened(f"MODULE main VAR {declarations} LTLSPEC TRUE").translation
    variables = translation.problem.prefix[0].system.variables
    states = tuple(
        {v: rng.choice([0, v.size - 1, *rng.choices(range(v.size), k=4)]) for v in variables}
        for _ in range(40)
    )
    valuations = [{v.name: v.values[index] for v, index in state.items()} for state in states]
    return lambda text: next(iter(translation.show(text, Lasso(states, 0)).values())), valuations


def value_or_none(function, *args):
    try:
        return function(*args)
    except ZeroDivisionError:
        return None


@pytest.mark.parametrize("seed", range(120))
def test_random_integer_terms(seed):
    rng = random.Random(seed)
    evaluate, valuations = sampled(rng, "".join(f"{n} : {rng.choice(TYPES)};" for n in "abc"))
    for _ in range(3):
        text, function = random_term(rng, rng.randint(1, 3))
        assert evaluate(text) == [value_or_none(function, values) for values in valuations], text


@pytest.mark.parametrize("signed", [False, True])
@pytest.mark.parametrize("width", [1, 5, 32])
def test_words(signed, width):
    type_ = f"{'signed' if signed else 'unsigned'} word[{width}]"
    evaluate, valuations = sampled(random.Random(0), f"a : {type_}; b : {type_}; n : 0..{width};")
    half = signed << width - 1

    def wrap(number):
        return None if number is None else (number + half) % (1 << width) - half

    bitwise = {"&": operator.and_, "|": operator.or_, "xor": operator.xor}
    for sign, function in (ARITHMETIC | bitwise).items():
        expected = [wrap(value_or_none(function, v["a"], v["b"])) for v in valuations]
        assert evaluate(f"a {sign} b") == expected, sign
    for sign, function in COMPARISONS.items():
        assert evaluate(f"a {sign} b") == [function(v["a"], v["b"]) for v in valuations], sign
    assert evaluate("a << n") == [wrap(v["a"] << v["n"]) for v in valuations]
    assert evaluate("a >> n") == [v["a"] >> v["n"] for v in valuations]
    assert evaluate("-a") == [wrap(-v["a"]) for v in valuations]
    assert evaluate("!a") == [wrap(~v["a"]) for v in valuations]
    assert evaluate("toint(extend(a, 3)) + 1") == [v["a"] + 1 for v in valuations]


@pytest.mark.parametrize(
    "fact",
    [
        "toint(resize(-0sd8_3, 4)) = -3",
        "toint(0sb4_1000) = -8 & -0sd4_8 = 0sb4_1000",
        "(0ub2_10 :: 0ub3_011)[3:1] = 0ub3_001",
        "0h_ff = uwconst(255, 8) & sizeof(0o_17) = 6",
        "signed(0ub2_11) = swconst(-1, 2) & bool(word1(TRUE))",
        "count(TRUE, FALSE, TRUE) = 2",
        "2..3 in 1..4 & !(0..3 in {1, 2, 3})",
    ],
)
def test_constants(fact):
    assert holds("", fact)


def test_a_long_case_over_a_wide_range_is_seen_to_be_exhaustive():
    arms = "".join(f"n = {i} : {(7 * i + 1) % 2000};" for i in range(2000))
    assert holds(f"VAR n : 0..1999; ASSIGN next(n) := case {arms} esac;", "n = 3 -> X n = 22")


def test_a_wide_counter_stays_small():
    model = "VAR n : 0..1000000; ASSIGN init(n) := 999999; next(n) := n < 1000000 ? n + 1 : n;"
    assert holds(model, "X G n = 1000000")
    assert not holds(model, "G n = 999999")
