"""A plugin for hub. This module only registers; `lazy` imports the rest when it is used."""

from hub.plugin import Frontend, Option, QbfSolver, hookimpl, lazy

HUB_API = 1


@hookimpl
def hub_frontends() -> list[Frontend]:
    return [
        Frontend(
            name="aiger",
            summary="ASCII AIGER circuits, with a HyperLTL formula",
            suffixes=[".aag"],
            read=lazy("hub_aiger.frontend:read"),
        )
    ]


@hookimpl
def hub_qbf_solvers() -> list[QbfSolver]:
    return [
        QbfSolver(
            name="bdd",
            summary="quantifier elimination on BDDs",
            solve=lazy("hub_aiger.solver:solve"),
            options=[Option("bdd_nodes", "the most nodes for sym:bdd", 1 << 24, parse=int)],
        )
    ]
