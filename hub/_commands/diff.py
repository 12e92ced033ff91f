"""`hub diff`."""

from __future__ import annotations

import argparse
from collections.abc import Iterator, Sequence
from dataclasses import asdict, replace

from hub._commands._arguments import add_backends, add_check_options, chosen_backends, configured
from hub._comparing import Opinion, disagreement, opinion
from hub._console import Progress, print_json, table
from hub._context import Context
from hub._opening import Chosen, open_commands
from hub._suites import read_suite
from hub.result import SCHEMA


def configure(parser: argparse.ArgumentParser, context: Context) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="as for `hub check`, or one suite")
    add_backends(parser)
    add_check_options(parser, context, without=("backend", "show", "instances", "stats"))


def run(arguments: argparse.Namespace, context: Context) -> int:
    progress = Progress()
    context = replace(configured(arguments, context), listener=progress)
    backends = chosen_backends(arguments, context)
    rows: list[tuple[str, list[Opinion], str | None]] = []
    for name, chosen, own_context in _problems(arguments.files, context):
        opinions = []
        for backend in backends:
            progress("command", f"{name}, {backend}")
            opinions.append(opinion(chosen, backend, own_context))
        rows.append((name, opinions, disagreement(opinions)))
    progress.clear()
    if arguments.json:
        problems = [
            {"name": name, "opinions": [*map(asdict, opinions)], "disagreement": dispute}
            for name, opinions, dispute in rows
        ]
        print_json({"schema": SCHEMA, "problems": problems, "errors": []})
    else:
        print(table([["", *backends], *([name, *map(_cell, each)] for name, each, _ in rows)]))
        for name, opinions, dispute in rows:
            for each in opinions:
                if each.own in ("failed", "cannot take it"):
                    print(f"{name}: {each.backend}: {each.detail}")
            if dispute:
                print(f"DISAGREEMENT on {name}: {dispute}")
    if any(dispute for _, _, dispute in rows):
        return 1
    if any(each.own == "failed" for _, opinions, _ in rows for each in opinions):
        return 4
    return 0 if all(any(each.established for each in opinions) for _, opinions, _ in rows) else 3


def _problems(files: Sequence[str], context: Context) -> Iterator[tuple[str, Chosen, Context]]:
    if len(files) > 1 or not files[0].lower().endswith((".yaml", ".yml")):
        for chosen in open_commands(files, context):
            yield f"{chosen.index} {chosen.command.name}", chosen, context
        return
    for case in read_suite(files[0], context):
        if case.expect != "error":
            own = case.context(context)
            commands = open_commands(case.files, own)
            for chosen in commands:
                yield (
                    case.name if len(commands) == 1 else f"{case.name} {chosen.index}",
                    chosen,
                    own,
                )


def _cell(each: Opinion) -> str:
    return f"{each.own:8} {each.seconds:6.2f} s" if each.seconds else each.own
