import pytest

import hub


@pytest.mark.parametrize(
    ("model", "complaint"),
    [
        ("sig A { f: A -> A -> A }\nrun {} for 1000", "possible tuples"),
        (
            "sig A { f: set A } run { all a, b, c, d, e, g: A | a->b + c->d + e->g in f } for 60",
            "cases",
        ),
    ],
)
def test_a_huge_expansion_is_refused_before_memory_is_spent(write, model, complaint):
    [error] = hub.check(write("huge.als", model), memory="250M").errors
    assert complaint in error.message and error.line == 1
