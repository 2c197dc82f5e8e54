/* Builds an OS/3 RIB and a CDIB, and walks a TOSS E index block that is given on standard input. */
#include <stdio.h>

#include "os3_cdib.h"
#include "os3_rib.h"
#include "toss_e_index_block.h"

static void print_hex(const uint8_t *bytes, size_t size) {
  for (size_t at = 0; at < size; at++) printf("%02x", bytes[at]);
}

/* RIB BFSZ=256,MODE=RAN */
static int build_rib(uint8_t *memory, size_t size, size_t *used) {
  const os3_rib_entries_item entries[] = {
      {OS3_RIB_ENTRIES_BFSZ, 256, {NULL, 0}},
      {OS3_RIB_ENTRIES_MODE, OS3_RIB_ENTRIES_MODE_IS_RAN, {NULL, 0}},
  };
  os3_rib rib;
  os3_rib_init(&rib);
  rib.entries.items = entries;
  rib.entries.count = sizeof entries / sizeof *entries;
  return os3_rib_pack(&rib, memory, size, NULL, used);
}

static int build_cdib(uint8_t *memory, size_t size, size_t *used) {
  os3_cdib cdib;
  os3_cdib_init(&cdib);
  cdib.function = OS3_CDIB_FUNCTION_IS_OPEN;
  int error = PLATTER_SET_TEXT(cdib.filename, "PAYROLL");
  return error != PLATTER_OK ? error : os3_cdib_pack(&cdib, memory, size, NULL, used);
}

static int walk_index(const uint8_t *bytes, size_t size, long key_length) {
  const toss_e_index_block_options options = {NULL, key_length};
  toss_e_index_block block;
  int error = toss_e_index_block_unpack(&block, bytes, size, &options, NULL);
  if (error != PLATTER_OK) return error;
  if (block.body.is_raw) return PLATTER_MALFORMED;

  toss_e_index_block_body_entries_list rest = block.body.fields.entries;
  toss_e_index_block_body_entries_item entry;
  while (toss_e_index_block_body_entries_next(&rest, &entry)) {
    print_hex(entry.key.bytes, entry.key.size);
    printf(" -> %lu\n", (unsigned long)entry.pointer);
  }
  return PLATTER_OK;
}

static int show(const char *name, int (*build)(uint8_t *, size_t, size_t *)) {
  uint8_t memory[256];
  size_t used = 0;
  int error = build(memory, sizeof memory, &used);
  printf("%s ", name);
  print_hex(memory, used);
  printf("\n");
  return error;
}

int main(void) {
  uint8_t sector[256];
  int error = show("RIB", build_rib);
  if (error == PLATTER_OK) error = show("CDIB", build_cdib);
  if (error == PLATTER_OK) error = walk_index(sector, fread(sector, 1, sizeof sector, stdin), 3);
  if (error != PLATTER_OK) fprintf(stderr, "%s\n", platter_error_text(error));
  return error != PLATTER_OK;
}
