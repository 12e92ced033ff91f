import re

import pytest
import yaml

import hub


@pytest.mark.parametrize(("suite", "backend"), [("random", "exp"), ("low", "exp"), ("low", "sym")])
def test_known_verdicts(corpus, suite, backend):
    for case in yaml.safe_load((corpus / suite / "suite.yaml").read_text())["cases"]:
        if suite == "random" and not re.search("(aea|eae).*-smv", case["name"]):
            continue
        if backend == "sym" and not case["paper"]["sym_conclusive"]:
            continue
        files = [corpus / suite / name for name in case["files"]]
        options = {key: case[key] for key in ("bound", "semantics") if key in case}
        (result,) = hub.check(*files, backend=backend, jobs=1, **options).results
        assert result.verdict == case["expect"], case["name"]
