"""`hub check`."""

from __future__ import annotations

import argparse
import sys
from dataclasses import replace

from hub._checking import check_files
from hub._commands._arguments import add_check_options, add_files, configured
from hub._console import Progress, print_json, terminal_settings
from hub._context import Context
from hub.result import Report, Result
from hub.source import HubError, write_text


def configure(parser: argparse.ArgumentParser, context: Context) -> None:
    add_files(parser)
    add_check_options(parser, context)
    parser.add_argument("--html", metavar="FILE", help="also write the results as one page")


def run(arguments: argparse.Namespace, context: Context) -> int:
    progress = Progress()
    context = replace(configured(arguments, context), listener=progress)
    views = context.registry.views

    def show(outcome: Result | HubError) -> None:
        progress.clear()
        if arguments.json:
            return
        if isinstance(outcome, Result):
            print(views["terminal"].render(Report([outcome]), terminal_settings()), flush=True)
        else:
            print(outcome, file=sys.stderr)

    report = check_files(arguments.files, context, show)
    try:
        if arguments.html and report.results:
            write_text(arguments.html, views["html"].render(report, {}), arguments.files)
    except HubError as error:
        show(error)
        report = Report(report.results, [*report.errors, error])
    if arguments.json:
        print_json(report.to_json())
    return report.status
