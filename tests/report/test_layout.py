import itertools
import random
import sys

import pytest

from hub_report._layout import arrange


@pytest.fixture(autouse=True, params=["library", "built-in"])
def layering(request, monkeypatch):
    if request.param == "library":
        pytest.importorskip("fast_sugiyama")
    else:
        monkeypatch.setitem(sys.modules, "fast_sugiyama", None)


def test_boxes_stay_inside_and_never_overlap():
    for seed in range(150):
        rng = random.Random(seed)
        sizes = [(rng.randint(30, 300), rng.randint(24, 120)) for _ in range(rng.randint(1, 30))]
        count = rng.choice([0, len(sizes), 3 * len(sizes), 2000 * (seed < 9)])
        edges = [(rng.randrange(len(sizes)), rng.randrange(len(sizes))) for _ in range(count)]
        corners, (width, height) = arrange(sizes, edges, [0])
        boxes = [(x, y, x + w, y + h) for (x, y), (w, h) in zip(corners, sizes, strict=True)]
        assert all(min(box) > 0 and box[2] <= width and box[3] <= height for box in boxes)
        for a, b in itertools.combinations(boxes, 2):
            assert a[2] <= b[0] or b[2] <= a[0] or a[3] <= b[1] or b[3] <= a[1], seed


def test_edges_point_downwards():
    corners, _ = arrange([(50, 24)] * 3, [(2, 0), (0, 1)])
    assert corners[2][1] < corners[0][1] < corners[1][1]
