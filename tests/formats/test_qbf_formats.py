import random
import shutil
import subprocess

import pytest

from hub.qbf import Block, Gate, Qbf
from hub.source import InputError, Source
from hub_formats import read_qcir, read_qdimacs, write_qcir, write_qdimacs
from support.mutation import assert_survives_damage

QCIR = "#QCIR-G14\nfree(s)\nforall(a, 7)\nexists(b)\noutput(-g)\nh = ite(s, a, 7)\ng = xor(h, b)\n"
QDIMACS = "c a note\np cnf 3 2\na 1 0\ne 2 0\n1 -2 3 0\n-1\n2 0\n"


def random_qbf(rng):
    numbers = rng.sample(range(1, 30), 9)
    known = numbers[: rng.randint(0, 4)]
    blocks = [Block(rng.choice(["forall", "exists"]), (v,)) for v in known] + [Block("forall", ())]
    gates = []
    for name in numbers[4 : 4 + rng.randint(0 if known else 1, 5)]:
        inputs = [
            rng.choice(known) * rng.choice([1, -1]) for _ in range(rng.randint(0, 3) * bool(known))
        ]
        gates.append(Gate(name, rng.choice(["and", "or"]), tuple(inputs)))
        known = [*known, name]
    return Qbf(tuple(blocks), tuple(gates), rng.choice(known[-2:]) * rng.choice([1, -1]))


def truth(qbf, values=None):
    values = dict(values or {})
    for quantifier, variables in qbf.blocks:
        for variable in set(variables) - set(values):
            cases = (truth(qbf, values | {variable: value}) for value in (False, True))
            return (all if quantifier == "forall" else any)(cases)
    for name, op, inputs in qbf.gates:
        values[name] = (all if op == "and" else any)(values[abs(x)] == (x > 0) for x in inputs)
    return values[abs(qbf.output)] == (qbf.output > 0)


@pytest.mark.parametrize(
    ("write", "read"), [(write_qcir, read_qcir), (write_qdimacs, read_qdimacs)]
)
def test_what_is_written_reads_back_with_the_same_meaning(write, read):
    rng = random.Random(0)
    for qbf in (random_qbf(rng) for _ in range(200)):
        again = read(Source("f", write(qbf)))
        assert truth(again) == truth(qbf)
        for block in qbf.blocks[:1]:
            move = {variable: rng.random() < 0.5 for variable in block.variables}
            assert truth(again, move) == truth(qbf, move)


def test_qcir_is_portable():
    text = write_qcir(Qbf((Block("forall", ()),), (Gate(4, "or", ()),), -4))
    assert text == "#QCIR-G14\nexists(5)\noutput(6)\n4 = or()\n6 = and(-4)\n"


@pytest.mark.skipif(not shutil.which("depqbf"), reason="needs DepQBF")
def test_depqbf_reads_our_qdimacs(write):
    rng = random.Random(1)
    for qbf in (random_qbf(rng) for _ in range(60)):
        command = ["depqbf", "--qdo", write("f.qdimacs", write_qdimacs(qbf))]
        status = subprocess.run(command, capture_output=True, timeout=60).returncode
        assert status == (10 if truth(qbf) else 20)


def test_free_variables_and_other_gates():
    assert truth(read_qcir(Source("f", QCIR)))
    assert not truth(read_qcir(Source("f", QCIR.replace("exists", "forall"))))
    assert read_qdimacs(Source("f", QDIMACS)).blocks[0] == Block("exists", (3,))


def test_a_truncated_qdimacs_file_is_an_error():
    with pytest.raises(InputError, match="says 2 clauses, but there are 1"):
        read_qdimacs(Source("f", QDIMACS.removesuffix("-1\n2 0\n")))


@pytest.mark.parametrize(("read", "text"), [(read_qcir, QCIR), (read_qdimacs, QDIMACS)])
def test_damaged_files(read, text):
    assert_survives_damage(read, text)
