"""Writes a dictionary as a problem file. The standard library only reads TOML."""

import json
from collections.abc import Mapping
from typing import Any

from ._errors import InputError
from ._values import plain


def dumps(problem: Mapping[str, Any]) -> str:
    """Each dictionary at the top is a section. An entry of None is left out."""
    entries = plain(problem)
    lines = _entries({key: value for key, value in entries.items() if not isinstance(value, dict)})
    for name, section in entries.items():
        if isinstance(section, dict):
            lines += [f"[{_key(name)}]", *_entries(section)]
    return "\n".join(lines) + "\n"


def _entries(table: dict[str, Any]) -> list[str]:
    return [f"{_key(key)} = {_value(value)}" for key, value in table.items() if value is not None]


def _key(key: str) -> str:
    return key if key.isascii() and key.isidentifier() else _value(key)


def _value(value: Any) -> str:
    if isinstance(value, (str, bool)):
        return json.dumps(value, ensure_ascii=False)
    if isinstance(value, (int, float)):
        return repr(value)
    if isinstance(value, list):
        return "[" + ", ".join(map(_value, value)) + "]"
    if isinstance(value, dict):
        return "{ " + ", ".join(_entries(value)) + " }"
    raise InputError(f"A problem holds numbers, text, lists and dictionaries, but not {value!r:.80}.")
