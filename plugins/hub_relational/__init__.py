"""Hyper relational model finding: first-order relational LTL with quantifiers over traces.

The manual is docs/relational.md.
"""

from hub_relational._builders import (
    FALSE,
    IDEN,
    TRUE,
    UNIV,
    all_of,
    any_of,
    arrow,
    comprehension,
    constant,
    counted,
    exists,
    forall,
    if_else,
    number,
    sequence,
    sum_over,
    union,
)
from hub_relational._instance import Compiled, Instance
from hub_relational._model import Model, Query, Trace, exists_traces, forall_traces
from hub_relational._solving import Solution, instances, solve
from hub_relational._syntax import (
    Atom,
    Expression,
    Formula,
    Integer,
    Multiplicity,
    Node,
    Relation,
    Shape,
    Variable,
)
from hub_relational._translation import translate

__all__ = [
    "FALSE",
    "IDEN",
    "TRUE",
    "UNIV",
    "Atom",
    "Compiled",
    "Expression",
    "Formula",
    "Instance",
    "Integer",
    "Model",
    "Multiplicity",
    "Node",
    "Query",
    "Relation",
    "Shape",
    "Solution",
    "Trace",
    "Variable",
    "all_of",
    "any_of",
    "arrow",
    "comprehension",
    "constant",
    "counted",
    "exists",
    "exists_traces",
    "forall",
    "forall_traces",
    "if_else",
    "instances",
    "number",
    "sequence",
    "solve",
    "sum_over",
    "translate",
    "union",
]
