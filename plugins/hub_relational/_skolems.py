"""Skolemisation: an existential variable becomes a constant of the outermost trace.

It is applied only to formulas that the outermost, existential block must satisfy, and only below
operators that ask for the quantifier at one moment. Universal quantifiers are expanded first, so
each of their cases has Skolems of its own.
"""

from __future__ import annotations

from hub.logic import FALSE, TRUE, Expr, all_of, and_, any_of, not_, or_
from hub_relational._encoding import Encoding, Group, fresh_name
from hub_relational._grounding import CONNECTIVES, guarded
from hub_relational._matrix import Matrix
from hub_relational._overflow import OverflowGrounder
from hub_relational._syntax import (
    ARITHMETIC,
    HIGHER_ORDER,
    QUANTIFIED,
    TEMPORAL,
    Node,
    Variable,
    carrier,
    is_first_order,
)

# Operators that need their last operand at one moment, when they are to be true or false.
_ONE_MOMENT = {
    True: frozenset({"after", "before", "eventually", "once", "until", "since"}),
    False: frozenset({"after", "before", "always", "historically", "releases", "triggered"}),
}


class Skolemiser:
    def __init__(self, encoding: Encoding, multiplicities: bool, sparing: bool) -> None:
        """If `sparing`, a first-order variable gets a Skolem only around temporal operators."""
        self.skolems: dict[str, Matrix] = {}
        self.outermost: list[Matrix] = []  # those under no expanded quantifier
        self.variables: dict[Variable, Matrix] = {}
        self._encoding = encoding
        self._grounder = encoding.grounder
        self._multiplicities = multiplicities
        self._sparing = sparing
        self._names: set[str] = set()
        self._this_moment: dict[object, Expr] = {}  # one formula may share Skolems at one moment

    def formula(self, node: Node, positive: bool, nested: bool = False) -> Expr:
        """Some choice of Skolems makes the result `positive` exactly if `node` is."""
        if not node._features & (HIGHER_ORDER if nested else QUANTIFIED):
            return self._grounder.formula(node, positive)
        key = (self._grounder.key(node), positive, nested)
        if key not in self._this_moment:
            result = self._this_moment[key] = self._opened(node, positive, nested)
            if node.at is not None:
                self._grounder.origins.setdefault(result, node.at)
        return self._this_moment[key]

    def _opened(self, node: Node, positive: bool, nested: bool) -> Expr:
        op, args, grounder = node.op, node.args, self._grounder
        if op == "not":
            return not_(self.formula(args[0], not positive, nested))
        if op in ("and", "or"):
            parts = [self.formula(arg, positive, nested) for arg in args]
            return all_of(parts) if op == "and" else any_of(parts)
        if op == "implies":
            premise = self.formula(args[0], not positive, nested)
            return (
                TRUE
                if premise is FALSE
                else guarded(premise, self.formula(args[1], positive, nested))
            )
        if op == "if_formula":
            then, otherwise = (self.formula(arg, positive, nested) for arg in args[1:])
            chosen = guarded(grounder.formula(args[0], not positive), then)
            return and_(chosen, or_(grounder.formula(args[0], positive), otherwise))
        if op in _ONE_MOMENT[positive]:
            kept = [grounder.formula(arg, positive) for arg in args[:-1]]
            now, self._this_moment = self._this_moment, {}
            then = self.formula(args[-1], positive, nested)
            self._this_moment = now
            return CONNECTIVES[op](*kept, then)
        if op in ("forall", "exists"):
            return self._quantified(node, positive, nested)
        if op in CONNECTIVES and _existential_only(node, positive):
            # Each moment would need Skolems of its own, so the values are enumerated instead.
            before, grounder.enumerates = grounder.enumerates, True
            result = grounder.formula(node, positive)
            grounder.enumerates = before
            return result
        return grounder.formula(node, positive)

    def _quantified(self, node: Node, positive: bool, nested: bool) -> Expr:
        grounder = self._grounder
        variable, domain, body = node.args
        unwanted = nested or (self._sparing and not body._features & TEMPORAL)
        if (node.op == "exists") == positive and not (unwanted and is_first_order(domain)):
            assert isinstance(variable, Variable)
            skolem = grounder.environment[variable] = self._skolem(variable, domain, nested)
            member = grounder.within(skolem, domain)
            if is_first_order(domain):
                member = and_(member, grounder.counted("one", skolem))
            if isinstance(grounder, OverflowGrounder) and domain._features & ARITHMETIC:
                member = and_(member, not_(grounder.overflow(domain)))
            inner = self.formula(body, positive, nested)
            return and_(member, inner) if positive else or_(not_(member), inner)
        if not body._features & HIGHER_ORDER:
            return grounder.formula(node, positive)
        cases = [(member, self.formula(body, positive, True)) for _, member in grounder.each(node)]
        if node.op == "forall":
            return all_of([guarded(*case) for case in cases])
        return any_of([and_(*case) for case in cases])

    def _skolem(self, variable: Variable, domain: Node, nested: bool) -> Matrix:
        candidates: Matrix = self._grounder.value(carrier(domain))
        keys = sorted(candidates.cells)
        groups: list[Group] = []
        if self._multiplicities and keys and is_first_order(domain):
            groups.append((keys, True))
        name = fresh_name(variable.name, self._names)
        tuples = dict.fromkeys(keys, False)
        matrix = self._encoding.matrix(f"${name}", variable.arity, False, tuples, groups)
        self.skolems[name] = matrix
        if not nested:
            self.outermost.append(matrix)
            self.variables.setdefault(variable, matrix)
        return matrix


def _existential_only(node: Node, positive: bool) -> bool:
    """Whether a solution needs just one value of each higher-order variable, at each moment."""
    if not node._features & HIGHER_ORDER:
        return True
    op, args = node.op, node.args
    if op in ("forall", "exists"):
        fine = is_first_order(args[1]) or (op == "exists") == positive
        return fine and _existential_only(args[2], positive)
    if op in ("not", "implies"):
        signs = [not positive, positive]
        return all(map(_existential_only, args, signs))
    monotone = op in ("and", "or") or (op in CONNECTIVES and op != "iff")
    return monotone and all(_existential_only(arg, positive) for arg in args)
