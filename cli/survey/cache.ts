import { createHash } from "node:crypto";
import { appendFileSync, existsSync } from "node:fs";
import { isObject } from "../../codecs/json.ts";
import { readPlainFile } from "../../formats/media/host/companions.ts";
import { explaining } from "../../formats/media/host/faults.ts";
import { writeFiles } from "../output.ts";

export const CACHE_OPENING = '{"format":"platter-survey-cache",';
const HEADING = `${CACHE_OPENING}"version":2}`;

export function digest(data: string | Uint8Array): string {
  return createHash("sha256").update(data).digest("hex");
}

/** A line that an interrupted run left unfinished gives nothing. */
function entryIn(line: string): [key: string, value: unknown][] {
  try {
    const entry: unknown = JSON.parse(line);
    return isObject(entry) && typeof entry.key === "string" ? [[entry.key, entry.value]] : [];
  } catch {
    return [];
  }
}

const lineOf = ([key, value]: readonly [string, unknown]): string => `${JSON.stringify({ key, value })}\n`;

/** Results of earlier runs, as JSON Lines. Each is added as it comes, so that an interrupted run loses none. */
export class Cache {
  readonly #known: Map<string, unknown>;
  readonly #used = new Set<string>();
  #isOpen = false;

  /** A cache of another version counts as empty. */
  constructor(private readonly path: string) {
    const text = explaining(`cannot read ${path}`, () => readPlainFile(path)?.toString() ?? "");
    const [heading, ...lines] = text.split("\n");
    this.#known = new Map(heading === HEADING ? lines.flatMap(entryIn) : []);
  }

  get<Value>(key: string): Value | undefined {
    this.#used.add(key);
    return this.#known.get(key) as Value | undefined;
  }

  set(key: string, value: unknown): void {
    if (!this.#isOpen || !existsSync(this.path)) this.#rewrite(this.#known);
    this.#isOpen = true;
    this.#known.set(key, value);
    this.#used.add(key);
    explaining(`cannot write ${this.path}`, () => appendFileSync(this.path, lineOf([key, value])));
  }

  /** Drops whatever this run had no use for. */
  compact(): void {
    this.#rewrite([...this.#known].filter(([key]) => this.#used.has(key)));
  }

  #rewrite(entries: Iterable<readonly [string, unknown]>): void {
    const chunks = [`${HEADING}\n`, ...Array.from(entries, lineOf)].map((line) => Buffer.from(line));
    writeFiles([{ path: this.path, chunks }], true);
  }
}
