"""Sorts the user's files into models and a formula, and makes the commands."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial

from hub.plugin import Command, Context, Translation
from hub.source import InputError, Source
from hub_formats import is_hyperltl, read_hyperltl
from hub_formats.syntax import Binder, Formula, Node
from hub_smv._evaluator import TOO_DEEP
from hub_smv._model import Model
from hub_smv._smv_model import SmvModel
from hub_smv._translation import translate

_FORMULA_SUFFIXES = (".hq", ".hp", ".ah")
_MAY_BLOCK = ("INVAR", "TRANS", "FAIRNESS", "JUSTICE", "COMPASSION")


def read_smv_files(sources: Sequence[Source], context: Context) -> list[Command]:
    if len(sources) == 1 and not _is_formula(sources[0]):
        with _nesting(sources[0]):
            return _specifications(SmvModel(sources[0]))
    return _commands(sources, SmvModel)


def read_explicit_files(sources: Sequence[Source], context: Context) -> list[Command]:
    from hub_smv._explicit import ExplicitModel

    return _commands(sources, ExplicitModel)


def read_program_files(sources: Sequence[Source], context: Context) -> list[Command]:
    from hub_smv._program import ProgramModel

    return _commands(sources, ProgramModel)


@contextlib.contextmanager
def _nesting(source: Source) -> Iterator[None]:
    try:
        yield
    except RecursionError:
        raise InputError(TOO_DEEP, source.at(0)) from None


def _is_formula(source: Source) -> bool:
    return source.suffix in _FORMULA_SUFFIXES or is_hyperltl(source)


def _commands(sources: Sequence[Source], read: Callable[[Source], Model]) -> list[Command]:
    *files, last = sources
    for source in files:
        if is_hyperltl(source) or (_is_formula(source) and not _is_formula(last)):
            advice = "give one formula at a time" if _is_formula(last) else "it goes last"
            raise InputError(f"this is a formula where a model is expected: {advice}", source.at(0))
    if not files and _is_formula(last):
        raise InputError("this is a formula: give its model or models before it", last.at(0))
    if not _is_formula(last) and (not files or last.suffix == files[0].suffix != ".txt"):
        raise InputError("the formula is missing: give its file after the models", file=last.name)
    # A file that is given several times is compiled once.
    by_text: dict[str, Model] = {}
    for source in files:
        if source.text not in by_text:
            with _nesting(source):
                by_text[source.text] = read(source)
    formula = read_hyperltl(last)
    traces = [binder.name for binder in formula.prefix if not binder.propositional]
    if len(files) not in (1, len(traces)):
        raise InputError(
            f"the formula has {len(traces)} trace quantifier(s), but there are {len(files)} models:"
            " give one model for all, or one for each",
            last.at(0),
        )
    models = {trace: by_text[files[i % len(files)].text] for i, trace in enumerate(traces)}
    name = os.path.splitext(os.path.basename(last.name))[0]
    return [Command(name, "check", partial(_translate, formula, models, None, ()))]


def _specifications(model: SmvModel) -> list[Command]:
    commands: list[Command] = []
    statements = model.hierarchy.statements
    for (section, args, label), prefix in statements:
        if section not in ("LTLSPEC", "INVARSPEC"):
            continue
        body, warnings = args[0], []
        if section == "INVARSPEC":
            body = Node("G", (body,), None, body.start, body.end)
            if any(statement.section in _MAY_BLOCK for statement, _ in statements):
                warnings.append(
                    f"{model.source.at(body.start)}: INVARSPEC is checked on infinite, fair traces;"
                    " NuSMV also counts states from which every path ends or is unfair"
                )
        formula = Formula(model.source, "NuSMV", [Binder("forall", "main", False)], body)
        name = prefix + (label or f"{section.lower()}_{len(commands)}")
        check = partial(_translate, formula, {"main": model}, prefix, warnings)
        commands.append(Command(name, "check", check))
    if commands:
        return commands
    model.machine("main")  # an error in the model comes first
    advice = "give a formula file after the model, or add an LTLSPEC or INVARSPEC"
    for node in model.syntax.skipped:
        message = f"{node.value} cannot be checked, as CTL and PSL are not supported: {advice}"
        raise model.hierarchy.error(message, node)
    raise InputError(f"there is nothing to check: {advice}", file=model.source.name)


def _translate(
    formula: Formula,
    models: Mapping[str, Model],
    instance: str | None,
    warnings: Sequence[str],
    context: Context,
) -> Translation:
    for warning in warnings:
        context.warn(warning)
    with _nesting(next((model.source for model in models.values()), formula.source)):
        return translate(formula, models, context, instance)
