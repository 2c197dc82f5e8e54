// Records in a dump of memory, as named fields.
import { checkOptionNames } from "../../../codecs/arguments.ts";
import { charsetNamed, iso646 } from "../../../codecs/charsets.ts";
import { DecodeError } from "../../../codecs/errors.ts";
import type { JsonObject } from "../../../codecs/json.ts";
import { checkRange } from "../../../codecs/ranges.ts";
import { plural } from "../../../codecs/wording.ts";
import { packed72 } from "../../../codecs/words36.ts";
import { addressForm } from "../../access/machine.ts";
import type { RecordLayoutDefinition } from "../../records/layout/definition.ts";
import type { RecordLayout } from "../../records/layout/record-layout.ts";
import { isInvalid } from "../../records/layout/row.ts";
import { layoutTemplate } from "../../records/layout/template.ts";
import type { MemoryDump } from "../../records/listings/listing.ts";
import { systemNamed } from "../../registry.ts";
import { dumpArgument, Memory, type Addressing } from "./memory.ts";
import type { DecodedStructures } from "./structures.ts";

export interface RecordsInMemory extends Addressing {
  readonly offset?: number;
  /** How many records lie one after the other; 1 by default. */
  readonly count?: number;
  /** Whose addresses, character set and signs apply. Without it, addresses are hex and text is ISO 646. */
  readonly system?: string;
  /** For fields where the layout names none. */
  readonly charset?: string;
  /** These two label messages. */
  readonly name?: string;
  readonly layoutName?: string;
}

const KEYS: readonly (keyof RecordsInMemory)[] = [
  "offset",
  "count",
  "system",
  "charset",
  "name",
  "layoutName",
  "origin",
  "address",
  "registers",
];

/** Records from a file's bytes or a listing, each with its `$address` and `$offset`. It is `platter decode --layout`. */
export function decodeRecords(
  input: Uint8Array | MemoryDump,
  definition: RecordLayoutDefinition | RecordLayout,
  request: RecordsInMemory = {},
): DecodedStructures {
  const dump = dumpArgument("decodeRecords", input);
  checkOptionNames("decodeRecords", request, KEYS);
  const { name = "the input", count = 1 } = request;
  checkRange("the count of decodeRecords", count, 1, Number.MAX_SAFE_INTEGER);
  const system = request.system === undefined ? undefined : systemNamed(request.system);
  const charset = request.charset === undefined ? (system?.machine?.charset ?? iso646) : charsetNamed(request.charset);
  const layout = layoutTemplate(definition, request.layoutName)
    .fit({ system, charset, recordLength: undefined })
    .with({ arrays: "full" });
  const [packing, form] = layout.isWords
    ? [packed72, addressForm(8, 6)]
    : [undefined, system?.machine?.addresses ?? addressForm(16, 6)];
  const memory = new Memory(dump, name, form, packing, request);
  const [first, length] = [memory.placeOf(request), packing?.wordsIn(layout.recordLength) ?? layout.recordLength];
  const fitting = Math.floor(memory.roomAt(first) / length);
  if (fitting < count)
    throw new DecodeError(
      `${name} has room for ${plural(fitting, "record")} of ${plural(length, packing ? "word" : "byte")} from ${memory.form.format(first)}, not ${count}`,
    );

  function* values(): Generator<JsonObject> {
    for (let at = first; at < first + count * length; at += length)
      yield {
        $address: memory.form.format(at),
        $offset: memory.offsetOf(at),
        ...(layout.decode(memory.read(at, length)) as JsonObject),
      };
  }
  const invalid = new Map<string, string>();
  for (let at = first; at < first + count * length; at += length)
    for (const [leaf, cell] of layout.read(memory.read(at, length)).cells.entries())
      if (isInvalid(cell) && !invalid.has(layout.leaves[leaf].name))
        invalid.set(layout.leaves[leaf].name, form.format(at));
  return {
    values,
    warnings: [...invalid].map(
      ([field, address]) => `"${field}" is not valid for its type in the record at ${address}, so it is shown as hex`,
    ),
    notes:
      request.count === undefined && fitting > 1
        ? [`this is one record; --count ${fitting} gives all that there is room for`]
        : [],
  };
}
