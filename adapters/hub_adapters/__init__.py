"""Adapters for external inclusion checkers, QBF solvers and model checkers. None is shipped."""
