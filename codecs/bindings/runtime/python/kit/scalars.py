"""Integers, text and bytes, and names for their values."""

from __future__ import annotations

import enum
import re
from typing import Any

from .base import DEFAULT, Counted, Field, Packed, checked_object, whole_number
from .charset import Charset
from .cursor import Options, Reader, Writer
from .errors import EncodeError, refuse, suggestion
from .terms import Count, FromOption, count_to_write


class UInt(Field):
    """An unsigned integer, at any bit position."""

    bits: int
    signed = False

    def __init__(self, bits: int, *, little_endian: bool = False) -> None:
        self.bits = bits
        self.little_endian = little_endian
        self.least = -(1 << (bits - 1)) if self.signed else 0
        self.most = self.least + (1 << bits) - 1

    def _ordered(self, value: int) -> int:
        return (
            int.from_bytes(value.to_bytes(self.bits // 8, "big"), "little")
            if self.little_endian
            else value
        )

    def read(self, reader: Reader) -> int:
        value = self._ordered(reader.number(self.bits))
        return value - (1 << self.bits) if value > self.most else value

    def write(self, writer: Writer, value: Any) -> None:
        number = 0 if value is DEFAULT else whole_number(value, self.least, self.most)
        if number is None:
            refuse(value, f"a whole number from {self.least} to {self.most}")
        writer.number(self.bits, self._ordered(number % (1 << self.bits)))

    def packed(self, charset: Charset) -> Packed | None:
        letter = None if self.little_endian else {8: "B", 16: "H", 32: "I"}.get(self.bits)
        return None if letter is None else (letter.lower() if self.signed else letter, None)

    def initial(self) -> Any:
        return self.default if self.default is not DEFAULT else 0


class Int(UInt):
    """A two's complement integer."""

    signed = True


class Flag(Field):
    """One bit."""

    bits = 1

    def read(self, reader: Reader) -> bool:
        return reader.number(1) == 1

    def write(self, writer: Writer, value: Any) -> None:
        if value is not DEFAULT and not isinstance(value, bool):
            refuse(value, "true or false")
        writer.number(1, int(value is True))

    def initial(self) -> Any:
        return self.default is True


class Text(Counted):
    """Text, padded on the right. Decoding drops the padding where the length is fixed."""

    unit: int

    def __init__(
        self, length: Count, *, charset: Charset | None = None, pad: int | None = None
    ) -> None:
        super().__init__(length, 8 if charset is None else charset.bits)
        self.charset = charset
        self.pad = pad

    def _padding(self, charset: Charset) -> int:
        return charset.space if self.pad is None else self.pad

    def _pad_character(self, charset: Charset) -> str:
        is_padded = isinstance(self.count, (int, FromOption)) and self._padding(charset) >= 0
        return charset.characters[self._padding(charset)] if is_padded else ""

    def read(self, reader: Reader) -> str:
        charset, count = self.charset or reader.charset, self.units(reader)
        codes = (
            reader.raw(count)
            if self.unit == 8
            else [reader.number(self.unit) for _ in range(count)]
        )
        return charset.decode(codes).rstrip(self._pad_character(charset))

    def write(self, writer: Writer, value: Any) -> None:
        charset, room = (
            self.charset or writer.charset,
            count_to_write(self.count, writer, self.unit),
        )
        text = "" if value is DEFAULT else value
        if not isinstance(text, str) or (room is not None and len(text) > room):
            refuse(text, "text" if room is None else f"text of 0 to {room} characters")
        padding = [self._padding(charset) % (1 << self.unit)] * (
            0 if room is None else room - len(text)
        )
        writer.codes(self.unit, charset.encode(text) + padding)

    def packed(self, charset: Charset) -> Packed | None:
        if self.bits is None or self.unit != 8:
            return None
        decode, pad = (self.charset or charset).decode, self._pad_character(self.charset or charset)
        return f"{self.count}s", lambda codes: decode(codes).rstrip(pad)

    def initial(self) -> Any:
        return self.default if self.default is not DEFAULT else ""


def from_hex(value: Any, size: int | None = None, *keys: str) -> bytes:
    """The bytes of a hex string, of exactly `size` if that is given."""
    digits = re.sub(r"\s", "", value) if isinstance(value, str) else "?"
    if (
        not re.fullmatch(r"[0-9A-Fa-f]*", digits)
        or len(digits) % 2
        or size not in (None, len(digits) // 2)
    ):
        refuse(value, "hex, two digits a byte" if size is None else f"{size} bytes of hex", *keys)
    return bytes.fromhex(digits)


def to_hex(value: Any) -> Any:
    return value.hex() if isinstance(value, (bytes, bytearray, memoryview)) else value


class Bytes(Counted):
    """Bytes with no known meaning. In JSON they are hex."""

    converts = True

    def __init__(self, length: Count) -> None:
        super().__init__(length, 8)

    def read(self, reader: Reader) -> Any:
        return reader.raw(self.units(reader)).hex()

    def write(self, writer: Writer, value: Any) -> None:
        size = count_to_write(self.count, writer, 8)
        writer.raw(bytes(size or 0) if value is DEFAULT else from_hex(value, size))

    def length_of(self, value: Any) -> int:
        return len(re.sub(r"\s", "", value)) // 2 if isinstance(value, str) else 0

    def packed(self, charset: Charset) -> Packed | None:
        return None if self.bits is None else (f"{self.count}s", bytes.hex)

    def to_python(self, value: Any) -> Any:
        return from_hex(value)

    def to_json(self, value: Any) -> Any:
        return to_hex(value)

    def initial(self) -> Any:
        return (
            super().initial()
            if self.bits is None or self.default is not DEFAULT
            else bytes(self.bits // 8)
        )


class Content(Counted):
    """A user's data: text where at least three bytes in four are printable, and bytes otherwise."""

    converts = True

    def __init__(self, length: Count) -> None:
        super().__init__(length, 8)
        self._forms: dict[str, Field] = {"text": Text(length), "hex": Bytes(length)}

    def read(self, reader: Reader) -> dict[str, Any]:
        start = reader.bit
        data = reader.raw(self.units(reader))
        if 4 * sum(not reader.charset.is_printable(code) for code in data) > len(data):
            return {"hex": data.hex()}
        reader.bit = start
        return {"text": self._forms["text"].read(reader)}

    def write(self, writer: Writer, value: Any) -> None:
        if value is DEFAULT or isinstance(value, str):
            self._forms["text"].write(writer, value)
        elif isinstance(value, dict) and set(value) in ({"text"}, {"hex"}):
            ((form, given),) = value.items()
            self._forms[form].write_at(form, writer, given)
        else:
            refuse(value, '{"text": ...} or {"hex": ...}')

    def length_of(self, value: Any) -> int:
        if not isinstance(value, dict):
            return super().length_of(value)
        return sum(field.length_of(value.get(form)) for form, field in self._forms.items())

    def to_python(self, value: Any) -> Any:
        if isinstance(value, str):
            return value
        return value["text"] if "text" in value else from_hex(value["hex"])

    def to_json(self, value: Any) -> Any:
        if isinstance(value, str):
            return {"text": value}
        return {"hex": value.hex()} if isinstance(value, (bytes, bytearray, memoryview)) else value


class Code(int, enum.Enum):
    """Numbers with names. `label` is the name in JSON."""

    label: str

    def __new__(cls, code: int, label: str = "") -> Code:
        named = int.__new__(cls, code)
        named._value_ = code
        named.label = label
        return named


class TextCode(str, enum.Enum):
    """Letters with names. `label` is the name in JSON."""

    label: str

    def __new__(cls, code: str, label: str = "") -> TextCode:
        named = str.__new__(cls, code)
        named._value_ = code
        named.label = label
        return named


class Respelt(Field):
    """A field that shows another in a pleasanter way."""

    converts = True

    def __init__(self, base: Field) -> None:
        self.base = base
        self.bits = base.bits

    def show(self, stored: Any) -> Any:
        raise NotImplementedError

    def stored(self, value: Any, writer: Writer) -> Any:
        raise NotImplementedError

    def read(self, reader: Reader) -> Any:
        return self.show(self.base.read(reader))

    def write(self, writer: Writer, value: Any) -> None:
        self.base.write(writer, self.base.or_default(self.stored(value, writer)))

    def width(self, options: Options) -> int | None:
        return self.base.width(options)

    def consults(self) -> set[str]:
        return self.base.consults()

    def packed(self, charset: Charset) -> Packed | None:
        packed, show = self.base.packed(charset), self.show
        if packed is None:
            return None
        layout, inner = packed
        if inner is None:
            return layout, show
        convert = inner
        return layout, lambda stored: show(convert(stored))


class Named(Respelt):
    """A code beside its name. Encoding takes the name, the code, or both if they agree."""

    def __init__(self, base: Field, codes: type[Code] | type[TextCode]) -> None:
        super().__init__(base)
        self.members: dict[Any, Code | TextCode] = {
            code.value: code for code in codes.__members__.values()
        }
        self.names = {value: code.label for value, code in self.members.items()}

    def show(self, stored: Any) -> dict[str, Any]:
        return {"code": stored, "name": self._name_of(stored)}

    def _name_of(self, code: Any) -> str | None:
        return self.names.get(code) if isinstance(code, (int, float, str)) else None

    def _code_named(self, name: Any) -> Any:
        wanted = name.lower() if isinstance(name, str) else None
        return next((code for code, known in self.names.items() if known.lower() == wanted), None)

    def _unknown(self, name: Any) -> EncodeError:
        return EncodeError(f"{name!r} is not a known name{suggestion(name, self.names.values())}")

    def stored(self, value: Any, writer: Writer) -> Any:
        if isinstance(value, dict):
            return self._code_of_pair(checked_object(value, ("code", "name")))
        if not isinstance(value, str) or value in self.names:
            return value
        named = self._code_named(value)
        is_too_long = (
            isinstance(self.base, Text)
            and isinstance(self.base.count, int)
            and len(value) > self.base.count
        )
        if named is None and (is_too_long or isinstance(self.base, UInt)):
            raise self._unknown(value)
        return value if named is None else named

    def _code_of_pair(self, pair: dict[str, Any]) -> Any:
        code, name = pair.get("code", DEFAULT), pair.get("name")
        if name is None:
            return code
        named = self._code_named(name)
        if named is None:
            raise self._unknown(name)
        if code is not DEFAULT and (self._name_of(code) or "").lower() != name.lower():
            raise EncodeError(
                f"the code and the name disagree: {name!r} is code {named!r}, not {code!r}"
            )
        return named if code is DEFAULT else code

    def to_python(self, value: Any) -> Any:
        code = value["code"]
        return self.members[code] if value["name"] is not None else self.base.to_python(code)

    def to_json(self, value: Any) -> Any:
        if isinstance(value, (Code, TextCode)):
            return self.show(value.value)
        stored = self.base.to_json(value)
        return (
            stored
            if value is DEFAULT or self._code_named(stored) is not None
            else self.show(stored)
        )

    def initial(self) -> Any:
        given = self.base.to_json(self.base.initial()) if self.default is DEFAULT else self.default
        if given is DEFAULT or isinstance(given, dict):
            return DEFAULT
        named = self._code_named(given)
        return self.to_python(self.show(given if named is None else named))
