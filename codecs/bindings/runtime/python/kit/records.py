"""Two ways in which records fill a block."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

from .base import DEFAULT, Field, checked_items, checked_object
from .charset import Charset
from .conversions import OCTAL_WORD
from .cursor import Reader, Writer
from .errors import EncodeError, FieldError, refuse
from .groups import Group
from .terms import Conditions, FromField, all_hold, stored_count
from .words import WORD_BITS, text_to_words, words_to_text

Control = TypeVar("Control")


@dataclass
class WordRecord(Generic[Control]):
    """A control word and its data: text with its padding, or words. `view` names the form, if there is data."""

    control: Control = DEFAULT
    view: str | None = None
    data: str | list[int] = ""


@dataclass(frozen=True)
class View:
    """One way to show a record's words: as text, or without a character set as octal."""

    name: str
    when: Conditions
    charset: Charset | None = None
    pad: int | None = None
    #: What encoding puts in the control word, where that does not say.
    implies: Mapping[str, Any] = field(default_factory=dict)
    #: The field of the control word that counts the characters in a last word that is not full.
    remainder: str | None = None


class WordRecords(Field):
    """Records that fill a count of words. One that runs past the end is cut there."""

    converts = True

    def __init__(
        self, control: type[Any], words: str, record_words: str, views: Sequence[View]
    ) -> None:
        self.control = Group(control)
        self.words = words
        self.counter = FromField(words)
        self.record_words = record_words
        self.views = {view.name: view for view in views}

    def consults(self) -> set[str]:
        return {self.words}

    def read(self, reader: Reader) -> list[dict[str, Any]]:
        room = reader.part(
            reader.take(WORD_BITS * stored_count(reader.siblings[self.words], self.words)),
            reader.bit,
        )
        records = []
        while room.bit < room.end:
            control = self.control.read(room)
            count = min(control[self.record_words], (room.end - room.bit) // WORD_BITS)
            words = [room.number(WORD_BITS) for _ in range(count)]
            view = next(
                view for view in self.views.values() if all_hold(view.when, control, reader.options)
            )
            data = (
                words_to_text(words, view.charset)
                if view.charset
                else [OCTAL_WORD.show(word) for word in words]
            )
            records.append({"control": control, view.name: data} if words else {"control": control})
        return records

    def _contents(self, record: Any) -> tuple[dict[str, Any], list[Any]]:
        """What a record implies for its control word, and its words."""
        given = {
            key: data
            for key, data in checked_object(record, ["control", *self.views]).items()
            if key != "control"
        }
        if not given:
            return {}, []
        name, data = given.popitem()
        view = self.views[name]
        if given or not isinstance(data, str if view.charset else list):
            refuse(record, f'a record: "control", with one of {", ".join(self.views)}')
        if view.charset is None:
            return dict(view.implies), list(data)
        counted = (
            {}
            if view.remainder is None
            else {view.remainder: len(data) % (WORD_BITS // view.charset.bits)}
        )
        return {**view.implies, **counted}, text_to_words(str(data), view.charset, view.pad)

    def length_of(self, value: Any) -> int:
        total = 0
        for record in value if isinstance(value, (list, tuple)) else []:
            try:
                total += 1 + len(self._contents(record)[1])
            except EncodeError:
                total += 1  # Writing will refuse it, with its place.
        return total

    def _write_record(self, writer: Writer, record: Any, is_last: bool) -> None:
        implied, words = self._contents(record)
        control = checked_object(record.get("control", DEFAULT), self.control.fields)
        length = control.setdefault(self.record_words, len(words))
        if length != len(words) and not (
            is_last and isinstance(length, int) and length > len(words)
        ):
            reason = f"is {length!r}, but the data makes it {len(words)}; leave it out"
            raise EncodeError(reason, "control", self.record_words)
        self.control.write_at("control", writer, {**implied, **control})
        for word in words:
            OCTAL_WORD.write(writer, word)

    def write(self, writer: Writer, value: Any) -> None:
        records = checked_items(value)
        for place, record in enumerate(records):
            start = writer.bit
            try:
                self._write_record(writer, record, place == len(records) - 1)
            except FieldError as error:
                error.under(place, start)
                raise

    def to_python(self, value: list[dict[str, Any]]) -> list[WordRecord[Any]]:
        records = []
        for record in value:
            view = next((name for name in self.views if name in record), None)
            data = "" if view is None else record[view]
            words: str | list[int] = (
                data if isinstance(data, str) else [int(word, 8) for word in data]
            )
            records.append(WordRecord(self.control.to_python(record["control"]), view, words))
        return records

    def _record_to_json(self, record: Any) -> Any:
        if not isinstance(record, WordRecord):
            return record
        data = (
            record.data
            if isinstance(record.data, str)
            else [OCTAL_WORD.to_json(word) for word in record.data]
        )
        if record.view is None and data:
            raise EncodeError(f"a record with data needs a view: one of {', '.join(self.views)}")
        control = (
            {} if record.control is DEFAULT else {"control": self.control.to_json(record.control)}
        )
        return control if record.view is None else {**control, record.view: data}

    def to_json(self, value: Any) -> Any:
        return (
            [self._record_to_json(record) for record in value]
            if isinstance(value, (list, tuple))
            else value
        )

    def initial(self) -> Any:
        return []


class BackLinked(Field):
    """A room cut from a stream of records, which show themselves by pointers to their own starts."""

    converts = True

    def __init__(self, cls: type[Any], *, size: int, used: str, origin: int, longest: int) -> None:
        self.parts = Group(cls)
        self.size = size
        self.bits = 8 * size
        self.used = used
        self.origin = origin
        self.longest = longest
        self.head = (self.parts.fields["unfinished"].bits or 0) // 8
        self.trailer = (self.parts.fields["continuedFrom"].bits or 0) // 8

    def consults(self) -> set[str]:
        return {self.used}

    def _claimed_size(self, data: bytes, at: int) -> int:
        return int.from_bytes(data[at : at + 2].ljust(2, b"\0"), "big") + self.trailer

    def _sound_size(self, data: bytes, at: int) -> int:
        """The size of the record at a position if its back pointer confirms it, and otherwise 0."""
        claimed = self._claimed_size(data, at)
        if self.head <= claimed - self.trailer <= self.longest:
            for size in (claimed, claimed + claimed % 2):
                end = at + size
                if (
                    end <= len(data)
                    and int.from_bytes(data[end - 2 : end], "big") == at + self.origin
                ):
                    return size
        return 0

    def _starts_record(self, data: bytes, at: int) -> bool:
        """A back pointer's first word can pass for a length. It gives itself away by the record that follows it."""
        size = self._sound_size(data, at)
        return size > 0 and not (
            self._sound_size(data, at + self.trailer) and not self._sound_size(data, at + size)
        )

    def read(self, reader: Reader) -> dict[str, Any]:
        start = reader.bit
        whole = reader.raw(self.size)
        data = whole[: stored_count(reader.siblings[self.used], self.used)]
        first = after = next((at for at in range(len(data)) if self._starts_record(data, at)), 0)
        while self._sound_size(data, after) == (claimed := self._claimed_size(data, after)):
            after += claimed
        has_head = first < after <= len(data) - self.head and claimed - self.trailer <= self.longest
        continued = first - self.trailer if first >= self.trailer else first
        ends = [
            continued,
            first,
            after,
            after + self.head * has_head,
            len(data),
            len(whole.rstrip(b"\0")),
        ]
        room, value = reader.part(start, start), {}
        for (key, part), end in zip(self.parts.fields.items(), ends):
            room.end = start + 8 * end
            if room.end > room.bit:
                value[key] = part.read_at(key, room)
        if has_head and after + claimed <= len(data):
            value["note"] = (
                f"the record at offset {after + self.origin} lacks its back pointer: it is cut or damaged"
            )
        return value

    def write(self, writer: Writer, value: Any) -> None:
        values = checked_object(value, [*self.parts.fields, "note"])
        outer, end = writer.end, writer.take(8 * self.size) + 8 * self.size
        writer.bit, writer.end = end - 8 * self.size, None
        for key, part in self.parts.fields.items():
            if key in values:
                part.write_at(key, writer, values[key])
        if writer.bit > end:
            raise EncodeError(
                f"makes {self.size + (writer.bit - end) // 8} bytes, and there is room for {self.size}"
            )
        writer.bit, writer.end = end, outer

    def to_python(self, value: dict[str, Any]) -> Any:
        parts = [
            part.to_python(value[key]) if key in value else None
            for key, part in self.parts.fields.items()
        ]
        return self.parts.cls(*parts, value.get("note", ""))

    def to_json(self, value: Any) -> Any:
        if not isinstance(value, self.parts.cls):
            return value
        present = {key: part for key, part in self.parts.to_json(value).items() if part is not None}
        return {**present, "note": value.note} if value.note else present
