"""A tag-length-value list with a table of codes, the mark that ends it, and its entries as a macro call."""

from __future__ import annotations

import dataclasses
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Union

from .base import DEFAULT, Field, checked_object, whole_number
from .cursor import Reader, Writer
from .errors import EncodeError, refuse, suggestion
from .groups import Raw, read_raw, write_raw
from .scalars import from_hex, to_hex
from .sequences import Repeat


@dataclass(frozen=True)
class Name:
    """An operand that is a name."""

    name: str
    stored: int

    def load(self, stored: int) -> Any:
        return self.name

    def store(self, value: Any) -> int | None:
        return self.stored if value == self.name else None

    def spelling(self, value: Any, size: int) -> str:
        return self.name


@dataclass(frozen=True)
class Number:
    """An operand that is a number."""

    least: int
    most: int
    in_hex: bool = False

    def load(self, stored: int) -> Any:
        return stored

    def store(self, value: Any) -> int | None:
        return whole_number(value, self.least, self.most)

    def spelling(self, value: Any, size: int) -> str:
        return f"X'{value:0{2 * size}X}'" if self.in_hex else str(value)


@dataclass(frozen=True)
class Part:
    """Some bits of an operand: a number, or with `spellings` for off and on, a flag."""

    name: str
    shift: int
    bits: int = 1
    least: int = 0
    most: int = 1
    spellings: Sequence[str] = ()

    def load(self, stored: int) -> int | bool:
        value = (stored >> self.shift) % (1 << self.bits) if stored >= 0 else -1
        return value == 1 if self.spellings else value

    def store(self, value: Any) -> int | None:
        if self.spellings:
            return (
                (value is True) << self.shift
                if value is DEFAULT or isinstance(value, bool)
                else None
            )
        number = whole_number(0 if value is DEFAULT else value, self.least, self.most)
        return None if number is None else number << self.shift


@dataclass(frozen=True)
class Parts:
    """An operand with several parts. `text` spells it, with their names in braces."""

    text: str
    parts: Sequence[Part]
    plus: int = 0

    def load(self, stored: int) -> Any:
        return {part.name: part.load(stored - self.plus) for part in self.parts}

    def store(self, value: Any) -> int | None:
        if not isinstance(value, dict) or not set(value) <= {part.name for part in self.parts}:
            return None
        stored = [part.store(value.get(part.name, DEFAULT)) for part in self.parts]
        return None if None in stored else self.plus + sum(bits or 0 for bits in stored)

    def spelling(self, value: Any, size: int) -> str:
        texts = {
            part.name: part.spellings[value[part.name]] if part.spellings else value[part.name]
            for part in self.parts
        }
        return re.sub(r"\{([^{}]*)\}", lambda found: str(texts.get(found[1], found[0])), self.text)


Form = Union[Name, Number, Parts]


@dataclass(frozen=True)
class Keyword:
    """What a code opens: a keyword's value, or without `forms` the address of its value."""

    code: int
    name: str
    size: int
    forms: Sequence[Form] = ()

    def form_of(self, value: Any) -> Form | None:
        forms = self.forms or [Number(0, 256**self.size - 1, in_hex=True)]
        return next((form for form in forms if form.store(value) is not None), None)

    def store(self, value: Any) -> int | None:
        form = self.form_of(value)
        return None if form is None else form.store(value)

    def load(self, stored: int) -> Any:
        """None unless a value would be stored as exactly this number."""
        values = [form.load(stored) for form in self.forms]
        return next((value for value in values if self.store(value) == stored), None)


@dataclass
class KeywordEntry:
    """One entry. It has exactly one of `value`, `indirect` (the value's address) and `data` (for what is unknown)."""

    keyword: str | None = None
    value: Any = None
    indirect: int | None = None
    data: bytes | None = None
    code: int | None = None


class KeywordTable(Field):
    """The codes of a list. As a field, it is one entry. An unknown code's low byte is the length of its data."""

    def __init__(self, end: int, keywords: Sequence[Keyword]) -> None:
        self.end = end
        self.by_code = {keyword.code: keyword for keyword in keywords}

    def is_end(self, code: int) -> bool:
        """No entry is without data, so an unknown code that says so is taken for an end mark too."""
        return code == self.end or self.data_size(code) == 0

    def data_size(self, code: int) -> int:
        return self.by_code[code].size if code in self.by_code else code & 0xFF

    def read(self, reader: Reader) -> dict[str, Any]:
        code = reader.number(16)
        data, known = reader.raw(self.data_size(code)), self.by_code.get(code)
        head = {"keyword": known and known.name, "code": f"{code:04x}"}
        if known and not known.forms:
            return {**head, "indirect": int.from_bytes(data, "big")}
        value = known and known.load(int.from_bytes(data, "big"))
        return {**head, "data": data.hex()} if value is None else {**head, "value": value}

    def write(self, writer: Writer, value: Any) -> None:
        entry = checked_object(value, ("keyword", "code", "value", "indirect", "data"))
        if len(set(entry) - {"keyword", "code"}) != 1:
            raise EncodeError('needs exactly one of "value", "indirect" and "data"')
        code = (
            int(from_hex(entry.get("code"), 2, "code").hex(), 16)
            if "code" in entry or "data" in entry
            else None
        )
        if code is not None and "data" in entry:
            if self.is_end(code):
                refuse(entry["code"], "the code of an entry: it would end the list")
            writer.number(16, code)
            writer.raw(from_hex(entry["data"], self.data_size(code), "data"))
            return
        known = self._keyword(entry.get("keyword"), "value" in entry)
        given = entry.get("value", entry.get("indirect"))
        stored = known.store(given)
        if stored is None or stored >= 256**known.size:
            refuse(given, f"a value that {known.name} takes")
        if code not in (None, known.code):
            raise EncodeError(
                f'this entry\'s code is {known.code:04x}, not {entry["code"]}; leave "code" out'
            )
        writer.number(16, known.code)
        writer.number(8 * known.size, stored)

    def _keyword(self, name: Any, is_direct: bool) -> Keyword:
        fitting = {
            known.name.upper(): known
            for known in self.by_code.values()
            if bool(known.forms) == is_direct
        }
        return fitting.get(str(name).upper()) or refuse(
            name, f"a keyword{suggestion(name, fitting)}"
        )

    def to_python(self, value: dict[str, Any]) -> KeywordEntry:
        data = bytes.fromhex(value["data"]) if "data" in value else None
        return KeywordEntry(
            value["keyword"],
            value.get("value"),
            value.get("indirect"),
            data,
            int(value["code"], 16),
        )

    def to_json(self, value: Any) -> Any:
        if not isinstance(value, KeywordEntry):
            return value
        code = f"{value.code:04x}" if isinstance(value.code, int) else value.code
        given = {**dataclasses.asdict(value), "code": code, "data": to_hex(value.data)}
        return {key: part for key, part in given.items() if part is not None or key == "keyword"}


def _next_code(reader: Reader) -> int | None:
    return reader.part(reader.bit, reader.end).number(16) if reader.bit + 16 <= reader.end else None


class KeywordList(Repeat):
    """Entries up to an end mark, which is left for KeywordListEnd."""

    item: KeywordTable

    def read(self, reader: Reader) -> list[Any]:
        entries: list[Any] = []
        while (code := _next_code(reader)) is not None and not self.item.is_end(code):
            if reader.bit + 16 + 8 * self.item.data_size(code) > reader.end:
                break
            self.read_next(reader, entries)
        return entries


class KeywordListEnd(Field):
    """The end mark. Where there is none, the rest of the room is Raw."""

    converts = True

    def __init__(self, table: KeywordTable) -> None:
        self.table = table
        self.default = f"{table.end:04x}"

    def read(self, reader: Reader) -> Any:
        code = _next_code(reader)
        if code is not None and self.table.is_end(code):
            return reader.raw(2).hex()
        return read_raw(reader, (reader.end - reader.bit) // 8, "the input ends before an end mark")

    def write(self, writer: Writer, value: Any) -> None:
        if isinstance(value, dict) and "raw" in value:
            write_raw(writer, value, None)
        else:
            writer.raw(from_hex(value, 2))

    def to_python(self, value: Any) -> Any:
        return Raw.from_json(value) if isinstance(value, dict) else from_hex(value)

    def to_json(self, value: Any) -> Any:
        return value.to_json() if isinstance(value, Raw) else to_hex(value)


class KeywordCall(Field):
    """The entries of an earlier field as a macro call. It takes no room, and is never encoded."""

    bits = 0

    def __init__(self, table: KeywordTable, entries: str, operation: str) -> None:
        self.table = table
        self.entries = entries
        self.operation = operation

    def check_with(self, value: Any, siblings: dict[str, Any]) -> None:
        # To store an empty list in place of a call would lose it in silence.
        if value not in (DEFAULT, "", self.operation) and self.entries not in siblings:
            raise EncodeError(
                f'a macro call is not assembled here; give "{self.entries}", or use the platter command'
            )

    def initial(self) -> Any:
        return ""

    def _operand(self, entry: dict[str, Any]) -> str:
        known, value = (
            self.table.by_code[int(entry["code"], 16)],
            entry.get("value", entry.get("indirect")),
        )
        form = known.form_of(value)
        return (
            f"{known.name}={'' if known.forms else '.'}{form and form.spelling(value, known.size)}"
        )

    def read(self, reader: Reader) -> str:
        entries = reader.siblings[self.entries]
        call = f"{self.operation} {','.join(self._operand(entry) for entry in entries if 'data' not in entry)}".rstrip()
        others = [
            f"X'{entry['code']}{entry['data']}'".upper() for entry in entries if "data" in entry
        ]
        return f"{call}  UNKNOWN ENTRIES {' '.join(others)}" if others else call

    def write(self, writer: Writer, value: Any) -> None:
        if value is not DEFAULT and not isinstance(value, str):
            refuse(value, "text")
