import pytest

import hub_formats
from hub.plugin import Context, Translation
from hub.source import Source
from hub_hypersmv import _exporters
from hub_hypersmv._sym.expansion import solve
from support.problems import random_problem


@pytest.mark.parametrize("semantics", ["pes", "opt", "hpes", "hopt"])
@pytest.mark.parametrize(("name", "bound"), [("qcir", 2), ("qdimacs", 0)])
def test_the_qbf_has_the_bounded_truth_value(name, bound, semantics):
    context = Context.create(semantics=semantics, bound=bound, assume_total=True)
    for problem in (random_problem(seed, most_quantifiers=2) for seed in range(20)):
        (text,) = getattr(_exporters, name)(Translation(problem), context).values()
        qbf = getattr(hub_formats, f"read_{name}")(Source(name, text))
        conclusive = context.decide(problem, "sym").truth is not None
        assert solve(qbf, context).truth == (conclusive == semantics.endswith("pes"))
