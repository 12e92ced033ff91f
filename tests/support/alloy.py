"""Runs Alloy text through the front end in this process."""

import pytest

from hub.plugin import Context
from hub.source import InputError, Source
from hub_alloy._frontend import read


def source_of(model):
    return Source("model.als", model) if isinstance(model, str) else Source.read(model)


def translations(model, **options):
    context = Context.create(jobs=1, **options)
    return [(c, c.translate(context)) for c in read([source_of(model)], context)]


def decide(translation):
    return Context.create(jobs=1).decide(translation.problem)


def verdicts(model, **options):
    return [c.verdict(decide(t).truth) for c, t in translations(model, **options)]


def assert_as_wanted(model, **options):
    """Every command comes out as its `expect` says, or else holds or has an instance."""
    wrong = {}
    for command, translation in translations(model, **options):
        verdict = command.verdict(decide(translation).truth)
        if verdict != (command.expect or command.verdict(True)):
            wrong[command.name] = verdict
    assert not wrong


def error_of(model, **options):
    with pytest.raises(InputError) as caught:
        translations(model, **options)
    return caught.value
