"""Positions in the bytes that are decoded or encoded. They count bits, the most significant first."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, Union

from .charset import Charset
from .errors import DecodeError, EncodeError

Options = Mapping[str, Union[str, int, None]]

#: No structure comes near this; it keeps a wrong count from taking all memory.
LARGEST_STRUCTURE = 64 << 20
NO_SIBLINGS: dict[str, Any] = {}


class Reader:
    """A position in bytes being decoded."""

    __slots__ = ("data", "bit", "end", "charset", "options", "siblings", "end_is_stated")

    def __init__(self, data: bytes, bit: int, end: int, charset: Charset, options: Options) -> None:
        self.data = data
        self.bit = bit
        self.end = end
        self.charset = charset
        self.options = options
        #: The fields read so far of the innermost group.
        self.siblings = NO_SIBLINGS
        #: Whether an encoder will know where the room ends, so that fill at its end need not be kept.
        self.end_is_stated = False

    def part(self, start: int, end: int) -> Reader:
        """A reader of a smaller room."""
        return Reader(self.data, start, end, self.charset, self.options)

    def take(self, bits: int) -> int:
        """Claims the next bits, and returns where they start."""
        start = self.bit
        if start + bits > self.end:
            raise DecodeError(f"the input ends {-((self.end - start - bits) // 8)} bytes too soon")
        self.bit = start + bits
        return start

    def number(self, bits: int) -> int:
        start = self.take(bits)
        covering = int.from_bytes(self.data[start >> 3 : (self.bit + 7) >> 3], "big")
        return (covering >> (-self.bit & 7)) & ((1 << bits) - 1)

    def raw(self, size: int) -> bytes:
        if self.bit & 7:
            return self.number(8 * size).to_bytes(size, "big")
        start = self.take(8 * size) >> 3
        return self.data[start : start + size]


class Writer:
    """A position in bytes being encoded. The bytes start as zeroes, and grow as needed."""

    def __init__(self, end: int | None, charset: Charset, options: Options) -> None:
        self.data = bytearray()
        self.bit = 0
        #: Where the room ends, if that is known.
        self.end = end
        self.charset = charset
        self.options = options
        #: Those fields of the innermost group on which later ones depend, as decoding will find them.
        self.siblings = NO_SIBLINGS

    def take(self, bits: int) -> int:
        """Claims the next bits, and returns where they start."""
        start = self.bit
        self.bit = start + bits
        if self.end is not None and self.bit > self.end:
            raise EncodeError(
                f"does not fit: it runs {-((self.end - self.bit) // 8)} bytes past the room there is"
            )
        if self.bit > 8 * LARGEST_STRUCTURE:
            raise EncodeError(f"makes the structure longer than {LARGEST_STRUCTURE} bytes")
        self.data.extend(bytes(max(0, (self.bit + 7) // 8 - len(self.data))))
        return start

    def number(self, bits: int, value: int) -> None:
        covering = slice(self.take(bits) >> 3, (self.bit + 7) >> 3)
        merged = int.from_bytes(self.data[covering], "big") | value << (-self.bit & 7)
        self.data[covering] = merged.to_bytes(covering.stop - covering.start, "big")

    def raw(self, data: bytes) -> None:
        self.number(8 * len(data), int.from_bytes(data, "big"))

    def codes(self, bits: int, codes: Sequence[int]) -> None:
        for code in codes:
            self.number(bits, code)

    def reader(self, start: int = 0) -> Reader:
        """Reads back what has been written."""
        return Reader(bytes(self.data), start, self.bit, self.charset, self.options)
