"""Lengths and conditions: how a field depends on earlier fields, on options and on the room."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Optional, Union

from .cursor import Options, Reader, Writer
from .errors import DecodeError, EncodeError


@dataclass(frozen=True)
class FromField:
    """A count that an earlier field of the group holds."""

    key: str
    plus: int = 0


@dataclass(frozen=True)
class FromOption:
    """A count that an option gives."""

    option: str
    plus: int = 0
    default: int | None = None

    def given(self, options: Options) -> int | None:
        value = options.get(self.option, self.default)
        return None if value is None else max(0, int(value) + self.plus)


@dataclass(frozen=True)
class Leaving:
    """All the room there is, but for so many bytes."""

    size: int = 0


Count = Union[int, FromField, FromOption, Leaving]


def stored_count(value: Any, what: str) -> int:
    """A count that was read. Digits may turn out to be something else."""
    if not isinstance(value, int):
        raise DecodeError(f"{what} is {value!r}, which is no count")
    return value


def count_to_read(count: Count, reader: Reader, item_bits: int) -> int:
    if isinstance(count, int):
        return count
    if isinstance(count, FromField):
        return max(0, stored_count(reader.siblings[count.key], count.key) + count.plus)
    if isinstance(count, FromOption):
        given = count.given(reader.options)
        if given is None:
            raise DecodeError(f"needs the option {count.option}")
        return given
    room = reader.end - reader.bit - 8 * count.size
    if room < 0:
        raise DecodeError(f"the input ends {-(room // 8)} bytes too soon")
    return room // item_bits


def count_to_write(count: Count, writer: Writer, item_bits: int) -> int | None:
    """How many items must be written, or None where the value itself decides."""
    if isinstance(count, int):
        return count
    if isinstance(count, FromField):
        stored = writer.siblings.get(count.key)
        return max(0, stored + count.plus) if isinstance(stored, int) else None
    if isinstance(count, FromOption):
        given = count.given(writer.options)
        if given is None:
            raise EncodeError(f"needs the option {count.option}")
        return given
    return (
        None
        if writer.end is None
        else max(0, (writer.end - writer.bit - 8 * count.size) // item_bits)
    )


@dataclass(frozen=True)
class Condition:
    """A test of an earlier field or of an option. A named code is tested by its code."""

    values: tuple[Any, ...]
    wanted: bool
    path: tuple[str, ...] = ()
    option: str | None = None

    def subject(self, fields: Any, options: Options) -> Any:
        """What is tested; None if it is not known."""
        if self.option is not None:
            return options.get(self.option)
        for key in self.path:
            fields = fields.get(key) if isinstance(fields, dict) else None
        return fields.get("code") if isinstance(fields, dict) else fields

    def holds(self, fields: Any, options: Options) -> bool:
        return (self.subject(fields, options) in self.values) == self.wanted


Conditions = Sequence[Condition]
#: The first case whose conditions hold names the variant. None leaves the bytes raw.
Case = tuple[Optional[str], Conditions]


def field_is(path: str | Sequence[str], *values: Any) -> Condition:
    return Condition(values, True, (path,) if isinstance(path, str) else tuple(path))


def field_is_not(path: str | Sequence[str], *values: Any) -> Condition:
    return Condition(values, False, field_is(path).path)


def option_is(option: str, *values: Any) -> Condition:
    return Condition(values, True, option=option)


def option_is_not(option: str, *values: Any) -> Condition:
    return Condition(values, False, option=option)


def all_hold(conditions: Conditions, fields: Any, options: Options) -> bool:
    return all(condition.holds(fields, options) for condition in conditions)


def tested_keys(conditions: Conditions) -> set[str]:
    return {condition.path[0] for condition in conditions if condition.path}


def possible_variants(cases: Sequence[Case], fields: Any, options: Options) -> set[str]:
    """The variants that could be chosen, whatever the fields and options that are not known turn out to be."""
    possible = set()
    for variant, conditions in cases:
        known = [
            condition for condition in conditions if condition.subject(fields, options) is not None
        ]
        if not all_hold(known, fields, options):
            continue
        if variant is not None:
            possible.add(variant)
        if len(known) == len(conditions):
            break
    return possible
