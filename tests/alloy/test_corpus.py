import functools

import pytest
import yaml

from hub.plugin import Context
from hub.source import InputError, Source
from hub_alloy._frontend import read
from support.alloy import decide


@functools.cache
def commands_of(path):
    return read([Source.read(path)], Context.create())


def translated(folder, case):
    command = commands_of(folder / case["files"][0])[case.get("command", 0)]
    return command, command.translate(Context.create(jobs=1))


def cases_in(folder):
    cases = yaml.safe_load((folder / "suite.yaml").read_text(encoding="utf-8"))["cases"]
    return [case for case in cases if case["files"][0].endswith(".als")]


@pytest.mark.parametrize("suite", ["alloy-probes", "trace-sig", "random", "alloy"])
def test_verdicts_and_error_lines(corpus, suite):
    wrong = {}
    for case in cases_in(corpus / suite):
        if case.get("seconds", 0) > 0.1 and suite == "alloy":
            continue
        try:
            command, translation = translated(corpus / suite, case)
            outcome = command.verdict(decide(translation).truth), None
        except InputError as error:
            outcome = "error", error.line
        if outcome != (case["expect"], case.get("line")):
            wrong[case["name"]] = outcome
    assert not wrong


def test_the_papers_models_translate_to_at_most_one_alternation(corpus):
    for case in cases_in(corpus / "high"):
        assert len(translated(corpus / "high", case)[1].problem.prefix) <= 2
