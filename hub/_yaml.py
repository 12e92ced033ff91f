"""YAML, loaded safely and with places for error messages."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

import yaml

from hub.source import InputError, Location, Source, did_you_mean

_DEEPEST = 50


@dataclass(frozen=True)
class Entry:
    """A part of a document. Scalars stay text until someone asks for a type, so `no` is a word."""

    node: yaml.Node
    source: Source

    @staticmethod
    def parse(source: Source) -> Entry | None:
        """None for an empty document."""
        # A tab after a colon is illegal in YAML, but means what a space does; one before text
        # stays, since its depth is a guess.
        text = "\n".join(map(_inner_tabs_as_spaces, source.text.split("\n")))
        try:
            node = yaml.compose(text, yaml.SafeLoader)
        except yaml.MarkedYAMLError as error:
            mark = error.problem_mark or error.context_mark
            at = source.at(mark.index if mark else 0)
            if source.text[at.start : at.start + 1] == "\t":
                raise InputError("YAML is indented with spaces, not tabs", at) from None
            raise InputError(f"this is not valid YAML: {error.problem}", at) from None
        except (yaml.YAMLError, RecursionError) as error:
            at = source.at(getattr(error, "position", 0))
            raise InputError("this is not valid YAML", at) from None
        return None if node is None else Entry(node, source)

    @property
    def at(self) -> Location:
        return self.source.at(self.node.start_mark.index, self.node.end_mark.index)

    @property
    def is_null(self) -> bool:
        return bool(self.node.tag == "tag:yaml.org,2002:null")

    def text(self, what: str) -> str:
        if not isinstance(self.node, yaml.ScalarNode) or self.is_null:
            raise InputError(f"{what} must be one word, number or text", self.at)
        value = str(self.node.value)
        if value.startswith(("\u201c", "\u2018")) and not self.node.style:
            raise self.source.stray_character(self.at.start)
        return value

    def items(self, what: str) -> list[Entry]:
        if not isinstance(self.node, yaml.SequenceNode):
            raise InputError(f"{what} must be a list", self.at)
        return [Entry(item, self.source) for item in self.node.value]

    def table(self, what: str, keys: Collection[str] | None = None) -> dict[str, Entry]:
        """With `keys`, any other key is an error."""
        if self.is_null:
            return {}
        if not isinstance(self.node, yaml.MappingNode):
            raise InputError(f"{what} must be a table of `key: value`", self.at)
        merged: dict[str, Entry] = {}
        table: dict[str, Entry] = {}
        for key_node, value_node in self.node.value:
            entry, value = Entry(key_node, self.source), Entry(value_node, self.source)
            key = entry.text("a key")
            if key == "<<":
                many = isinstance(value_node, yaml.SequenceNode)
                for base in value.items(key) if many else [value]:
                    if base.node.end_mark.index > self.at.start and base.at.start <= self.at.start:
                        raise InputError("a table cannot merge one that contains it", entry.at)
                    merged = base.table(what, keys) | merged
                continue
            if key in table:
                raise InputError(f"the key '{key}' is given twice", entry.at)
            if keys is not None and key not in keys:
                raise InputError(
                    f"unknown key '{key}' in {what}{did_you_mean(key, keys)}", entry.at
                )
            table[key] = value
        return merged | table

    def value(self, depth: int = 0) -> Any:
        """As plain Python data."""
        if depth > _DEEPEST:
            raise InputError(f"this is nested more than {_DEEPEST} levels deep", self.at)
        if isinstance(self.node, yaml.MappingNode):
            return {key: entry.value(depth + 1) for key, entry in self.table("this").items()}
        if isinstance(self.node, yaml.SequenceNode):
            return [entry.value(depth + 1) for entry in self.items("this")]
        try:
            return yaml.SafeLoader("").construct_object(self.node)  # type: ignore[no-untyped-call, unused-ignore]
        except (yaml.YAMLError, ValueError):
            raise InputError("this value is not plain YAML", self.at) from None


def _inner_tabs_as_spaces(line: str) -> str:
    text = line.lstrip()
    if not text or text.startswith("#"):
        return line.replace("\t", " ")
    return line[: len(line) - len(text)] + text.replace("\t", " ")
