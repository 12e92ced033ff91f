"""Two's-complement circuits. A number is a tuple of Boolean expressions, lowest bit first.

Operands have one width, and so has the result: arithmetic wraps around.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from hub.logic import FALSE, TRUE, Expr, all_of, and_, any_of, iff, ite, not_, or_, xor

Bits = tuple[Expr, ...]


def literal(value: int, width: int) -> Bits:
    return tuple([TRUE if value >> position & 1 else FALSE for position in range(width)])


def extended(a: Bits, width: int) -> Bits:
    return a + a[-1:] * (width - len(a))


def fits(wide: Bits, width: int) -> Expr:
    """The number keeps its value when it is cut to `width` bits."""
    return all_of([iff(bit, wide[width - 1]) for bit in wide[width:]])


def masked(condition: Expr, a: Bits) -> Bits:
    return tuple([and_(condition, bit) for bit in a])


def choice(condition: Expr, a: Bits, b: Bits) -> Bits:
    return tuple([ite(condition, x, y) for x, y in zip(a, b, strict=True)])


def add(a: Bits, b: Bits, carry: Expr = FALSE) -> Bits:
    result = []
    for x, y in zip(a, b, strict=True):
        differ = xor(x, y)
        result.append(xor(differ, carry))
        carry = or_(and_(x, y), and_(differ, carry))
    return tuple(result)


def subtract(a: Bits, b: Bits) -> Bits:
    return add(a, tuple(map(not_, b)), TRUE)


def total(terms: Sequence[Bits], width: int) -> Bits:
    """The sum, as a balanced tree."""
    if len(terms) < 2:
        return terms[0] if terms else literal(0, width)
    half = len(terms) // 2
    return add(total(terms[:half], width), total(terms[half:], width))


def count(cells: Iterable[Expr], width: int) -> Bits:
    listed = list(cells)
    terms = [(cell,) + (FALSE,) * (width - 1) for cell in listed if cell is not TRUE]
    return add(total(terms, width), literal(len(listed) - len(terms), width))


def multiply(a: Bits, b: Bits) -> Bits:
    width = len(a)
    rows = [(FALSE,) * i + masked(bit, a[: width - i]) for i, bit in enumerate(b)]
    return total(rows, width)


def _negated_if(condition: Expr, a: Bits) -> Bits:
    return add(tuple([xor(condition, bit) for bit in a]), literal(0, len(a)), condition)


def _divide_magnitudes(a: Bits, b: Bits) -> tuple[Bits, Bits]:
    """Restoring division of |a| by |b|. By zero, the quotient is all ones and |a| remains."""
    divisor = (*_negated_if(b[-1], b), FALSE)
    rest = literal(0, len(divisor))
    quotient = []
    for bit in reversed(_negated_if(a[-1], a)):
        rest = (bit, *rest[:-1])
        reduced = subtract(rest, divisor)
        quotient.append(not_(reduced[-1]))
        rest = choice(reduced[-1], rest, reduced)
    return tuple(reversed(quotient)), rest[:-1]


def divide(a: Bits, b: Bits) -> Bits:
    return masked(any_of(a), _negated_if(xor(a[-1], b[-1]), _divide_magnitudes(a, b)[0]))


def remainder(a: Bits, b: Bits) -> Bits:
    return _negated_if(a[-1], _divide_magnitudes(a, b)[1])


def _shifted(a: Bits, b: Bits, by: Callable[[Bits, int], Bits]) -> Bits:
    """As on most processors, only the bits of `b` that can count up to the width are read."""
    for position in range((len(a) - 1).bit_length()):
        a = choice(b[position], by(a, 1 << position), a)
    return a


def shift_left(a: Bits, b: Bits) -> Bits:
    return _shifted(a, b, lambda bits, n: (FALSE,) * n + bits[:-n])


def shift_right(a: Bits, b: Bits) -> Bits:
    return _shifted(a, b, lambda bits, n: bits[n:] + a[-1:] * n)


def shift_right_unsigned(a: Bits, b: Bits) -> Bits:
    return _shifted(a, b, lambda bits, n: bits[n:] + (FALSE,) * n)


def equal(a: Bits, b: Bits) -> Expr:
    return all_of(map(iff, a, b))


def less(a: Bits, b: Bits) -> Expr:
    result = FALSE
    for x, y in zip((*a[:-1], b[-1]), (*b[:-1], a[-1]), strict=True):
        result = or_(and_(not_(x), y), and_(or_(not_(x), y), result))
    return result


ARITHMETIC: dict[str, Callable[[Bits, Bits], Bits]] = {
    "add": add,
    "subtract": subtract,
    "multiply": multiply,
    "divide": divide,
    "remainder": remainder,
    "shift_left": shift_left,
    "shift_right": shift_right,
    "shift_right_unsigned": shift_right_unsigned,
}

COMPARISONS: dict[str, Callable[[Bits, Bits], Expr]] = {
    "=": equal,
    "<": less,
    "<=": lambda a, b: not_(less(b, a)),
}
