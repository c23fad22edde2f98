"""Reads FlatZinc as MiniZinc writes it, one item a line, for the peer that has no reader."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

TOKEN = re.compile(r'"(?:[^"\\]|\\.)*"|-?\d+\.\.-?\d+|-?\d+\.\d[\w+-]*|-?\w+|::|\S')
CLOSERS = {"[": "]", "{": "}", "(": ")"}


@dataclass(frozen=True)
class Call:
    name: str
    arguments: list[Any]


def items(file: Path, names: dict[str, Any]) -> Iterator[list[Any]]:
    """The terms of each item: integers, ranges, sets, lists, calls and other words.

    A word is replaced by its entry in names, which the caller extends as declarations come.
    """
    with file.open(encoding="utf-8", errors="replace") as stream:
        for line in stream:
            if line.strip() and not line.startswith(("%", "predicate ")):
                yield terms(iter(TOKEN.findall(line)), ";", names)


def terms(tokens: Iterator[str], closer: str, names: dict[str, Any]) -> list[Any]:
    found: list[Any] = []
    previous = ""
    for token in tokens:
        if token == closer:
            return found
        if token in CLOSERS:
            inner = terms(tokens, CLOSERS[token], names)
            if token == "(":
                found[-1] = Call(previous, inner)
            else:
                found.append(inner if token == "[" else frozenset(inner))
        elif token != ",":
            found.append(names[token] if token in names else literal(token))
        previous = token
    raise ValueError(f"an item of FlatZinc lacks its '{closer}'")


def literal(token: str) -> int | range | str:
    if token[0] not in "-0123456789":
        return token
    if ".." in token:
        low, high = token.split("..")
        return range(int(low), int(high) + 1)
    return int(token)
