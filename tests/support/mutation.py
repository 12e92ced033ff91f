"""Seeded damage to a text, for showing that a reader gives a result or a located error."""

import random
import re

from hub.source import InputError, Source

_ODD = [
    "\u201c",
    "\u00e9",
    "\u0663",
    "\u00b2",
    "9" * 5000,
    "99999999999",
    "-1",
    "0",
    '"',
    "\\",
    "\n",
]


def mutants(text, count):
    rng = random.Random(text)
    tokens = re.findall(r"\w+|\s+|\S", text)
    for _ in range(count):
        changed = list(tokens)
        for _ in range(rng.choice([1, 1, 2, 3])):
            i = rng.randrange(len(changed))
            kin = [token for token in tokens if token[0].isalnum() == changed[i][:1].isalnum()]
            other = rng.choice(rng.choice([kin, kin, tokens, _ODD]))
            changed[i] = rng.choice(["", other, other, other + changed[i], changed[i] * 2])
        if rng.random() < 0.1:
            del changed[rng.randrange(len(changed)) :]
        yield "".join(changed)


def assert_survives_damage(read, text, count=400):
    read(Source("sample", text))
    rejected = 0
    for mutant in mutants(text, count):
        try:
            read(Source("sample", mutant))
        except InputError as error:
            assert error.line is not None, (error.message, mutant)
            rejected += 1
        except Exception as error:
            raise AssertionError(mutant) from error
    assert 0 < rejected < count
