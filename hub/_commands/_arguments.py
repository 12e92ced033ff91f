"""Arguments that several subcommands share."""

from __future__ import annotations

import argparse
import os
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

from hub._context import Context
from hub._options import add_options, given_options
from hub._registry import C
from hub.source import InputError, Unavailable


def add_files(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files",
        nargs="+",
        metavar="FILE",
        help="an Alloy model; or SMV models in quantifier order, then the formula",
    )


def add_check_options(
    parser: argparse.ArgumentParser, context: Context, without: Collection[str] = ()
) -> None:
    options = context.registry.options.values()
    add_options(parser, [option for option in options if option.name not in without])


def configured(arguments: argparse.Namespace, context: Context, **defaults: Any) -> Context:
    """The context with the options on the command line."""
    options = context.registry.resolve_options(defaults | given_options(arguments))
    return replace(context, options=options)


def add_backends(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--backend",
        action="append",
        metavar="NAME[:SOLVER]",
        help="give it once for each back end (default: auto and exp)",
    )


def chosen_backends(arguments: argparse.Namespace, context: Context) -> list[str]:
    """Raises if one of them cannot be used."""
    from hub._deciding import prepare

    backends = list(dict.fromkeys(arguments.backend or ("auto", "exp")))
    for backend in backends:
        prepare(backend, context)
    return backends


def chosen_formats(names: str, table: Mapping[str, C], what: str, context: Context) -> list[C]:
    """The components in a list with commas. Raises if one is unknown or cannot be used."""
    distinct = dict.fromkeys(name.strip() for name in names.split(","))
    chosen = [context.registry.find(table, name, what) for name in distinct]
    for component in chosen:
        if advice := component.missing(context):
            raise Unavailable(f"{component.name} is not usable: {advice}")
    return chosen


def require_folder(out: str) -> None:
    if os.path.exists(out) and not os.path.isdir(out):
        raise InputError(f"--out needs a folder, and {out} is a file")
