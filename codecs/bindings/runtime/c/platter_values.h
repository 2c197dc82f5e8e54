/* The errors, and the text, bytes and words that the generated structs are made of. */
#ifndef PLATTER_VALUES_H
#define PLATTER_VALUES_H

#include <stdbool.h>
#include <string.h>

#include "platter_bits.h"

/* What unpack and pack return. */
enum {
  PLATTER_OK = 0,
  PLATTER_TOO_SHORT = -1,
  PLATTER_OUT_OF_RANGE = -2,
  PLATTER_MISMATCH = -3,
  PLATTER_MALFORMED = -4,
  PLATTER_NEEDS_OPTION = -5,
  PLATTER_BAD_OPTION = -6
};

static inline const char *platter_error_text(int error) {
  switch (error) {
    case PLATTER_OK: return "no error";
    case PLATTER_TOO_SHORT: return "the structure runs past the end of its room";
    case PLATTER_OUT_OF_RANGE: return "a value does not fit its field";
    case PLATTER_MISMATCH: return "a count, a variant or a size disagrees with the other fields";
    case PLATTER_MALFORMED: return "the bytes do not hold the structure";
    case PLATTER_NEEDS_OPTION: return "an option is needed";
    case PLATTER_BAD_OPTION: return "an option is out of range";
    default: return "an unknown error";
  }
}

/* Text is given in Latin-1. A code with no such character gets a value that no other has, so nothing is lost. */
typedef struct {
  unsigned bits;
  const uint16_t *to_host;
  /* For 256 values, or one for each code if there are more. PLATTER_NO_CODE marks those that the set lacks. */
  const uint16_t *from_host;
} platter_charset;

#define PLATTER_NO_CODE 0xffff

/* Bytes that lie elsewhere. After unpack they are part of its input. */
typedef struct {
  const uint8_t *bytes;
  size_t size;
} platter_span;

/* Text whose length varies. Set `chars` and `length` for pack; unpack points the rest at its input instead. */
typedef struct {
  const char *chars;
  size_t length;
  const uint8_t *stored;
  uint64_t bit;
  const platter_charset *charset;
} platter_text;

/* 36-bit words, in the same way. */
typedef struct {
  const uint64_t *words;
  size_t count;
  const uint8_t *stored;
  uint64_t bit;
} platter_words;

static inline platter_text platter_text_of(const char *chars) {
  platter_text text = {chars, strlen(chars), NULL, 0, NULL};
  return text;
}

/* 0 past the end. */
static inline unsigned platter_text_at(const platter_text *text, size_t index) {
  if (index >= text->length) return 0;
  if (text->chars != NULL) return (unsigned char)text->chars[index];
  if (text->stored == NULL) return 0;
  return text->charset
      ->to_host[platter_get(text->stored, text->bit + index * text->charset->bits, text->charset->bits)];
}

/* Copies as much as fits, and ends it with a NUL. Returns the whole length, as snprintf does. */
static inline size_t platter_text_copy(const platter_text *text, char *out, size_t size) {
  size_t index = 0;
  for (; index + 1 < size && index < text->length; index++) out[index] = (char)(platter_text_at(text, index) & 0xff);
  if (size > 0) out[index] = '\0';
  return text->length;
}

/* 0 past the end. */
static inline uint64_t platter_word_at(const platter_words *words, size_t index) {
  if (index >= words->count) return 0;
  if (words->words != NULL) return words->words[index];
  return words->stored == NULL ? 0 : platter_get(words->stored, words->bit + index * 36, 36);
}

/* Fills a text member, whose size counts its closing NUL, and pads it with spaces. */
static inline int platter_set_text(char *member, size_t size, const char *chars) {
  size_t length = strlen(chars);
  if (length >= size) return PLATTER_OUT_OF_RANGE;
  memmove(member, chars, length);
  memset(member + length, ' ', size - 1 - length);
  member[size - 1] = '\0';
  return PLATTER_OK;
}

#define PLATTER_SET_TEXT(member, chars) platter_set_text(member, sizeof(member), chars)

/* The length of a text member without the spaces that pad it, for printf's "%.*s". */
static inline int platter_text_length(const char *member, size_t size) {
  size_t length = size - 1;
  while (length > 0 && member[length - 1] == ' ') length--;
  return (int)length;
}

#define PLATTER_TEXT_LENGTH(member) platter_text_length(member, sizeof(member))

#endif
