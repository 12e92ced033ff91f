import json
import subprocess
import sys

import pytest

import hub


def export(*arguments):
    command = [sys.executable, "-m", "hub", "export", "--json", *map(str, arguments)]
    finished = subprocess.run(command, capture_output=True, text=True, timeout=120)
    return finished.returncode, json.loads(finished.stdout)


@pytest.fixture
def files(write):
    model = "MODULE main VAR busy : boolean; FAIRNESS !busy"
    return write("m.smv", model), write(
        "property.hq", "forall A. exists B. G F (busy[A] != busy[B])"
    )


def test_exported_files_give_the_same_verdict(files, tmp_path):
    stale = tmp_path / "out" / "03_C.smv"
    stale.parent.mkdir()
    stale.touch()
    status, document = export(*files, "--to", "smv,alloy", "--out", stale.parent)
    *smv, alloy = document["files"]
    assert status == 0 and smv[:2] == sorted(smv[:2]) and stale.name in document["warnings"][0]
    assert hub.check(*smv).results[0].verdict == hub.check(alloy).results[0].verdict == "holds"


def test_an_input_is_never_overwritten(files, tmp_path):
    status, document = export(*files, "--to", "smv", "--out", tmp_path)
    assert status == 2 and "is an input" in document["errors"][0]["message"]
    assert set(tmp_path.iterdir()) == set(files)


def test_an_unknown_format(files, tmp_path):
    status, document = export(*files, "--to", "smw", "--out", tmp_path)
    assert status == 2 and "smv" in document["errors"][0]["message"]
