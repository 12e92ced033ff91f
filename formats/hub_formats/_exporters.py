"""The exporters that need no engine."""

from __future__ import annotations

from hub.plugin import Context, Translation
from hub.problem import Problem
from hub_formats._alloy_writer import write_alloy
from hub_formats._smv_writer import write_smv


def export_smv(translation: Translation, context: Context) -> dict[str, str]:
    _mention_steps(translation.problem, context)
    return write_smv(translation.problem, context)


def export_alloy(translation: Translation, context: Context) -> dict[str, str]:
    _mention_steps(translation.problem, context)
    return {"model.als": write_alloy(translation.problem)}


def _mention_steps(problem: Problem, context: Context) -> None:
    variables = (v for member in problem.prefix for v in member.system.variables)
    if problem.steps and any(variable.kind != "frozen" for variable in variables):
        context.warn(
            f"the command's bound of {problem.steps[1]} steps is built into the exported model;"
            " --complete gives a much smaller one, for traces of any length"
        )
