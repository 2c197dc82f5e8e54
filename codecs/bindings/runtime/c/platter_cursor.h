/* How the generated code reads and writes. Nothing here allocates. */
#ifndef PLATTER_CURSOR_H
#define PLATTER_CURSOR_H

#include "platter_values.h"

#define PLATTER_MOST_OPTIONS 16

/* A position in bits. After an error it stays still, so that only the outermost call need look. */
typedef struct {
  const uint8_t *in;
  uint8_t *out;
  uint64_t bit;
  uint64_t end;
  /* Whether `end` is the structure's own, and not just that of the caller's buffer. */
  bool end_is_stated;
  int error;
  const platter_charset *charset;
  /* -1 for one that is not given. */
  long options[PLATTER_MOST_OPTIONS];
} platter_cursor;

static inline void platter_fail(platter_cursor *cursor, int error) {
  if (cursor->error == PLATTER_OK) cursor->error = error;
}

/* `unit` is the width of a byte or a word. */
static inline void platter_start(platter_cursor *cursor, size_t size, unsigned unit, const platter_charset *charset) {
  memset(cursor, 0, sizeof *cursor);
  cursor->end = (uint64_t)size * 8 / unit * unit;
  cursor->charset = charset;
  for (int index = 0; index < PLATTER_MOST_OPTIONS; index++) cursor->options[index] = -1;
  if (charset->bits != 8) platter_fail(cursor, PLATTER_BAD_OPTION);
}

static inline void platter_give_option(platter_cursor *cursor, int index, long value, long least, long most) {
  if (value < least || value > most)
    platter_fail(cursor, PLATTER_BAD_OPTION);
  else
    cursor->options[index] = value;
}

/* Whether so many units lie before the end. */
static inline bool platter_has(platter_cursor *cursor, uint64_t count, uint64_t unit) {
  if (count > (cursor->end - cursor->bit) / unit) platter_fail(cursor, PLATTER_TOO_SHORT);
  return cursor->error == PLATTER_OK;
}

/* A cursor for the next bytes alone. */
static inline platter_cursor platter_enter(platter_cursor *cursor, uint64_t size) {
  bool fits = platter_has(cursor, size, 8);
  platter_cursor room = *cursor;
  room.end = cursor->bit + (fits ? size * 8 : 0);
  room.end_is_stated = true;
  return room;
}

static inline int platter_finish(platter_cursor *cursor, int misfit, size_t *used) {
  if (cursor->end_is_stated && cursor->bit != cursor->end) platter_fail(cursor, misfit);
  if (used != NULL) *used = cursor->error == PLATTER_OK ? (size_t)((cursor->bit + 7) / 8) : 0;
  return cursor->error;
}

/* Counts. */

static inline int64_t platter_plus(int64_t count, int64_t plus) { return count + plus < 0 ? 0 : count + plus; }

static inline bool platter_is_count(int64_t count, uint64_t most) { return count >= 0 && (uint64_t)count <= most; }

/* Digits that are no number have the value -1. */
static inline int64_t platter_digit_count(platter_cursor *cursor, int64_t value) {
  if (value < 0) platter_fail(cursor, PLATTER_MALFORMED);
  return value < 0 ? 0 : value;
}

static inline int64_t platter_option(platter_cursor *cursor, int index, int64_t plus) {
  if (cursor->options[index] < 0) platter_fail(cursor, PLATTER_NEEDS_OPTION);
  return cursor->options[index] < 0 ? 0 : platter_plus(cursor->options[index], plus);
}

/* The units in all the room but `leaving` bytes. */
static inline int64_t platter_room(platter_cursor *cursor, uint64_t leaving, uint64_t unit) {
  return platter_has(cursor, leaving, 8) ? (int64_t)((cursor->end - cursor->bit - leaving * 8) / (unit ? unit : 8)) : 0;
}

/* The same for writing; -1 where the value decides. */
static inline int64_t platter_stated_room(platter_cursor *cursor, uint64_t leaving, uint64_t unit) {
  return cursor->end_is_stated ? platter_room(cursor, leaving, unit) : -1;
}

/* How many units of padding follow `count` in a room. One that an earlier field counts takes none. */
static inline uint64_t platter_padding(platter_cursor *cursor, uint64_t count, int64_t room, bool may_pad) {
  if (room < 0) return 0;
  if (count > (uint64_t)room || (count < (uint64_t)room && !may_pad)) platter_fail(cursor, PLATTER_MISMATCH);
  return cursor->error == PLATTER_OK ? (uint64_t)room - count : 0;
}

/* Integers. */

static inline uint64_t platter_read(platter_cursor *cursor, unsigned width) {
  if (!platter_has(cursor, 1, width)) return 0;
  cursor->bit += width;
  return platter_get(cursor->in, cursor->bit - width, width);
}

static inline uint64_t platter_peek(const platter_cursor *cursor, unsigned width) {
  platter_cursor ahead = *cursor;
  return platter_read(&ahead, width);
}

static inline void platter_write(platter_cursor *cursor, unsigned width, uint64_t value) {
  if (!platter_has(cursor, 1, width)) return;
  if (platter_set(cursor->out, cursor->bit, width, value) != 0) platter_fail(cursor, PLATTER_OUT_OF_RANGE);
  cursor->bit += width;
}

static inline int64_t platter_read_signed(platter_cursor *cursor, unsigned width) {
  int64_t half = (int64_t)1 << (width - 1);
  return ((int64_t)platter_read(cursor, width) ^ half) - half;
}

static inline void platter_write_signed(platter_cursor *cursor, unsigned width, int64_t value) {
  int64_t half = (int64_t)1 << (width - 1);
  if (value < -half || value >= half)
    platter_fail(cursor, PLATTER_OUT_OF_RANGE);
  else
    platter_write(cursor, width, (uint64_t)((value + half) ^ half));
}

static inline uint64_t platter_read_little(platter_cursor *cursor, unsigned width) {
  uint64_t value = 0;
  for (unsigned done = 0; done < width; done += 8) value |= platter_read(cursor, 8) << done;
  return value;
}

static inline void platter_write_little(platter_cursor *cursor, unsigned width, uint64_t value) {
  if (value >> width != 0) platter_fail(cursor, PLATTER_OUT_OF_RANGE);
  for (unsigned done = 0; done < width; done += 8) platter_write(cursor, 8, value >> done & 0xff);
}

static inline void platter_write_fill(platter_cursor *cursor, unsigned width, uint64_t value, uint64_t count) {
  for (uint64_t index = 0; index < count && cursor->error == PLATTER_OK; index++) platter_write(cursor, width, value);
}

/* Bytes. */

static inline void platter_read_bytes(platter_cursor *cursor, uint8_t *bytes, size_t size) {
  for (size_t index = 0; index < size; index++) bytes[index] = (uint8_t)platter_read(cursor, 8);
}

static inline void platter_write_bytes(platter_cursor *cursor, const uint8_t *bytes, size_t size) {
  if (bytes == NULL && size > 0) platter_fail(cursor, PLATTER_MISMATCH);
  for (size_t index = 0; index < size && cursor->error == PLATTER_OK; index++) platter_write(cursor, 8, bytes[index]);
}

static inline platter_span platter_read_span(platter_cursor *cursor, int64_t size) {
  platter_span span = {NULL, 0};
  if (size == 0 || !platter_has(cursor, (uint64_t)size, 8)) return span;
  span.bytes = cursor->in + cursor->bit / 8;
  span.size = (size_t)size;
  cursor->bit += (uint64_t)size * 8;
  return span;
}

static inline void platter_write_span(platter_cursor *cursor, platter_span span, int64_t room, bool may_pad,
                                      unsigned pad) {
  uint64_t padding = platter_padding(cursor, span.size, room, may_pad);
  platter_write_bytes(cursor, span.bytes, span.size);
  platter_write_fill(cursor, 8, pad, padding);
}

/* Text. `high` has the bits above the eighth of each character, and is NULL for a set that has none. */

static inline unsigned platter_code(const platter_charset *charset, unsigned character) {
  return character < 256 || character >> charset->bits == 0 ? charset->from_host[character] : PLATTER_NO_CODE;
}

static inline void platter_read_chars(platter_cursor *cursor, const platter_charset *charset, unsigned width,
                                      char *chars, uint8_t *high, size_t length) {
  for (size_t index = 0; index < length; index++) {
    unsigned character = charset->to_host[platter_read(cursor, width)];
    chars[index] = (char)(character & 0xff);
    if (high != NULL) high[index] = (uint8_t)(character >> 8);
  }
  chars[length] = '\0';
}

static inline void platter_write_chars(platter_cursor *cursor, const platter_charset *charset, unsigned width,
                                       const char *chars, const uint8_t *high, size_t length) {
  for (size_t index = 0; index < length; index++) {
    unsigned character = (unsigned char)chars[index] | (high == NULL ? 0u : (unsigned)high[index] << 8);
    platter_write(cursor, width, platter_code(charset, character));
  }
}

static inline platter_text platter_read_text(platter_cursor *cursor, const platter_charset *charset, int64_t length) {
  platter_text text = {NULL, 0, cursor->in, cursor->bit, charset};
  if (!platter_has(cursor, (uint64_t)length, charset->bits)) return text;
  text.length = (size_t)length;
  cursor->bit += (uint64_t)length * charset->bits;
  return text;
}

static inline void platter_write_text(platter_cursor *cursor, const platter_charset *charset, const platter_text *text,
                                      int64_t room, bool may_pad, unsigned pad) {
  uint64_t padding = platter_padding(cursor, text->length, room, may_pad);
  for (size_t index = 0; index < text->length && cursor->error == PLATTER_OK; index++)
    platter_write(cursor, charset->bits, platter_code(charset, platter_text_at(text, index)));
  platter_write_fill(cursor, charset->bits, pad, padding);
}

static inline bool platter_is_zero(const uint8_t *bytes, size_t size) {
  while (size > 0 && bytes[size - 1] == 0) size--;
  return size == 0;
}

/* -1 unless the characters are digits, of a number that JSON holds exactly. */
static inline int64_t platter_digits_value(const char *chars, size_t length) {
  int64_t value = length == 0 ? -1 : 0;
  for (size_t index = 0; index < length && value >= 0; index++) {
    value = chars[index] < '0' || chars[index] > '9' ? -1 : value * 10 + (chars[index] - '0');
    if (value >= (int64_t)1 << 53) value = -1;
  }
  return value;
}

static inline void platter_write_digits(platter_cursor *cursor, const platter_charset *charset, unsigned width,
                                        int64_t value, size_t length) {
  for (size_t place = length; place-- > 0;) {
    int64_t lead = value;
    for (size_t dropped = 0; dropped < place && lead > 0; dropped++) lead /= 10;
    if (place == length - 1 && lead > 9) platter_fail(cursor, PLATTER_OUT_OF_RANGE);
    platter_write(cursor, width, platter_code(charset, (unsigned)('0' + lead % 10)));
  }
}

/* Words. */

static inline platter_words platter_read_words(platter_cursor *cursor, uint64_t most) {
  platter_words words = {NULL, 0, cursor->in, cursor->bit};
  words.count = cursor->error == PLATTER_OK ? (size_t)platter_least(most, (cursor->end - cursor->bit) / 36) : 0;
  cursor->bit += (uint64_t)words.count * 36;
  return words;
}

static inline platter_text platter_words_text(const platter_words *words, const platter_charset *charset) {
  platter_text text = {NULL, words->count * (36 / charset->bits), words->stored, words->bit, charset};
  return text;
}

static inline void platter_write_words(platter_cursor *cursor, const platter_words *words) {
  for (size_t index = 0; index < words->count && cursor->error == PLATTER_OK; index++)
    platter_write(cursor, 36, platter_word_at(words, index));
}

/* Records that show themselves by a pointer to their own start. */

typedef struct {
  size_t head;
  size_t trailer;
  size_t longest;
  size_t origin;
} platter_frame;

static inline size_t platter_claimed_size(platter_span data, const platter_frame *frame, size_t at) {
  size_t high = at < data.size ? data.bytes[at] : 0, low = at + 1 < data.size ? data.bytes[at + 1] : 0;
  return (high << 8 | low) + frame->trailer;
}

/* The size of the record at a position if its back pointer confirms it, and otherwise 0. */
static inline size_t platter_sound_size(platter_span data, const platter_frame *frame, size_t at) {
  size_t claimed = platter_claimed_size(data, frame, at);
  if (claimed < frame->head + frame->trailer || claimed > frame->longest + frame->trailer) return 0;
  for (size_t size = claimed; size <= claimed + claimed % 2; size++)
    if (at + size <= data.size && platter_get(data.bytes, (at + size - 2) * 8, 16) == at + frame->origin) return size;
  return 0;
}

/* A back pointer's first word can pass for a length. It gives itself away by the record that follows it. */
static inline bool platter_starts_record(platter_span data, const platter_frame *frame, size_t at) {
  size_t size = platter_sound_size(data, frame, at);
  return size > 0 &&
         (platter_sound_size(data, frame, at + frame->trailer) == 0 || platter_sound_size(data, frame, at + size) > 0);
}

/* Where each of the six parts of a room ends. */
static inline void platter_divide(platter_span whole, int64_t used, const platter_frame *frame, size_t ends[6]) {
  platter_span data = {whole.bytes, (size_t)platter_least((uint64_t)used, whole.size)};
  size_t first = 0, after, last = whole.size;
  while (first < data.size && !platter_starts_record(data, frame, first)) first++;
  after = first = first == data.size ? 0 : first;
  while (platter_sound_size(data, frame, after) == platter_claimed_size(data, frame, after))
    after += platter_claimed_size(data, frame, after);
  while (last > 0 && whole.bytes[last - 1] == 0) last--;
  ends[0] = first >= frame->trailer ? first - frame->trailer : first;
  ends[1] = first;
  ends[2] = ends[3] = after;
  if (after > first && after + frame->head <= data.size &&
      platter_claimed_size(data, frame, after) <= frame->longest + frame->trailer)
    ends[3] += frame->head;
  ends[4] = data.size;
  ends[5] = last;
}

#endif
