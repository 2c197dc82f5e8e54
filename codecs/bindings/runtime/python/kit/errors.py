"""The errors that decoding and encoding raise."""

from __future__ import annotations

import difflib
import json
from collections.abc import Iterable
from typing import Any, NoReturn


class PlatterError(ValueError):
    """The base of every error that this package raises on purpose."""


class UsageError(PlatterError):
    """A wrong name or option."""


class FieldError(PlatterError):
    """A fault in one field. `path` names it, and `offset` is the byte at which it starts."""

    def __init__(self, reason: str, *keys: str | int) -> None:
        super().__init__(reason)
        self.reason = reason
        self.keys = list(keys)
        self.structure = ""
        self.offset = 0
        self.bit: int | None = None

    def under(self, key: str | int, bit: int) -> None:
        """Notes an enclosing field, as the error passes outwards."""
        self.keys.insert(0, key)
        if self.bit is None:
            self.bit = bit

    @property
    def path(self) -> str:
        """The field's JSON path, such as `$.items[2].length`."""
        return "$" + "".join(f"[{key}]" if isinstance(key, int) else f".{key}" for key in self.keys)

    def __str__(self) -> str:
        return f"{self.structure}: {self.path} at offset {self.offset}: {self.reason}"


class DecodeError(FieldError):
    """The bytes do not hold the structure."""


class EncodeError(FieldError):
    """A value cannot be stored in its field."""


def refuse(value: Any, allowed: str, *keys: str | int) -> NoReturn:
    """Refuses a value, saying what the field takes."""
    shown = json.dumps(value, default=repr, skipkeys=True)
    raise EncodeError(
        f"{shown if len(shown) <= 60 else shown[:57] + '...'} is not {allowed}", *keys
    )


def suggestion(typed: object, candidates: Iterable[str], cutoff: float = 0.6) -> str:
    """The end of a message about a wrong name."""
    by_lower_case = {name.lower(): name for name in candidates}
    close = difflib.get_close_matches(str(typed).lower(), by_lower_case, n=1, cutoff=cutoff)
    return f'; did you mean "{by_lower_case[close[0]]}"?' if close else ""
