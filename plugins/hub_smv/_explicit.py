"""AutoHyper's explicit-state systems, of versions 1 and 2.

The system has one variable, `@state`; the user's variables are functions of it.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from hub import logic
from hub.logic import Variable
from hub.source import Location, Source, did_you_mean
from hub_formats import Scanner
from hub_smv._model import Constraint, FlatScope, Machine
from hub_smv._numbers import gather
from hub_smv._terms import Table, Term

_TRUTH = {"true": True, "t": True, "false": False, "f": False}


class _State(NamedTuple):
    values: Mapping[str, int]
    successors: list[int]
    at: Location


class ExplicitModel:
    def __init__(self, source: Source) -> None:
        self.source = source
        self._file = _Reader(source)
        self._index = {number: i for i, number in enumerate(self._file.states)}

    def _variable(self, trace: str) -> Variable:
        name = "@state"
        while name in self._file.types:
            name = "@" + name
        return Variable(trace, name, tuple(self._index))

    def machine(self, trace: str) -> Machine:
        variable = self._variable(trace)
        at = {number: logic.is_(variable, i) for number, i in self._index.items()}
        constraints = []
        for header, (numbers, place) in self._file.headers.items():
            among = logic.any_of(at[number] for number in numbers)
            if header == "init":
                constraints.append(Constraint("init", among, place))
            else:
                constraints.append(Constraint("ltl", logic.always(logic.eventually(among)), place))
        for number, state in self._file.states.items():
            onwards = logic.next_(logic.any_of(at[target] for target in state.successors))
            constraints.append(Constraint("trans", logic.implies(at[number], onwards), state.at))
        return Machine(trace, [variable], constraints)

    def derived(self, trace: str) -> Mapping[str, Term]:
        variable = self._variable(trace)
        states = [
            (s.values, logic.is_(variable, i)) for i, s in enumerate(self._file.states.values())
        ]
        return {
            name: logic.any_of(here for values, here in states if values.get(name))
            if type_ == "Bool"
            else Table(gather((values[name], here) for values, here in states))
            for name, type_ in self._file.types.items()
        }

    def scope(self, trace: str) -> FlatScope:
        return FlatScope(self.derived(trace))


class _Reader(Scanner):
    def __init__(self, source: Source) -> None:
        super().__init__(
            source, r'"[^"\n]*"|--(?:BODY|END)--|-?\w+:?|[(){}]', "--(?!BODY--|END--).*"
        )
        self.types: dict[str, str] = {}
        self.headers: dict[str, tuple[list[int], Location]] = {}
        self.states: dict[int, _State] = {}
        self._mentioned: dict[int, int] = {}  # where each state's number first occurs
        self._listed: list[str] | None = None  # version 1: the propositions
        self._declarations()
        while (header := self.token.lower().rstrip(":")) in ("init", "accepting"):
            if header in self.headers:
                raise self.error(f"{self.token} is given twice")
            start = self.start
            self.take()
            self.headers[header] = self._numbers(), source.at(start, self.end)
        if "init" not in self.headers:
            raise self.unexpected("'Init:'")
        self.expect("--BODY--")
        while self.token == "State:" or not self.states:
            self._state()
        self.expect("--END--")
        self.expect("")
        for number, offset in self._mentioned.items():
            if number not in self.states:
                raise self.error(f"there is no state {number}", offset)

    def _name(self) -> str:
        if not self.token.startswith('"'):
            raise self.unexpected("a name in quotes")
        return self.take()[1:-1]

    def _declarations(self) -> None:
        plain = self.token in ("AP:", "aps", "aps:")
        if not plain and self.token != "Variables:":
            raise self.unexpected("'Variables:' or 'AP:'")
        self.take()
        while self.token.startswith('"') if plain else self.accept("("):
            start, name = self.start, self._name()
            if name in self.types:
                raise self.error(f"'{name}' is declared twice", start)
            if not plain and self.token not in ("Bool", "Int"):
                raise self.unexpected("Bool or Int")
            self.types[name] = "Bool" if plain else self.take()
            if not plain:
                self.expect(")")
        self._listed = list(self.types) if plain else None

    def _numbers(self) -> list[int]:
        numbers = []
        while self.at_number:
            self._mentioned.setdefault(int(self.token), self.start)
            numbers.append(self.number())
        return numbers

    def _state(self) -> None:
        start = self.start
        self.expect("State:")
        number = self.number("the state's number")
        if number in self.states:
            raise self.error(f"state {number} is listed twice", start)
        values: dict[str, int] = {}
        self.expect("{")
        while not self.accept("}"):
            if self._listed is None:
                self._value(values)
            else:
                index = self.number("a proposition's index or '}'", range(len(self._listed)))
                values[self._listed[index]] = True
        if self._listed is None and len(values) < len(self.types):
            missing = next(name for name in self.types if name not in values)
            raise self.error(f"state {number} gives no value to '{missing}'", start)
        successors = self._numbers()
        if not successors:
            raise self.error(f"state {number} has no successor", start)
        self.states[number] = _State(values, successors, self.source.at(start, self.end))

    def _value(self, values: dict[str, int]) -> None:
        bracketed = self.accept("(")
        start, name = self.start, self._name()
        if name not in self.types:
            raise self.error(f"'{name}' is not declared{did_you_mean(name, self.types)}", start)
        if name in values:
            raise self.error(f"'{name}' has two values in this state", start)
        if self.types[name] == "Int":
            values[name] = self.number(f"a number for '{name}'")
        elif self.token in _TRUTH:
            values[name] = _TRUTH[self.take()]
        elif self.at_number:
            raise self.unexpected(f"true or false for '{name}'")
        else:
            values[name] = True
        if bracketed:
            self.expect(")")
