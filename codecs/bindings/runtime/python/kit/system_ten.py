"""How System Ten spells numbers, addresses and instructions."""

from __future__ import annotations

import re
from typing import Any

from .base import whole_number
from .conversions import Conversion, is_number
from .cursor import Writer
from .scalars import Text
from .terms import count_to_write

DIGITS = "0123456789"
#: The digits with bit 7 set. It means minus in a number, common in an address, and a one in an operation code.
MARKED = "PQRSTUVWXY"
UNMARK = str.maketrans(MARKED, DIGITS)
MOST_DIGITS = 15


def _marked_last(digits: str, is_marked: bool = True) -> str:
    return digits[:-1] + MARKED[int(digits[-1])] if is_marked else digits


def _is_common(value: Any) -> bool:
    return isinstance(value, str) and re.fullmatch("[0-9]{4}C", value) is not None


def _address(stored: str) -> int | str | None:
    if not re.fullmatch("[0-9]{3}[0-9P-Y]", stored):
        return None
    return stored.translate(UNMARK) + "C" if stored[3] in MARKED else int(stored)


def _stored_address(value: Any) -> str | None:
    if _is_common(value):
        return _marked_last(value[:4])
    location = whole_number(value, 0, 9999)
    return None if location is None else f"{location:04}"


class SystemTenAddress(Conversion):
    """A location in the partition, or one in common such as "1200C"."""

    allowed = 'a location from 0 to 9999, or one in common such as "1200C"'

    def recognises(self, value: Any) -> bool:
        return is_number(value) or _is_common(value)

    def interpret(self, stored: str) -> int | str | None:
        return _address(stored)

    def store(self, value: Any) -> str | None:
        return _stored_address(value)


class SystemTenPartition(Conversion):
    """Partitions 10 to 19 are P to Y."""

    allowed = "a partition from 0 to 19"

    def recognises(self, value: Any) -> bool:
        return is_number(value)

    def interpret(self, stored: str) -> int | None:
        return (DIGITS + MARKED).index(stored) if stored and stored in DIGITS + MARKED else None

    def store(self, value: Any) -> str | None:
        partition = whole_number(value, 0, 19)
        return None if partition is None else (DIGITS + MARKED)[partition]


class SystemTenInstruction(Conversion):
    """An instruction. One that uses index registers stays text."""

    allowed = "an instruction: operation from 0 to 15, addresses a and b, and digits la and lb"

    def recognises(self, value: Any) -> bool:
        return isinstance(value, dict)

    def interpret(self, stored: str) -> dict[str, Any] | None:
        if not re.fullmatch("[0-9P-Y]{5}[0-9]{4}[0-9P-Y]", stored):
            return None
        digits = stored.translate(UNMARK)
        return {
            "operation": sum(8 >> place for place in range(4) if stored[place] in MARKED),
            "a": _address(digits[1:4] + stored[4]),
            "la": int(digits[0]),
            "b": _address(stored[6:]),
            "lb": int(digits[5]),
        }

    def store(self, value: dict[str, Any]) -> str | None:
        if set(value) != {"operation", "a", "la", "b", "lb"}:
            return None
        operation = whole_number(value["operation"], 0, 15)
        la, lb = whole_number(value["la"], 0, 9), whole_number(value["lb"], 0, 9)
        parts = [la, _stored_address(value["a"]), lb, _stored_address(value["b"])]
        if operation is None or None in parts:
            return None
        plain = "".join(map(str, parts))
        return "".join(
            _marked_last(digit, bool(operation & (8 >> place))) for place, digit in enumerate(plain)
        )


class SystemTenSigned(Conversion):
    """A signed number, with the count of its digits."""

    allowed = f"a whole number that fits its digits, of which there are at most {MOST_DIGITS}"
    base: Text

    def recognises(self, value: Any) -> bool:
        return isinstance(value, dict)

    def interpret(self, stored: str) -> dict[str, int] | None:
        if not re.fullmatch("[0-9]{0,14}[0-9P-Y]", stored) or self.base.stated_count({}) not in (
            None,
            len(stored),
        ):
            return None
        magnitude = int(stored.translate(UNMARK))
        return {"value": -magnitude if stored[-1] in MARKED else magnitude, "digits": len(stored)}

    def store(self, value: dict[str, Any]) -> str | None:
        number = whole_number(value.get("value"), -(10**MOST_DIGITS), 10**MOST_DIGITS)
        if number is None or not set(value) <= {"value", "digits"}:
            return None
        magnitude = str(abs(number))
        digits = whole_number(value.get("digits", len(magnitude)), len(magnitude), MOST_DIGITS)
        return None if digits is None else _marked_last(magnitude.zfill(digits), number < 0)

    def stored(self, value: Any, writer: Writer) -> Any:
        room = count_to_write(self.base.count, writer, 8)
        fills_room = room is not None and self.recognises(value) and self.store(value) is not None
        return super().stored({**value, "digits": room} if fills_room else value, writer)
