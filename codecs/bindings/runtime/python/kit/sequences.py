"""Fields that hold a list."""

from __future__ import annotations

from typing import Any

from .base import DEFAULT, Counted, Field, checked_items, checked_object, whole_number
from .cursor import Options, Reader, Writer
from .errors import DecodeError, refuse
from .groups import Group
from .scalars import Content
from .terms import (
    Conditions,
    Count,
    FromField,
    FromOption,
    all_hold,
    count_to_read,
    count_to_write,
    stored_count,
)


class Items(Field):
    """What the kinds of list share."""

    converts = True
    item: Field

    def read_next(self, reader: Reader, items: list[Any], may_be_empty: bool = False) -> None:
        start = reader.bit
        items.append(self.item.read_at(len(items), reader))
        if reader.bit == start and not may_be_empty:
            raise DecodeError(f"item {len(items) - 1} takes no room, so the list has no end")

    def read_items(self, reader: Reader, count: int, may_be_empty: bool = False) -> list[Any]:
        items: list[Any] = []
        while len(items) < count:
            self.read_next(reader, items, may_be_empty)
        return items

    def write_items(self, writer: Writer, items: list[Any], count: int | None = None) -> None:
        for place in range(len(items) if count is None else count):
            self.item.write_at(place, writer, items[place] if place < len(items) else DEFAULT)

    def consults(self) -> set[str]:
        return self.item.consults()

    def to_python(self, value: list[Any]) -> list[Any]:
        return [self.item.to_python(item) for item in value]

    def to_json(self, value: Any) -> Any:
        return (
            [self.item.to_json(item) for item in value]
            if isinstance(value, (list, tuple))
            else value
        )

    def initial(self) -> Any:
        return [] if self.default is DEFAULT else DEFAULT


class Array(Items, Counted):
    """So many items. Those left out at the end take their default."""

    def __init__(self, count: Count, item: Field) -> None:
        super().__init__(count, item.bits)
        self.item = item

    def width(self, options: Options) -> int | None:
        count, each = self.stated_count(options), self.item.width(options)
        return None if count is None or each is None else count * each

    def consults(self) -> set[str]:
        return Counted.consults(self) | self.item.consults()

    def read(self, reader: Reader) -> list[Any]:
        count = count_to_read(self.count, reader, self.item.width(reader.options) or 8)
        return self.read_items(reader, count, isinstance(self.count, int))

    def write(self, writer: Writer, value: Any) -> None:
        room = count_to_write(self.count, writer, self.item.width(writer.options) or 8)
        self.write_items(writer, checked_items(value, room), room)

    def initial(self) -> Any:
        if isinstance(self.count, int) and self.default is DEFAULT:
            return [self.item.initial() for _ in range(self.count)]
        return super().initial()


class PrefixedList(Items):
    """A count, and then that many items."""

    def __init__(self, prefix: Field, item: Field) -> None:
        self.prefix = prefix
        self.item = item

    def read(self, reader: Reader) -> list[Any]:
        return self.read_items(reader, stored_count(self.prefix.read(reader), "its length"))

    def write(self, writer: Writer, value: Any) -> None:
        items = checked_items(value, (1 << (self.prefix.bits or 0)) - 1)
        self.prefix.write(writer, len(items))
        self.write_items(writer, items)


class Repeat(Items):
    """Items up to and including the first that meets `until`; without it, to the end of the room."""

    def __init__(self, item: Field, until: Conditions | None = None) -> None:
        self.item = item
        self.until = until

    def read(self, reader: Reader) -> list[Any]:
        items: list[Any] = []
        while self.until is not None or reader.bit < reader.end:
            self.read_next(reader, items)
            if self.until is not None and all_hold(self.until, items[-1], reader.options):
                break
        return items

    def write(self, writer: Writer, value: Any) -> None:
        self.write_items(writer, checked_items(value))


class FrontCoded(Repeat):
    """Entries whose keys omit the bytes that they share with the key before. They are shown whole."""

    item: Group

    def __init__(
        self,
        cls: type[Any],
        key: str,
        key_length: int | FromOption,
        until: Conditions | None = None,
    ) -> None:
        super().__init__(Group(cls), until)
        self.key = key
        self.whole = Content(key_length)
        self.stored_length = (self.item.fields[key].counter or FromField("")).key

    def read(self, reader: Reader) -> list[Any]:
        length = self.whole.units(reader)
        entries, before = super().read(reader), b""
        for place, entry in enumerate(entries):
            end = self._bytes_of(entry[self.key], Content(entry[self.stored_length]), reader)
            if not length - len(before) <= len(end) <= length:
                raise DecodeError("an entry has an impossible length", place)
            before = before[: length - len(end)] + end
            entry[self.key] = self.whole.read(
                Reader(before, 0, 8 * length, reader.charset, reader.options)
            )
        return entries

    def _bytes_of(self, key: Any, field: Content, like: Reader | Writer) -> bytes:
        scratch = Writer(None, like.charset, like.options)
        field.write_at(self.key, scratch, key)
        return bytes(scratch.data)

    def write(self, writer: Writer, value: Any) -> None:
        before = b""
        for place, given in enumerate(checked_items(value)):
            entry = checked_object(given, self.item.fields)
            key = self._bytes_of(entry.get(self.key, DEFAULT), self.whole, writer)
            least = next(
                size for size in range(len(key) + 1) if before.startswith(key[: len(key) - size])
            )
            size = whole_number(entry.get(self.stored_length, least), least, len(key))
            if size is None:
                allowed = f"from {least} to {len(key)}, as this key needs after the one before; leave it out"
                refuse(entry[self.stored_length], allowed, place, self.stored_length)
            stored = {self.stored_length: size, self.key: {"hex": key[len(key) - size :].hex()}}
            self.item.write_at(place, writer, {**entry, **stored})
            before = key
