"""Whole structures."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, TypeVar, Union

from .. import charsets
from .base import DEFAULT, whole_number
from .charset import Charset
from .cursor import Options, Reader, Writer
from .errors import DecodeError, EncodeError, FieldError, UsageError, suggestion
from .groups import Group
from .scalars import from_hex
from .terms import FromOption
from .words import WORD_BITS, Packing, packing_named

Buffer = Union[bytes, bytearray, memoryview]
#: What an option may be: one of some names, a number in a range, or any text.
Allowed = Union[Sequence[str], range, None]

#: The keys that Platter's command adds to a structure's JSON.
META_KEYS = (
    "$schema",
    "$structure",
    "$version",
    "$options",
    "$offset",
    "$size",
    "$spans",
    "$declaration",
    "$address",
    "$confidence",
    "$doubt",
    "$follows",
)
NO_OPTIONS: Options = {}
#: An 18-bit count and its own word: the most that any structure of words can describe.
LONGEST_IN_WORDS = 2**18 + 1


@dataclass(frozen=True)
class Evidence:
    """The level of a layout's weakest field, from documented to provisional, and the layout's source."""

    level: str
    basis: str


def charset_named(name: object) -> Charset:
    """A character set by its name or a usual spelling of it, such as cp037 or IBM-1047."""
    bare = re.sub("[^a-z0-9]", "", str(name).lower())
    page = re.fullmatch(r"(?:ebcdic|ibm|cp|ccsid|codepage)*(\d{1,9})", bare)
    wanted = (
        f"ebcdic{int(page[1]):03}"
        if page
        else {"ascii": "iso646", "ebcdic": "ebcdic037"}.get(bare, bare)
    )
    for charset in charsets.BYTE_CHARSETS:
        if charset.name.replace("-", "") == wanted:
            return charset
    known = [charset.name for charset in charsets.BYTE_CHARSETS]
    raise UsageError(f"no character set is named {name!r}{suggestion(name, known)}")


class Layout:
    """One structure's decoder and encoder, for JSON values."""

    def __init__(
        self,
        name: str,
        root: Group,
        evidence: Evidence,
        size: FromOption | None,
        of_words: bool,
        charset: Charset,
        options: Mapping[str, Allowed],
    ) -> None:
        self.name = name
        self.root = root
        self.evidence = evidence
        self.charset = charset
        self.options = options
        #: In bytes, with words packed two in nine; None where the data or an option decides.
        self.size = None if root.bits is None else (root.bits + 7) // 8
        self._size_option = size
        self._of_words = of_words
        self._shortcut = None if of_words or size else root.shortcut(charset)

    def _checked_option(self, name: str, value: str | int) -> str | int:
        allowed = self.options.get(name)
        if isinstance(allowed, range):
            given = (
                int(value)
                if isinstance(value, str) and re.fullmatch("[0-9]{1,16}", value)
                else value
            )
            number = whole_number(given, allowed.start, allowed.stop - 1)
            if number is None:
                raise UsageError(
                    f"{name} takes a whole number from {allowed.start} to {allowed.stop - 1}, not {value!r}"
                )
            return number
        matching = [
            choice for choice in allowed or [str(value)] if choice.lower() == str(value).lower()
        ]
        if not matching:
            raise UsageError(f"{name} is one of {', '.join(allowed or [])}, not {value!r}")
        return value if value in matching else matching[0]

    def _settled(self, options: Options) -> Options:
        """The options by their declared names; `key_length` is `keyLength`."""
        if not isinstance(options, Mapping):
            raise UsageError(
                f"the options of {self.name} must be a dict, not {type(options).__name__}"
            )
        known = {name.lower(): name for name in ("charset", "packing", *self.options)}
        settled = {}
        for given, value in options.items():
            name = (
                given if given in self.options else known.get(str(given).replace("_", "").lower())
            )
            hint = "" if name else suggestion(given, known.values(), cutoff=0.8)
            if hint:
                raise UsageError(f"{self.name} has no option {given!r}{hint}")
            if name and value is not None:
                settled[name] = self._checked_option(name, value)
        return settled

    def _charset(self, options: Options) -> Charset:
        return charset_named(options["charset"]) if "charset" in options else self.charset

    def _packing(self, options: Options) -> Packing | None:
        return packing_named(options.get("packing", "packed72")) if self._of_words else None

    def _placed(self, error: FieldError, offset: int, packing: Packing | None) -> None:
        error.structure = self.name
        error.offset = offset + (packing or Packing()).byte_of(error.bit or 0)

    def read(
        self, data: Buffer, offset: int = 0, options: Options | None = None
    ) -> tuple[dict[str, Any], int]:
        """The structure at `offset`, and the number of bytes that it takes."""
        if not isinstance(data, (bytes, bytearray, memoryview)):
            raise UsageError(f"the data of a {self.name} must be bytes, not {type(data).__name__}")
        if not isinstance(offset, int) or offset < 0:
            raise UsageError(f"{offset!r} is not an offset")
        settled = NO_OPTIONS if options is None else self._settled(options)
        packing = self._packing(settled) if self._of_words else None
        try:
            if packing is not None:
                return self._read_words(data, offset, packing, settled)
            stated = None if self._size_option is None else self._size_option.given(settled)
            size = self.size if stated is None else stated
            room = bytes(data[offset : None if size is None else offset + size])
            reader = Reader(
                room, 0, 8 * len(room), self._charset(settled) if settled else self.charset, settled
            )
            if stated is None:
                return self.root.read(reader), reader.bit >> 3
            return self._read_exactly(reader, stated), stated
        except FieldError as error:
            self._placed(error, offset, packing)
            raise

    def _read_exactly(self, reader: Reader, size: int) -> dict[str, Any]:
        reader.end_is_stated = True
        value = self.root.read(reader)
        if reader.bit != 8 * size:
            raise DecodeError(
                f"the options give it {size} bytes, and its fields find only {reader.bit // 8}"
            )
        return value

    def _read_words(
        self, data: Buffer, offset: int, packing: Packing, options: Options
    ) -> tuple[dict[str, Any], int]:
        most = LONGEST_IN_WORDS if self.root.bits is None else self.root.bits // WORD_BITS
        host = bytes(data[offset : offset + packing.size_of(most)])
        end = WORD_BITS * packing.words_in(len(host))
        reader = Reader(packing.unpacked(host), 0, end, self._charset(options), options)
        value = self.root.read(reader)
        words = reader.bit // WORD_BITS
        # Host bits that belong to no word are zero on real media.
        padding = packing.packed(
            bytes(Packing().size_of(words)), words, host[: packing.size_of(words)]
        )
        return {**value, "$padding": padding.hex()} if any(padding) else value, len(padding)

    def decode(
        self, data: Buffer, offset: int = 0, options: Options | None = None
    ) -> dict[str, Any]:
        """The structure at `offset`, as the JSON value that Platter gives."""
        if (
            self._shortcut
            and options is None
            and isinstance(data, bytes)
            and isinstance(offset, int)
        ):
            if 0 <= offset <= len(data) - (self.size or 0):
                return self._shortcut(data, offset)
        return self.read(data, offset, options)[0]

    def encode(self, value: Mapping[str, Any], options: Options | None = None) -> bytes:
        """The bytes of a JSON value. `options` win over the "$options" that Platter's command puts in it."""
        if not isinstance(value, Mapping):
            raise UsageError(
                f"the value of a {self.name} must be a dict, not {type(value).__name__}"
            )
        if (
            str(value.get("$structure", self.name)).lower() != self.name.lower()
            or value.get("$version", 1) != 1
        ):
            raise UsageError(
                f"this is a {value.get('$structure')} of version {value.get('$version')}, not a {self.name}"
            )
        settled = {
            **self._settled(value.get("$options", {})),
            **self._settled({} if options is None else options),
        }
        fields = {key: part for key, part in value.items() if key not in META_KEYS}
        packing = self._packing(settled)
        size = None if self._size_option is None else self._size_option.given(settled)
        writer = Writer(None if size is None else 8 * size, self._charset(settled), settled)
        try:
            padding = fields.pop("$padding", DEFAULT) if packing else DEFAULT
            self.root.write(writer, fields)
            if size not in (None, len(writer.data)):
                raise EncodeError(f"makes {len(writer.data)} bytes, and must make exactly {size}")
            if packing is None:
                return bytes(writer.data)
            words = -(-writer.bit // WORD_BITS)
            writer.take(words * WORD_BITS - writer.bit)
            spare = (
                bytes(packing.size_of(words))
                if padding is DEFAULT
                else from_hex(padding, packing.size_of(words), "$padding")
            )
            return packing.packed(bytes(writer.data), words, spare)
        except FieldError as error:
            self._placed(error, 0, packing)
            raise


Self = TypeVar("Self", bound="Structure")


class Structure:
    """The base of each structure's dataclass."""

    layout: ClassVar[Layout]

    @classmethod
    def from_bytes(
        cls: type[Self], data: Buffer, offset: int = 0, options: Options | None = None
    ) -> Self:
        """The structure at `offset`."""
        value = cls.layout.decode(data, offset, options)
        padding = value.pop("$padding", None)
        made: Self = cls.layout.root.to_python(value)
        if padding is not None:
            vars(made)["$padding"] = padding
        return made

    def to_json(self) -> dict[str, Any]:
        """The value as `decode` gives it, less whatever is DEFAULT."""
        value: dict[str, Any] = self.layout.root.to_json(self)
        return {**value, "$padding": vars(self)["$padding"]} if "$padding" in vars(self) else value

    def to_bytes(self, options: Options | None = None) -> bytes:
        """Its bytes. It takes the options that decoding was given."""
        return self.layout.encode(self.to_json(), options)


def structure(
    name: str,
    evidence: Evidence,
    *,
    size: FromOption | None = None,
    of_words: bool = False,
    charset: Charset = charsets.ISO646,
    options: Mapping[str, Allowed] | None = None,
) -> Callable[[type[Self]], type[Self]]:
    """Gives a dataclass its layout."""

    def with_layout(cls: type[Self]) -> type[Self]:
        cls.layout = Layout(name, Group(cls), evidence, size, of_words, charset, options or {})
        return cls

    return with_layout
