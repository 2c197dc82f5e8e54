"""Fields that hold other fields by name: groups, areas and unions."""

from __future__ import annotations

import dataclasses
import re
import struct
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from .base import DEFAULT, Counted, Field, checked_object
from .charset import Charset
from .cursor import Options, Reader, Writer
from .errors import DecodeError, EncodeError, refuse, suggestion
from .scalars import from_hex, to_hex
from .terms import (
    Case,
    Conditions,
    Leaving,
    all_hold,
    count_to_write,
    possible_variants,
    tested_keys,
)

#: Reads all of a group at once, from some bytes and an offset.
Shortcut = Callable[[bytes, int], dict[str, Any]]


class Group(Field):
    """The members of a dataclass, laid end to end."""

    converts = True

    def __init__(self, cls: type[Any]) -> None:
        self.cls = cls
        members = [member for member in dataclasses.fields(cls) if "field" in member.metadata]
        self.attributes = {member.metadata["key"] or member.name: member.name for member in members}
        self.fields: dict[str, Field] = dict(
            zip(self.attributes, (member.metadata["field"] for member in members))
        )
        self.bits = self._sum(lambda field: field.bits)
        self._converting = [
            (key, field.to_python) for key, field in self.fields.items() if field.converts
        ]
        self._consulted = {
            key
            for field in self.fields.values()
            if field.counter is None
            for key in field.consults()
        }
        self._shortcuts: dict[Charset, Shortcut | None] = {}

    def _sum(self, width_of: Callable[[Field], int | None]) -> int | None:
        widths = [width_of(field) for field in self.fields.values()]
        return None if None in widths else sum(width or 0 for width in widths)

    def width(self, options: Options) -> int | None:
        return self._sum(lambda field: field.width(options))

    def shortcut(self, charset: Charset) -> Shortcut | None:
        """The struct module's way to read the group, if it has one."""
        parts = {
            key: packed for key, field in self.fields.items() if (packed := field.packed(charset))
        }
        if len(parts) < len(self.fields):
            return None
        keys, unpack = (
            tuple(parts),
            struct.Struct(">" + "".join(letters for letters, _ in parts.values())).unpack_from,
        )
        conversions = [(key, convert) for key, (_, convert) in parts.items() if convert is not None]

        def read(data: bytes, offset: int) -> dict[str, Any]:
            values = dict(zip(keys, unpack(data, offset)))
            for key, convert in conversions:
                values[key] = convert(values[key])
            return values

        return read

    def read(self, reader: Reader) -> dict[str, Any]:
        if reader.charset not in self._shortcuts:
            self._shortcuts[reader.charset] = self.shortcut(reader.charset)
        shortcut = self._shortcuts[reader.charset]
        if (
            shortcut is not None
            and self.bits
            and not reader.bit & 7
            and reader.bit + self.bits <= reader.end
        ):
            return shortcut(reader.data, reader.take(self.bits) >> 3)
        values: dict[str, Any] = {}
        outer = reader.siblings
        reader.siblings = values
        for key, field in self.fields.items():
            values[key] = field.read_at(key, reader)
        reader.siblings = outer
        return values

    def _fill_in_counts(self, values: dict[str, Any]) -> None:
        for key, field in self.fields.items():
            if field.counter is None:
                continue
            length = field.length_of(values.get(key, field.default))
            needed = length - field.counter.plus
            given = values.setdefault(field.counter.key, needed)
            # Any stored count too small to cover its own overhead stands for an empty field.
            if given != needed and not (length == 0 and isinstance(given, int) and given < needed):
                raise EncodeError(
                    f'is {given!r}, but "{key}" makes it {needed}; leave it out', field.counter.key
                )

    def write(self, writer: Writer, value: Any) -> None:
        values = checked_object(value, self.fields)
        self._fill_in_counts(values)
        outer, writer.siblings = writer.siblings, {}
        for key, field in self.fields.items():
            start = writer.bit
            field.check_with(values.get(key, DEFAULT), values)
            field.write_at(key, writer, values.get(key, DEFAULT))
            # Later fields see it as it was stored, however it was spelt.
            if key in self._consulted and field.bits is not None and not field.consults():
                writer.siblings[key] = field.read(writer.reader(start))
        writer.siblings = outer

    def to_python(self, value: dict[str, Any]) -> Any:
        values = dict(value)
        for key, convert in self._converting:
            values[key] = convert(values[key])
        return self.cls(*values.values())

    def to_json(self, value: Any) -> Any:
        if not isinstance(value, self.cls):
            return value
        given = {key: getattr(value, attribute) for key, attribute in self.attributes.items()}
        return {
            key: self.fields[key].to_json(part)
            for key, part in given.items()
            if part is not DEFAULT
        }

    def initial(self) -> Any:
        return self.cls() if self.default is DEFAULT else DEFAULT


@dataclass
class Raw:
    """Bytes that could not be read as fields. `note` says why."""

    data: bytes
    note: str = ""

    @classmethod
    def from_json(cls, value: dict[str, str]) -> Raw:
        return cls(bytes.fromhex(value["raw"]), value.get("note", ""))

    def to_json(self) -> dict[str, str]:
        return {"raw": to_hex(self.data), "note": self.note}


def read_raw(reader: Reader, size: int, note: str, needs: Sequence[str] = ()) -> dict[str, str]:
    """The note names the missing options as Platter's command does."""
    missing = [option for option in needs if reader.options.get(option) is None]
    flags = ["--" + re.sub("([A-Z])", r"-\1", option).lower() for option in missing]
    return {
        "raw": reader.raw(size).hex(),
        "note": f"{' and '.join(flags)} would explain these bytes" if flags else note,
    }


def write_raw(writer: Writer, value: dict[str, Any], size: int | None) -> None:
    writer.raw(from_hex(checked_object(value, ("raw", "note"))["raw"], size, "raw"))


class Area(Counted):
    """Fields of varying size in a given room. What follows them is `slack`. If they do not fit, the room is Raw."""

    converts = True

    def __init__(
        self, cls: type[Any], size: int | Leaving, *, fill: int = 0, needs: Sequence[str] = ()
    ) -> None:
        super().__init__(size, 8)
        self.contents = Group(cls)
        self.fill = bytes([fill])
        self.needs = needs

    def read(self, reader: Reader) -> dict[str, Any]:
        size = self.units(reader)
        room = reader.part(reader.take(8 * size), reader.bit)
        room.end_is_stated = reader.end_is_stated or isinstance(self.count, int)
        start = room.bit
        try:
            if all(reader.options.get(option) is not None for option in self.needs):
                values = self.contents.read(room)
                slack = room.raw((room.end - room.bit) // 8).rstrip(
                    self.fill if room.end_is_stated else b""
                )
                return {**values, "slack": slack.hex()} if slack else values
        except DecodeError:
            room.bit = start
        return read_raw(room, size, "these bytes do not follow the layout", self.needs)

    def write(self, writer: Writer, value: Any) -> None:
        size = count_to_write(self.count, writer, 8)
        if isinstance(value, dict) and "raw" in value:
            write_raw(writer, value, size)
            return
        values = checked_object(value, [*self.contents.fields, "slack"])
        slack, outer = from_hex(values.pop("slack", ""), None, "slack"), writer.end
        if size is not None:
            writer.bit = writer.take(8 * size)
            writer.end = writer.bit + 8 * size
        self.contents.write(writer, values)
        writer.raw(slack)
        if writer.end is not None:
            writer.raw(self.fill * ((writer.end - writer.bit) // 8))
        writer.end = outer

    def to_python(self, value: dict[str, Any]) -> Any:
        if "raw" in value:
            return Raw.from_json(value)
        return self.contents.to_python({**value, "slack": bytes.fromhex(value.get("slack", ""))})

    def to_json(self, value: Any) -> Any:
        if not isinstance(value, self.contents.cls):
            return value.to_json() if isinstance(value, Raw) else value
        return {
            **self.contents.to_json(value),
            **({"slack": to_hex(value.slack)} if value.slack else {}),
        }

    def initial(self) -> Any:
        return DEFAULT


class Tagged(Field):
    """A union, whose variant the earlier fields and the options choose. Bytes that no variant explains are Raw."""

    converts = True

    def __init__(
        self,
        variants: Mapping[str, type[Any]],
        cases: Sequence[Case],
        *,
        size: int | None = None,
        needs: Sequence[str] = (),
    ) -> None:
        self.variants = {name: Group(cls) for name, cls in variants.items()}
        self.cases = cases
        self.size = size
        self.needs = needs
        self.bits = None if size is None else 8 * size

    def consults(self) -> set[str]:
        return {key for _, conditions in self.cases for key in tested_keys(conditions)}

    def read(self, reader: Reader) -> dict[str, Any]:
        chosen = next(
            (name for name, when in self.cases if all_hold(when, reader.siblings, reader.options)),
            None,
        )
        if chosen is None:
            return read_raw(reader, self.size or 0, "no known variant applies", self.needs)
        return {"variant": chosen, **self.variants[chosen].read(reader)}

    def _variant_of(self, named: Any, values: dict[str, Any]) -> str:
        if isinstance(named, str) and named in self.variants:
            return named
        if named is not DEFAULT:
            raise EncodeError(f"{named!r} is unknown{suggestion(named, self.variants)}", "variant")
        fitting = [
            name for name, group in self.variants.items() if set(values) <= set(group.fields)
        ]
        if len(fitting) != 1:
            raise EncodeError(f'needs a "variant": one of {", ".join(self.variants)}')
        return fitting[0]

    def write(self, writer: Writer, value: Any) -> None:
        if value is not DEFAULT and not isinstance(value, dict):
            refuse(value, 'an object with a "variant"')
        values = {} if value is DEFAULT else dict(value)
        if "raw" in values:
            write_raw(writer, values, self.size)
            return
        possible = possible_variants(self.cases, writer.siblings, writer.options)
        if values:
            chosen: str | None = self._variant_of(values.pop("variant", DEFAULT), values)
        elif value is DEFAULT and self.size is not None:
            chosen = None
        else:
            chosen = next((name for name in self.variants if name in possible), None)
        if chosen is None:
            writer.take(self.bits or 0)
        elif chosen in possible:
            self.variants[chosen].write(writer, values)
        else:
            raise EncodeError(
                f'is the variant "{chosen}", which the earlier fields and the options rule out'
            )

    def to_python(self, value: dict[str, Any]) -> Any:
        if "raw" in value:
            return Raw.from_json(value)
        values = dict(value)
        return self.variants[values.pop("variant")].to_python(values)

    def to_json(self, value: Any) -> Any:
        for name, group in self.variants.items():
            if isinstance(value, group.cls):
                return {"variant": name, **group.to_json(value)}
        return value.to_json() if isinstance(value, Raw) else value

    def initial(self) -> Any:
        return DEFAULT


class Tail(Field):
    """A part that may be absent. It is there if the input ends just with it, or if there is more and `when` holds."""

    converts = True

    def __init__(self, part: Field, when: Conditions) -> None:
        self.part = part
        self.when = when

    def consults(self) -> set[str]:
        return tested_keys(self.when) | self.part.consults()

    def read(self, reader: Reader) -> Any:
        spare = reader.end - reader.bit - (self.part.bits or 0)
        is_there = spare == 0 or (
            spare > 0 and all_hold(self.when, reader.siblings, reader.options)
        )
        return self.part.read(reader) if is_there else None

    def write(self, writer: Writer, value: Any) -> None:
        if value is not None and (
            value is not DEFAULT or all_hold(self.when, writer.siblings, writer.options)
        ):
            self.part.write(writer, self.part.or_default(value))

    def to_python(self, value: Any) -> Any:
        return None if value is None else self.part.to_python(value)

    def to_json(self, value: Any) -> Any:
        return None if value is None else self.part.to_json(value)

    def initial(self) -> Any:
        return DEFAULT
