"""Circuits for unsigned arithmetic on rows of bits, lowest first. Operands have one width."""

from __future__ import annotations

from hub import logic
from hub.logic import FALSE, TRUE, Expr

Bits = tuple[Expr, ...]


def of(number: int, width: int) -> Bits:
    """The lowest bits of a number in two's complement."""
    return tuple([TRUE if number >> i & 1 else FALSE for i in range(width)])


def known(bits: Bits) -> int | None:
    if any(bit.op is not logic.CONSTANT for bit in bits):
        return None
    return sum(1 << i for i, bit in enumerate(bits) if bit is TRUE)


def resize(bits: Bits, width: int, fill: Expr = FALSE) -> Bits:
    return bits[:width] + (fill,) * (width - len(bits))


def invert(bits: Bits) -> Bits:
    return tuple(map(logic.not_, bits))


def choose(condition: Expr, then: Bits, otherwise: Bits) -> Bits:
    return tuple([logic.ite(condition, a, b) for a, b in zip(then, otherwise, strict=True)])


def equal(a: Bits, b: Bits) -> Expr:
    return logic.all_of(map(logic.iff, a, b))


def _majority(a: Expr, b: Expr, carry: Expr) -> Expr:
    if a.op is logic.CONSTANT:
        a, b = b, a
    if b.op is logic.CONSTANT:
        return logic.or_(a, carry) if b is TRUE else logic.and_(a, carry)
    return logic.or_(logic.and_(a, b), logic.and_(carry, logic.or_(a, b)))


def less(a: Bits, b: Bits) -> Expr:
    result = FALSE
    for x, y in zip(a, b, strict=True):
        result = _majority(logic.not_(x), y, result)
    return result


def add(a: Bits, b: Bits, carry: Expr = FALSE) -> Bits:
    total = []
    for x, y in zip(a, b, strict=True):
        total.append(logic.xor(logic.xor(x, y), carry))
        carry = _majority(x, y, carry)
    return tuple(total)


def subtract(a: Bits, b: Bits) -> Bits:
    return add(a, invert(b), TRUE)


def negate(bits: Bits, condition: Expr = TRUE) -> Bits:
    """The two's complement, where `condition` holds."""
    return add(tuple([logic.xor(bit, condition) for bit in bits]), of(0, len(bits)), condition)


def multiply(a: Bits, b: Bits) -> Bits:
    if known(a) is not None:
        a, b = b, a
    total = of(0, len(a))
    for i, factor in enumerate(b):
        if factor is not FALSE:
            row = tuple([logic.and_(factor, bit) for bit in a[: len(a) - i]])
            total = total[:i] + add(total[i:], row)
    return total


def divide(a: Bits, b: Bits) -> tuple[Bits, Bits]:
    """The quotient and the remainder; neither means anything where `b` is zero."""
    width, divisor = len(a), known(b)
    if divisor and divisor.bit_count() == 1:
        places = divisor.bit_length() - 1
        return resize(a[places:], width), resize(a[:places], width)
    used = max((i + 1 for i, bit in enumerate(b) if bit is not FALSE), default=1)
    b = resize(b, used + 1)
    rest, quotient = of(0, used + 1), []
    for bit in reversed(a):
        rest = (bit, *rest[:-1])
        fits = logic.not_(less(rest, b))
        rest = choose(fits, subtract(rest, b), rest)
        quotient.append(fits)
    return tuple(reversed(quotient)), resize(rest[:-1], width)


def divide_signed(a: Bits, b: Bits) -> tuple[Bits, Bits]:
    """The quotient rounds towards zero, and the remainder has the sign of `a`."""
    quotient, rest = divide(negate(a, a[-1]), negate(b, b[-1]))
    return negate(quotient, logic.xor(a[-1], b[-1])), negate(rest, a[-1])
