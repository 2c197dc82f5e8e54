import { refuseArgument } from "../../../codecs/arguments.ts";
import { concatBytes } from "../../../codecs/bytes.ts";
import { UsageError } from "../../../codecs/errors.ts";
import { checkRange } from "../../../codecs/ranges.ts";
import { has } from "../../media/arguments.ts";
import { aNumber, anything, aString, optionsArgument, someBytes, type Shape } from "../../media/options.ts";
import { pct } from "../layouts/monitor.ts";
import { inSectors } from "../volume/blocking.ts";
import { checkedName, type FileName } from "../volume/structures.ts";
import { MOST_DATA_SECTORS } from "../volume/writer.ts";
import type { DiscFile } from "./disc-file.ts";
import { FirstFit, withWorkAreas } from "./memory.ts";
import type { MountedDisc } from "./mounted-disc.ts";
import { failure, OK, type Result } from "./outcome.ts";

export interface NewProgram {
  readonly name: string;
  /** Its memory: whole words, at most 32K of them. It is copied. */
  readonly memory: Uint8Array;
  /** True by default. */
  readonly swappable?: boolean;
  /** From 0 to 63, which is the default. */
  readonly level?: number;
}

const NEW_PROGRAM: Shape<NewProgram> = { name: aString, memory: someBytes, swappable: anything, level: aNumber };

/** A loaded program, as its PCT describes it. */
export interface Program {
  readonly name: string;
  /** Of its PCT. */
  readonly address: number;
  /** Undefined while it is swapped out. */
  readonly memory: Uint8Array | undefined;
}

export interface LoadedProgram extends Program {
  readonly swappable: boolean;
  readonly level: number;
  readonly words: number;
  memory: Uint8Array | undefined;
  swap: { readonly first: number; readonly count: number } | undefined;
}

const LOWEST_LEVEL = 63;
const MOST_WORDS = 0x8000;
/** The block in which D:SWF formats its ECB. */
const ECB_WORDS = 6;
/** The manual gives the name; the type and the owner, who is the current user, are provisional. */
const SWAP_FILE: FileName = { user: undefined, name: "D:CI", type: "UF" };

/** The programs' control tables, and the work of D:SWF. */
export class Programs {
  readonly loaded: LoadedProgram[] = [];
  readonly #swapSectors = new FirstFit(0, MOST_DATA_SECTORS);

  constructor(
    private readonly disc: MountedDisc,
    private readonly memory: FirstFit,
  ) {}

  load(given: NewProgram): Result<{ program: Program }> {
    const {
      name,
      memory,
      swappable = true,
      level = LOWEST_LEVEL,
    } = optionsArgument("load", given, NEW_PROGRAM, "name", "memory");
    const words = memory.length / 2;
    checkRange("a program's size in words", words, 1, MOST_WORDS);
    checkRange("a level", level, 0, LOWEST_LEVEL);
    const checked = checkedName("program name", name, pct.sizes.name);
    if (this.loaded.some((other) => other.name === checked)) return failure("name-in-use");
    const address = this.memory.take(pct.size);
    if (address === undefined) return failure("no-memory");
    const program = {
      name: checked,
      address,
      memory: Uint8Array.from(memory),
      swappable,
      level,
      words,
      swap: undefined,
    };
    this.loaded.push(program);
    return { ...OK, program };
  }

  own(program: Program): LoadedProgram {
    const found = this.loaded.find((loaded) => loaded === program);
    if (!has(program, "address")) refuseArgument("a program", "one that load gave", program);
    if (found === undefined) throw new UsageError(`this monitor did not load program ${program.name}`);
    return found;
  }

  swapOut(program: LoadedProgram): Result {
    const { swappable, memory } = program;
    if (!swappable || memory === undefined) return failure("wrong-state");
    return withWorkAreas(this.memory, [ECB_WORDS], () => this.#writeOut(program, memory));
  }

  #writeOut(program: LoadedProgram, memory: Uint8Array): Result {
    const opened = this.#swapFile();
    if (!opened.ok) return opened;
    const pieces = inSectors(memory);
    const first = this.#swapSectors.take(pieces.length);
    if (first === undefined) return failure("file-full");
    // The last sector goes first, so that a full disc is met before anything is written.
    for (const [index, piece] of [...pieces.entries()].reverse()) {
      const written = opened.file.writeSector(first + index, piece);
      if (written.ok) continue;
      this.#swapSectors.release(first);
      return written;
    }
    [program.memory, program.swap] = [undefined, { first, count: pieces.length }];
    return OK;
  }

  swapIn(program: LoadedProgram): Result {
    if (program.swap === undefined) return failure("wrong-state");
    const opened = this.#swapFile();
    if (!opened.ok) return opened;
    const { first, count } = program.swap;
    const pieces: Uint8Array[] = [];
    for (let sector = first; sector < first + count; sector++) {
      const read = opened.file.readSector(sector);
      if (!read.ok) return read;
      pieces.push(read.data);
    }
    this.#swapSectors.release(first);
    [program.memory, program.swap] = [concatBytes(pieces).slice(0, 2 * program.words), undefined];
    return OK;
  }

  /** It is catalogued when first needed. */
  #swapFile(): Result<{ file: DiscFile }> {
    const file = this.disc.find(SWAP_FILE);
    if (file !== undefined) return { ...OK, file };
    const created = this.disc.createTemporary(1);
    if (!created.ok) return created;
    const kept = this.disc.catalogue(created.file, SWAP_FILE);
    if (kept.ok) return created;
    this.disc.dropTemporary(created.file);
    return kept;
  }
}
