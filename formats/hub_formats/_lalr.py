"""Runs a cached LALR grammar of Lark over tokens, and turns its errors into messages.

Tokens come from our own lexers, which know the context and are several times faster than Lark's.
"""

from __future__ import annotations

import contextlib
import os
import sys
import zlib
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any

import lark

from hub.source import InputError, Source


class Token:
    __slots__ = ("binding", "end", "start", "type", "value")
    binding: Any  # operators only

    def __init__(self, terminal: str, value: Any, start: int, end: int) -> None:
        self.type = terminal
        self.value = value
        self.start = start
        self.end = end


class Malformed(Exception):
    """Raised by a builder, which does not know the file: the message and the offset."""


class Grammar:
    """`builder` has a method for each rule. `terminals` gives each one's name in messages."""

    def __init__(
        self, rules: str, starts: list[str], terminals: Mapping[str, str], builder: object
    ) -> None:
        self._text = f"{rules}\n%declare {' '.join(terminals)}\n"
        self._starts = starts
        self._terminals = terminals
        self._builder = builder

    def parse(self, source: Source, tokens: Iterable[Token], start: str) -> Any:
        state: Any = self._parser.parse_interactive("", start).parser_state
        feed = state.feed_token
        token = Token("$END", None, 0, 0)
        try:
            for token in tokens:
                feed(token)
            token = Token("$END", None, token.end, token.end)
            return feed(token, True)
        except lark.UnexpectedToken as error:
            raise self._unexpected(source, token, error.expected) from None
        except Malformed as error:
            raise InputError(error.args[0], source.at(error.args[1])) from None

    def _unexpected(self, source: Source, token: Token, expected: Iterable[str]) -> InputError:
        place = source.at(token.start, token.end)
        found = "end of the text" if token.type == "$END" else f"'{place.quote}'"
        wanted = sorted({self._terminals.get(terminal, "") for terminal in expected} - {""})
        hint = f"; expected {' or '.join(wanted)}" if 0 < len(wanted) <= 4 else ""
        return InputError(f"unexpected {found}{hint}", place)

    @cached_property
    def _parser(self) -> lark.Lark:
        options: dict[str, Any] = {
            "parser": "lalr",
            "lexer": "basic",
            "start": self._starts,
            "keep_all_tokens": True,
            "maybe_placeholders": False,
            "transformer": self._builder,
        }
        home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
        key = zlib.crc32(f"{self._text}{lark.__version__}{sys.version}".encode())
        path = os.path.join(home, "hyperhub", f"formats-{key:08x}.lark")
        if os.path.exists(path):
            with contextlib.suppress(OSError):
                return lark.Lark(self._text, cache=path, **options)
        # Another process must never see half a cache.
        draft = f"{path}.{os.getpid()}"
        with contextlib.suppress(OSError):
            os.makedirs(os.path.dirname(path), mode=0o700, exist_ok=True)
            with open(draft, "wb"):
                pass
            os.unlink(draft)
            parser = lark.Lark(self._text, cache=draft, **options)
            os.replace(draft, path)
            return parser
        return lark.Lark(self._text, **options)
