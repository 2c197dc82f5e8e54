"""Pleasanter spellings of stored values. Each is used only where it gives the same bits back."""

from __future__ import annotations

import datetime
import functools
import re
from typing import Any

from .. import charsets
from .base import DEFAULT, Field, Packed, whole_number
from .charset import Charset
from .cursor import Writer
from .errors import refuse
from .scalars import Bytes, Respelt, Text, UInt
from .words import WORD_BITS, text_to_words, words_to_text

#: The greatest integer that every reader of JSON holds exactly.
LARGEST_EXACT = 2**53 - 1


class Conversion(Respelt):
    """`interpret` and `store` give None for what they cannot spell."""

    allowed: str

    def recognises(self, value: Any) -> bool:
        """Tells the pleasant spelling from the stored one."""
        raise NotImplementedError

    def interpret(self, stored: Any) -> Any:
        raise NotImplementedError

    def store(self, value: Any) -> Any:
        raise NotImplementedError

    def show(self, stored: Any) -> Any:
        value = self.interpret(stored)
        return value if value is not None and self.store(value) == stored else stored

    def stored(self, value: Any, writer: Writer) -> Any:
        if not self.recognises(value):
            return value
        stored = self.store(value)
        return refuse(value, self.allowed) if stored is None else stored

    def to_python(self, value: Any) -> Any:
        return value if self.recognises(value) else self.base.to_python(value)

    def to_json(self, value: Any) -> Any:
        return self.base.to_json(value)

    def initial(self) -> Any:
        stored = self.base.to_json(self.base.initial())
        return self.to_python(self.show(stored) if self.default is DEFAULT else self.default)


def is_number(value: Any) -> bool:
    return isinstance(value, (int, float)) and not isinstance(value, bool)


def is_digits(text: str) -> bool:
    return text.isascii() and text.isdigit()


class Digits(Conversion):
    """A number in decimal digits. Anything else, such as blanks, stays text."""

    def __init__(self, base: Text) -> None:
        super().__init__(base)
        self.length = base.stated_count({}) or 0
        self.most = min(10 ** min(self.length, 16) - 1, LARGEST_EXACT)
        self.allowed = f"a whole number from 0 to {self.most}"

    def recognises(self, value: Any) -> bool:
        return is_number(value)

    def interpret(self, stored: str) -> int | None:
        return int(stored.lstrip("0")[:17] or 0) if is_digits(stored) else None

    def store(self, value: Any) -> str | None:
        number = whole_number(value, 0, self.most)
        return None if number is None else str(number).zfill(self.length)


class Date(Conversion):
    """A date in one of the forms YYMMDD, YYDDD, bYYDDD, cYYDDD and year-and-day."""

    _ISO = re.compile(r"\d{4}-\d\d-\d\d", re.ASCII)
    _PATTERNS = {
        "YYMMDD": r"()(\d\d)(\d{4})",
        "YYDDD": r"()(\d\d)(\d{3})",
        "bYYDDD": r"( )(\d\d)(\d{3})",
    }

    def __init__(self, base: Field, form: str, first_year: int = 1950) -> None:
        super().__init__(base)
        self.form = form
        self.first, self.last = {"cYYDDD": (1950, 2099), "year-and-day": (1900, 2155)}.get(
            form, (first_year, first_year + 99)
        )
        self.allowed = f"a date from {self.first}-01-01 to {self.last}-12-31"
        self._pattern = re.compile(self._PATTERNS.get(form, r"([ 0])(\d\d)(\d{3})"), re.ASCII)
        # The same few dates come again and again.
        self._shown = functools.lru_cache(maxsize=8192)(super().show)

    def show(self, stored: Any) -> Any:
        return self._shown(stored)

    def packed(self, charset: Charset) -> Packed | None:
        packed = super().packed(charset)
        return packed and (packed[0], packed[1] and functools.lru_cache(maxsize=8192)(packed[1]))

    def recognises(self, value: Any) -> bool:
        return isinstance(value, str) and self._ISO.fullmatch(value) is not None

    def interpret(self, stored: Any) -> str | None:
        if self.form == "year-and-day":
            year, rest = 1900 + (stored >> 16), stored & 0xFFFF
        elif found := self._pattern.fullmatch(stored):
            first = 2000 if found[1] == "0" else self.first
            year, rest = first + (int(found[2]) - first) % 100, int(found[3])
        else:
            return None
        try:
            if self.form == "YYMMDD":
                return datetime.date(year, rest // 100, rest % 100).isoformat()
            return (datetime.date(year, 1, 1) + datetime.timedelta(rest - 1)).isoformat()
        except (ValueError, OverflowError):
            return None

    def store(self, value: str) -> str | int | None:
        try:
            day = datetime.date.fromisoformat(value)
        except ValueError:
            return None
        if not self.first <= day.year <= self.last:
            return None
        if self.form == "year-and-day":
            return (day.year - 1900) << 16 | day.timetuple().tm_yday
        lead = {"bYYDDD": " ", "cYYDDD": " " if day.year < 2000 else "0"}.get(self.form, "")
        return lead + day.strftime("%y%m%d" if self.form == "YYMMDD" else "%y%j")

    def to_python(self, value: Any) -> Any:
        is_date = isinstance(value, str) and len(value) == 10
        return datetime.date.fromisoformat(value) if is_date else self.base.to_python(value)

    def to_json(self, value: Any) -> Any:
        return value.isoformat() if isinstance(value, datetime.date) else self.base.to_json(value)


class NullIfZero(Conversion):
    """None where every bit is zero."""

    def __init__(self, base: UInt | Text | Bytes) -> None:
        super().__init__(base)
        self.zero: int | str = 0
        if isinstance(base, Bytes):
            self.zero = "0" * ((base.bits or 0) // 4)
        elif isinstance(base, Text):
            charset = base.charset or charsets.LATIN1
            is_trimmed = (charset.space if base.pad is None else base.pad) == 0
            self.zero = "" if is_trimmed else charset.characters[0] * (base.stated_count({}) or 0)

    def recognises(self, value: Any) -> bool:
        return value is None

    def show(self, stored: Any) -> Any:
        return None if stored == self.zero else stored

    def store(self, value: None) -> int | str:
        return self.zero


class Octal(Conversion):
    """A word as twelve octal digits. In Python it is an int."""

    allowed = "1 to 12 octal digits"

    def recognises(self, value: Any) -> bool:
        return isinstance(value, str)

    def interpret(self, stored: int) -> str:
        return f"{stored:012o}"

    def store(self, value: Any) -> int | None:
        return (
            int(value, 8) if isinstance(value, str) and re.fullmatch("[0-7]{1,12}", value) else None
        )

    def to_python(self, value: Any) -> Any:
        return int(value, 8) if isinstance(value, str) else value

    def to_json(self, value: Any) -> Any:
        return (
            self.interpret(value)
            if isinstance(value, int) and 0 <= value < 1 << WORD_BITS
            else value
        )


OCTAL_WORD = Octal(UInt(WORD_BITS))


class WordViews(Conversion):
    """A word as octal, as 9-bit ASCII and as BCD."""

    allowed = 'one word: give one of "octal", "ascii" and "bcd", or several that agree'
    _CHARSETS = {"ascii": charsets.ASCII9, "bcd": charsets.BCD}

    def recognises(self, value: Any) -> bool:
        return isinstance(value, dict)

    def interpret(self, stored: int) -> dict[str, str]:
        texts = {view: words_to_text([stored], charset) for view, charset in self._CHARSETS.items()}
        return {
            "octal": OCTAL_WORD.interpret(stored),
            **{view: text for view, text in texts.items() if text.isascii()},
        }

    def _word(self, view: str, value: Any) -> int | None:
        if view not in self._CHARSETS or not isinstance(value, str):
            return OCTAL_WORD.store(value) if view == "octal" else None
        words = text_to_words(value, self._CHARSETS[view])
        return words[0] if len(words) == 1 else None

    def store(self, value: dict[str, Any]) -> int | None:
        readings = {self._word(view, given) for view, given in value.items()}
        return readings.pop() if len(readings) == 1 else None


class PunchedCard(Conversion):
    """A card's holes as text, where every column is a printable character."""

    allowed = "up to 80 EBCDIC characters"

    def __init__(self, base: Bytes, form: str) -> None:
        super().__init__(base)
        self.form = form
        self._codes = {holes: code for code, holes in enumerate(charsets.CARD_CODE)}

    def recognises(self, value: Any) -> bool:
        return isinstance(value, dict) and set(value) == {"text"} and isinstance(value["text"], str)

    def interpret(self, stored: str) -> dict[str, str] | None:
        if self.form == "h16":
            columns = [
                int(stored[at + 2 : at + 4] + stored[at], 16) for at in range(0, len(stored), 4)
            ]
        else:
            columns = [int(stored[at : at + 3], 16) for at in range(0, len(stored), 3)]
        codes = [self._codes.get(column, 0xFF) for column in columns]
        if not all(map(charsets.EBCDIC_037.is_printable, codes)):
            return None
        return {"text": charsets.EBCDIC_037.decode(codes).rstrip(" ")}

    def store(self, value: dict[str, str]) -> str | None:
        columns = [
            charsets.CARD_CODE[code] for code in charsets.EBCDIC_037.encode(value["text"].ljust(80))
        ]
        spelt = [
            (column << 4).to_bytes(2, "little").hex() if self.form == "h16" else f"{column:03x}"
            for column in columns
        ]
        return "".join(spelt) if len(columns) == 80 else None
