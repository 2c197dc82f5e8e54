"""What every kind of field can do."""

from __future__ import annotations

import dataclasses
import enum
from collections.abc import Callable, Collection
from typing import Any, Optional

from .charset import Charset
from .cursor import Options, Reader, Writer
from .errors import EncodeError, FieldError, refuse, suggestion
from .terms import Count, FromField, FromOption, count_to_read


class _Default(enum.Enum):
    DEFAULT = enum.auto()

    def __repr__(self) -> str:
        return "DEFAULT"


#: A value that is left out. Encoding stores the field's default, or works out a count or a variant.
DEFAULT: Any = _Default.DEFAULT

#: A format of the struct module, and what turns its result into the field's value.
Packed = tuple[str, Optional[Callable[[Any], Any]]]


class Field:
    """One kind of field. It reads and writes JSON values, and turns those into Python's own and back."""

    #: The width, unless the data decides it.
    bits: int | None = None
    default: Any = DEFAULT
    #: The earlier field that must hold this one's length.
    counter: FromField | None = None
    #: False where the JSON value serves Python as it is.
    converts = False

    def read(self, reader: Reader) -> Any:
        raise NotImplementedError

    def write(self, writer: Writer, value: Any) -> None:
        raise NotImplementedError

    def with_default(self, value: Any) -> Field:
        self.default = value
        return self

    def or_default(self, value: Any) -> Any:
        return self.default if value is DEFAULT else value

    def read_at(self, key: str | int, reader: Reader) -> Any:
        """Reads a part of a group or a list."""
        start = reader.bit
        try:
            return self.read(reader)
        except FieldError as error:
            error.under(key, start)
            raise

    def write_at(self, key: str | int, writer: Writer, value: Any) -> None:
        start = writer.bit
        try:
            self.write(writer, self.or_default(value))
        except FieldError as error:
            error.under(key, start)
            raise

    def check_with(self, value: Any, siblings: dict[str, Any]) -> None:
        """Refuses a value for what its group was given beside it."""

    def length_of(self, value: Any) -> int:
        """What the counter counts."""
        return len(value) if isinstance(value, (str, list, tuple)) else 0

    def width(self, options: Options) -> int | None:
        """The width once the options are known."""
        return self.bits

    def consults(self) -> set[str]:
        """The earlier fields of its group on which it depends."""
        return set()

    def packed(self, charset: Charset) -> Packed | None:
        """How the struct module can read it, if it can."""
        return None

    def to_python(self, value: Any) -> Any:
        return value

    def to_json(self, value: Any) -> Any:
        return value

    def initial(self) -> Any:
        """What a new object holds in this field."""
        return DEFAULT if self.default is DEFAULT else self.to_python(self.default)


class Counted(Field):
    """A field of so many units."""

    def __init__(self, count: Count, unit: int | None) -> None:
        self.count = count
        self.unit = unit
        self.bits = count * unit if isinstance(count, int) and unit is not None else None
        self.counter = count if isinstance(count, FromField) else None

    def units(self, reader: Reader) -> int:
        return count_to_read(self.count, reader, self.unit or 8)

    def stated_count(self, options: Options) -> int | None:
        if isinstance(self.count, FromOption):
            return self.count.given(options)
        return self.count if isinstance(self.count, int) else None

    def width(self, options: Options) -> int | None:
        count = self.stated_count(options)
        return None if count is None or self.unit is None else count * self.unit

    def consults(self) -> set[str]:
        return set() if self.counter is None else {self.counter.key}


_FIELDS_OWN = object()


def member(field: Field, key: str | None = None, *, initial: Any = _FIELDS_OWN) -> Any:
    """An attribute of a dataclass. `key` is its name in JSON. A new object holds `initial`, or the field's default."""
    make = field.initial if initial is _FIELDS_OWN else lambda: initial
    return dataclasses.field(default_factory=make, metadata={"field": field, "key": key})


def whole_number(value: Any, least: int, most: int) -> int | None:
    """The value as an integer, if it is one of the range. JSON does not tell 1.0 from 1."""
    is_number = isinstance(value, (int, float)) and not isinstance(value, bool)
    return int(value) if is_number and least <= value <= most and value == int(value) else None


def checked_object(value: Any, keys: Collection[str]) -> dict[str, Any]:
    """The value, if it is an object with no other keys. What is DEFAULT in it is dropped."""
    if value is DEFAULT:
        return {}
    if not isinstance(value, dict):
        refuse(value, f"an object with the keys {', '.join(keys)}")
    for key in value:
        if key not in keys:
            raise EncodeError(f'unknown key "{key}"{suggestion(key, keys)}')
    return {key: part for key, part in value.items() if part is not DEFAULT}


def checked_items(value: Any, most: int | None = None) -> list[Any]:
    if value is DEFAULT:
        return []
    if not isinstance(value, (list, tuple)):
        refuse(value, "an array")
    if most is not None and len(value) > most:
        raise EncodeError(f"has {len(value)} items; 0 to {most} fit")
    return list(value)
