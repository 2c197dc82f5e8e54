// What a block points to, and what that points to in turn.
import { toHex } from "../../../codecs/bytes.ts";
import { charsetNamed } from "../../../codecs/charsets.ts";
import type { LayoutOptions } from "../../../codecs/cursor.ts";
import { DecodeError } from "../../../codecs/errors.ts";
import { readsAsText } from "../../../codecs/fields/bytes.ts";
import type { JsonObject } from "../../../codecs/json.ts";
import type { Layout } from "../../../codecs/layout.ts";
import { toOctal } from "../../../codecs/notations/word-text.ts";
import { packed72 } from "../../../codecs/words36.ts";
import type { Pointer } from "../../access/machine.ts";
import { machineOf, roomFor, type Memory } from "./memory.ts";

interface Block {
  readonly layout: Layout;
  readonly address: number;
  readonly value: JsonObject;
  /** The block that pointed to it. */
  readonly parent?: Block;
}

/** The bytes or words that are shown of an area whose length nothing gives. */
const GLIMPSE = { bytes: 32, words: 4 } as const;

const keyOf = (layout: Layout, address: number): string => `${layout.name} ${address}`;

function leadsTo(block: Block | undefined, key: string): boolean {
  while (block !== undefined && keyOf(block.layout, block.address) !== key) block = block.parent;
  return block !== undefined;
}

class Follower {
  readonly #blocks: Block[];
  readonly #seen: Set<string>;

  constructor(
    private readonly memory: Memory,
    private readonly first: Block,
    private readonly options: LayoutOptions,
  ) {
    this.#blocks = [first];
    this.#seen = new Set([keyOf(first.layout, first.address)]);
  }

  pointersOf({ layout, address, value }: Block): Pointer[] | undefined {
    const { memory, options } = this;
    const read = (at: number, length: number): Uint8Array | undefined =>
      memory.roomAt(at) < length ? undefined : memory.read(at, length);
    return machineOf(layout).pointersOf?.({
      structure: layout.name,
      address,
      value,
      options,
      registers: memory.registers,
      read,
    });
  }

  /** The nearest first. The list is flat, since a chain may be long. */
  all(): JsonObject[] {
    const { form } = this.memory;
    const found: JsonObject[] = [];
    for (const block of this.#blocks) {
      for (const pointer of this.pointersOf(block) ?? []) {
        const { name, address, register } = pointer;
        const target =
          address === undefined
            ? { finding: `it needs --register ${register}=ADDRESS` }
            : { address: form.format(address), ...this.#target(pointer, address, block) };
        found.push({ from: form.format(block.address), pointer: name, ...target });
      }
    }
    return found;
  }

  #target(pointer: Pointer, address: number, parent: Block): JsonObject {
    const { memory } = this;
    if (memory.roomAt(address) === 0) return { finding: `${memory.form.format(address)} ${memory.whyAbsent(address)}` };
    const contents = pointer.structure
      ? this.#structure(pointer.structure, address, parent)
      : this.#area(pointer, address);
    return { offset: memory.offsetOf(address), ...contents };
  }

  #structure(layout: Layout, address: number, parent: Block): JsonObject {
    const [key, where] = [keyOf(layout, address), `the ${layout.name} at ${this.memory.form.format(address)}`];
    if (this.#seen.has(key))
      return leadsTo(parent, key) ? { finding: `it makes a loop, back to ${where}` } : { note: "shown above" };
    const { charset, packing } = this.options;
    try {
      const [value] = this.memory.structures(layout, address, { options: { charset, packing } }, roomFor(layout));
      this.#seen.add(key);
      this.#blocks.push({ layout, address, value, parent });
      return { value };
    } catch (error) {
      if (!(error instanceof DecodeError)) throw error;
      return { finding: `${where} runs out of ${this.memory.name}` };
    }
  }

  #area({ length, value: valueOf }: Pointer, address: number): JsonObject {
    const { memory } = this;
    const wanted = length ?? (memory.packing ? GLIMPSE.words : GLIMPSE.bytes);
    const [bytes, room] = [memory.read(address, wanted), memory.roomAt(address)];
    const contents = this.#contents(bytes);
    if (length === undefined)
      return { ...contents, note: "the block does not give its length, so this is only its start" };
    if (room < length) return { length, ...contents, finding: `only ${room} of its ${length} are in ${memory.name}` };
    const value = valueOf?.(bytes);
    if (value !== undefined) return { length, value };
    return { length, ...contents, ...(valueOf && { finding: "it holds nothing that is allowed there" }) };
  }

  #contents(bytes: Uint8Array): JsonObject {
    if (this.memory.packing !== undefined)
      return {
        words: Array.from({ length: packed72.wordsIn(bytes.length) }, (_, at) => toOctal(packed72.wordAt(bytes, at))),
      };
    const charset =
      this.options.charset === undefined
        ? (machineOf(this.first.layout).charset ?? this.first.layout.charset)
        : charsetNamed(String(this.options.charset));
    return { hex: toHex(bytes), ...(readsAsText(bytes, 0, bytes.length, charset) && { text: charset.decode(bytes) }) };
  }
}

/** Each pointer with what it leads to, or a `finding`. Undefined if the structure has no pointers that we know. */
export function follow(memory: Memory, first: Block, options: LayoutOptions): JsonObject[] | undefined {
  const follower = new Follower(memory, first, options);
  return follower.pointersOf(first) && follower.all();
}
