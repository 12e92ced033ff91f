import pytest

from hub.plugin import Context, Translation
from hub_hypersmv import _exporters
from support.problems import random_problem


def test_spot_decides_the_problem_from_the_exported_automata():
    spot = pytest.importorskip("spot")
    context = Context.create()
    for problem in map(random_problem, range(40)):
        files = _exporters.hoa(Translation(problem), context)
        left, right = (spot.automaton(files[name]) for name in ("left.hoa", "right.hoa"))
        has_witness = context.decide(problem, "exp").truth == problem.witnessed_truth
        assert spot.contains(right, left) != has_witness
