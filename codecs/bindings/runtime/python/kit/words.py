"""36-bit words: their characters, and the ways in which hosts keep them in bytes."""

from __future__ import annotations

import re
from collections.abc import Sequence

from .charset import Charset
from .errors import UsageError

WORD_BITS = 36
WORD_MASK = (1 << WORD_BITS) - 1


def words_to_text(words: Sequence[int], charset: Charset) -> str:
    """Every character of the words, padding included."""
    shifts = range(WORD_BITS - charset.bits, -1, -charset.bits)
    return charset.decode(
        [(word >> shift) % (1 << charset.bits) for word in words for shift in shifts]
    )


def text_to_words(text: str, charset: Charset, pad: int | None = None) -> list[int]:
    """Text as whole words, the last filled out with the code `pad`."""
    each = WORD_BITS // charset.bits
    codes = charset.encode(text) + [charset.space if pad is None else pad] * (-len(text) % each)
    words = [0] * (len(codes) // each)
    for place, code in enumerate(codes):
        words[place // each] = words[place // each] << charset.bits | code
    return words


class Packing:
    """Two words in nine bytes, big-endian, as in real GCOS files. The fields are read from this form."""

    def size_of(self, words: int) -> int:
        return (9 * words + 1) // 2

    def words_in(self, size: int) -> int:
        return 2 * size // 9

    def byte_of(self, bit: int) -> int:
        return bit // 8

    def unpacked(self, host: bytes) -> bytes:
        """The host's words, two in nine bytes."""
        return host

    def packed(self, stream: bytes, words: int, padding: bytes) -> bytes:
        """The host's bytes. The bits that belong to no word come from `padding`."""
        return (
            stream[:-1] + bytes([stream[-1] & 0xF0 | padding[-1] & 0x0F]) if words % 2 else stream
        )


class WidePacking(Packing):
    """One word in eight bytes."""

    def spread(self, word: int) -> bytes:
        raise NotImplementedError

    def gather(self, host: bytes) -> int:
        raise NotImplementedError

    def size_of(self, words: int) -> int:
        return 8 * words

    def words_in(self, size: int) -> int:
        return size // 8

    def byte_of(self, bit: int) -> int:
        return bit // WORD_BITS * 8

    def unpacked(self, host: bytes) -> bytes:
        digits = "".join(
            f"{self.gather(host[at : at + 8]):09x}" for at in range(0, len(host) - 7, 8)
        )
        return bytes.fromhex(digits + "0" * (len(digits) % 2))

    def packed(self, stream: bytes, words: int, padding: bytes) -> bytes:
        digits = stream.hex()
        host = b"".join(self.spread(int(digits[9 * at : 9 * at + 9], 16)) for at in range(words))
        used = self.spread(WORD_MASK) * words
        return bytes(byte | spare & ~mask for byte, spare, mask in zip(host, padding, used))


class Data8(WidePacking):
    """A word in a little-endian 64-bit integer."""

    def spread(self, word: int) -> bytes:
        return word.to_bytes(8, "little")

    def gather(self, host: bytes) -> int:
        return int.from_bytes(host, "little") & WORD_MASK


class Dot9(WidePacking):
    """Each 9-bit byte in a big-endian 16-bit integer."""

    def spread(self, word: int) -> bytes:
        return b"".join((word >> shift & 511).to_bytes(2, "big") for shift in (27, 18, 9, 0))

    def gather(self, host: bytes) -> int:
        return sum(
            (int.from_bytes(host[2 * at : 2 * at + 2], "big") & 511) << (27 - 9 * at)
            for at in range(4)
        )


PACKINGS = {"packed72": Packing(), "data8": Data8(), "dot9": Dot9()}


def packing_named(name: object) -> Packing:
    bare = re.sub("[-_ ]", "", str(name)).lower()
    packing = PACKINGS.get("packed72" if bare in ("packed", "72") else bare)
    if packing is None:
        raise UsageError(f"no packing is named {name!r}; choose from {', '.join(PACKINGS)}")
    return packing
