"""Registers the built-in subcommands, as any plugin would."""

from __future__ import annotations

from hub.plugin import Subcommand, hookimpl, lazy

HUB_API = 1

_SUMMARIES = {
    "check": "decide the commands of an Alloy model, or a HyperLTL formula on SMV models",
    "replay": "check a saved witness against its model",
    "export": "write one command's problem in another format",
    "suite": "run the cases of a suite file and compare with what they expect",
    "bench": "time a suite under several back ends, in fresh processes",
    "diff": "run several back ends on the same problems and compare their verdicts",
    "fuzz": "compare back ends on random problems, and shrink each disagreement",
    "plugins": "list front ends, back ends and solvers, and whether each is usable",
    "completion": "print a completion script for bash, zsh or fish",
}


@hookimpl
def hub_commands() -> list[Subcommand]:
    return [
        Subcommand(
            name=name,
            summary=summary,
            configure=lazy(f"hub._commands.{name}:configure"),
            run=lazy(f"hub._commands.{name}:run"),
        )
        for name, summary in _SUMMARIES.items()
    ]
