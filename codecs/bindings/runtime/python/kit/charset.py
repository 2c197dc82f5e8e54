"""Character sets."""

from __future__ import annotations

from collections.abc import Iterable

from .errors import EncodeError

#: A code with no character reads as this private-use character plus the code, so that text loses nothing.
STAND_IN = 0xF700
ASCII = "".join(map(chr, range(128)))


class Charset:
    """A one-to-one table between a machine's codes and Unicode."""

    def __init__(self, name: str, characters: str, bits: int = 8) -> None:
        self.name = name
        self.bits = bits
        self.characters = characters + "".join(
            chr(STAND_IN + code) for code in range(len(characters), 1 << bits)
        )
        self.space = characters.find(" ")
        self._codes = {character: code for code, character in enumerate(self.characters)}
        self._extends_ascii = characters.startswith(ASCII)

    def __repr__(self) -> str:
        return f"<Charset {self.name}>"

    def decode(self, codes: Iterable[int]) -> str:
        """The text of some codes."""
        if not isinstance(codes, bytes):
            return "".join(self.characters[code] for code in codes)
        if self._extends_ascii and codes.isascii():
            return codes.decode("ascii")
        return codes.decode("latin-1").translate(self.characters)

    def encode(self, text: str) -> list[int]:
        """The codes of some text."""
        for place, character in enumerate(text, 1):
            if character not in self._codes:
                raise EncodeError(
                    f"character {place}, {character!r}, is not in the {self.name} character set"
                )
        return [self._codes[character] for character in text]

    def is_printable(self, code: int) -> bool:
        """Whether a code stands for the space, or a character that shows on paper."""
        point = ord(self.characters[code])
        return 0x20 <= point < 0x7F or (0xA0 < point < STAND_IN and point != 0xAD)
