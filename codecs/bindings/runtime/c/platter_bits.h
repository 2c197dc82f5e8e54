/* Bit access for Platter's generated headers. Bit 0 is the most significant of byte 0. */
/* Nothing here depends on the host's byte order or alignment. platter_get and platter_set check no bounds. */
#ifndef PLATTER_BITS_H
#define PLATTER_BITS_H

#include <stddef.h>
#include <stdint.h>

static inline uint64_t platter_get(const uint8_t *bytes, size_t bit, unsigned width) {
  uint64_t value = 0;
  for (size_t at = bit; at < bit + width; at++) value = value << 1 | (uint64_t)(bytes[at / 8] >> (7 - at % 8) & 1);
  return value;
}

/* Returns 0, or -1 and stores nothing if the value does not fit. */
static inline int platter_set(uint8_t *bytes, size_t bit, unsigned width, uint64_t value) {
  if (value >> width != 0) return -1;
  for (size_t at = bit + width; at-- > bit; value >>= 1) {
    unsigned mask = 0x80u >> at % 8;
    bytes[at / 8] = (uint8_t)(value & 1 ? bytes[at / 8] | mask : bytes[at / 8] & ~mask);
  }
  return 0;
}

static inline int64_t platter_get_signed(const uint8_t *bytes, size_t bit, unsigned width) {
  int64_t half = (int64_t)1 << (width - 1);
  return ((int64_t)platter_get(bytes, bit, width) ^ half) - half;
}

static inline int platter_set_signed(uint8_t *bytes, size_t bit, unsigned width, int64_t value) {
  int64_t half = (int64_t)1 << (width - 1);
  return value < -half || value >= half ? -1 : platter_set(bytes, bit, width, (uint64_t)((value + half) ^ half));
}

static inline uint64_t platter_get_little(const uint8_t *bytes, size_t bit, unsigned width) {
  uint64_t value = 0;
  for (unsigned done = 0; done < width; done += 8) value |= platter_get(bytes, bit + done, 8) << done;
  return value;
}

static inline int platter_set_little(uint8_t *bytes, size_t bit, unsigned width, uint64_t value) {
  if (value >> width != 0) return -1;
  for (unsigned done = 0; done < width; done += 8) platter_set(bytes, bit + done, 8, value >> done & 0xff);
  return 0;
}

/* A count that a stored value gives, once a constant is added; never below zero. */
static inline size_t platter_count(uint64_t stored, int64_t plus) {
  return (int64_t)stored + plus < 0 ? 0 : (size_t)((int64_t)stored + plus);
}

static inline uint64_t platter_least(uint64_t one, uint64_t other) { return one < other ? one : other; }

/* Whether `width` bits at a position lie before `end`. */
static inline int platter_within(uint64_t bit, uint64_t width, uint64_t end) {
  return bit <= end && width <= end - bit;
}

/* How many items of `width` bits lie between a position and `end`, leaving `spare` bits. */
static inline uint64_t platter_left(uint64_t bit, uint64_t width, uint64_t spare, uint64_t end) {
  return platter_within(bit, spare, end) ? (end - bit - spare) / width : 0;
}

#endif
