import { fromHex, isFilledWith, toHex } from "../../../codecs/bytes.ts";
import { InputError } from "../../../codecs/errors.ts";
import { isObject, jsonText, printable, type Json, type JsonObject } from "../../../codecs/json.ts";
import { suggestion } from "../../../codecs/nearest.ts";
import type { ByteSource } from "../source.ts";

const RAW_FRAME = 1 << 14;
const BATCH = 1 << 18;

/** The kinds of frame that a container takes: the key that marks each, and the other keys that it may have. */
export type FrameKinds = Readonly<Record<string, readonly string[]>>;

const RAW_KINDS: FrameKinds = { hex: [], fill: ["length"] };

/** One frame of a dump. Someone may have edited it, so each value is checked as it is taken. */
export class Frame {
  readonly kind: string;
  readonly #values: Record<string, unknown>;

  constructor(
    given: unknown,
    private readonly position: number,
    kinds: FrameKinds,
  ) {
    this.#values = isObject(given) ? given : this.refuse("must be an object");
    const keys = Object.keys(this.#values);
    this.kind =
      keys.find((key) => Object.hasOwn(kinds, key)) ??
      this.refuse(`needs one of the keys ${Object.keys(kinds).join(", ")}`);
    const allowed = kinds[this.kind];
    const stray = keys.find((key) => key !== this.kind && key !== "note" && this.has(key) && !allowed.includes(key));
    if (stray !== undefined) this.refuse(`has an unknown key "${printable(stray)}"${suggestion(stray, allowed)}`);
  }

  refuse(reason: string): never {
    throw new InputError(`frame ${this.position + 1} of the container: ${reason}`);
  }

  wrong(key: string, allowed: string): never {
    const shown = this.has(key) ? jsonText(this.#values[key]).slice(0, 60) : "missing";
    return this.refuse(`"${key}" is ${shown}; it must be ${allowed}`);
  }

  has(key: string): boolean {
    return this.#values[key] !== undefined;
  }

  value(key: string): unknown {
    return this.#values[key];
  }

  number(key: string, minimum: number, maximum: number, fallback?: number): number {
    const value = this.#values[key] ?? fallback;
    return isWhole(value, minimum, maximum) ? value : this.wrong(key, `a whole number from ${minimum} to ${maximum}`);
  }

  numbers(key: string, minimum: number, maximum: number): number[] {
    const value = this.#values[key];
    if (Array.isArray(value) && value.every((item) => isWhole(item, minimum, maximum))) return value;
    return this.wrong(key, `a list of whole numbers from ${minimum} to ${maximum}`);
  }

  flag(key: string): boolean {
    const value = this.#values[key] ?? false;
    return typeof value === "boolean" ? value : this.wrong(key, "true or false");
  }

  text(key: string): string {
    const value = this.#values[key];
    return typeof value === "string" ? value : this.wrong(key, "text");
  }

  hex(key: string): Uint8Array {
    return fromHex(this.text(key)) ?? this.wrong(key, "hex, two digits a byte");
  }

  /** The bytes of a frame that `rawFrames` made; undefined for any other kind. */
  raw(): Uint8Array | undefined {
    if (this.kind === "hex") return this.hex("hex");
    if (this.kind !== "fill") return undefined;
    return new Uint8Array(this.number("length", 0, RAW_FRAME)).fill(this.number("fill", 0, 255));
  }
}

function isWhole(value: unknown, minimum: number, maximum: number): value is number {
  return typeof value === "number" && Number.isInteger(value) && value >= minimum && value <= maximum;
}

export function* checkedFrames(frames: Iterable<Json>, kinds: FrameKinds): Generator<Frame> {
  const all = { ...kinds, ...RAW_KINDS };
  let position = 0;
  for (const frame of frames) yield new Frame(frame, position++, all);
}

/** Frames that keep a stretch of the file as it is. */
export function* rawFrames(file: ByteSource, start: number, end: number, note?: string): Generator<JsonObject> {
  for (let at = start; at < end; at += RAW_FRAME) {
    const bytes = file.read(at, Math.min(RAW_FRAME, end - at));
    const isFill = bytes.length > 16 && isFilledWith(bytes, bytes[0]);
    const frame = isFill ? { fill: bytes[0], length: bytes.length } : { hex: toHex(bytes) };
    yield at === start && note !== undefined ? { ...frame, note } : frame;
  }
}

/** Joins small pieces, so that a file of short blocks is not written a few bytes at a time. */
export function* batched(pieces: Iterable<Uint8Array>): Generator<Uint8Array> {
  let batch = new Uint8Array(BATCH);
  let used = 0;
  for (const piece of pieces) {
    if (used > 0 && used + piece.length > BATCH) {
      yield batch.subarray(0, used);
      [batch, used] = [new Uint8Array(BATCH), 0];
    }
    if (piece.length > BATCH) yield piece;
    else {
      batch.set(piece, used);
      used += piece.length;
    }
  }
  if (used > 0) yield batch.subarray(0, used);
}
