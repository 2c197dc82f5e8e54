import { UsageError } from "../../../codecs/errors.ts";
import { checkRange } from "../../../codecs/ranges.ts";
import { keyInBlock } from "../layouts/monitor.ts";
import type { FirstFit, TableImage } from "./memory.ts";
import { failure, OK, type Result } from "./outcome.ts";
import type { Program } from "./programs.ts";

export interface KeyInRequest {
  /** The two special characters that prompt the operator, and that the answer names. */
  readonly characters: string;
  /** The most characters wanted; 72 by default. */
  readonly length?: number;
  /** An address in the program, for the block to record. */
  readonly scheduledLabel?: number;
  /** Called with the operator's message, once the request has left the chain. */
  onMessage?(message: string): void;
}

interface Block extends KeyInRequest {
  readonly address: number;
  readonly program: Program;
  readonly length: number;
}

const LINE_LENGTH = 72;

/** The chain of requests for unsolicited key-ins that starts at CVTKEY, oldest first. */
export class KeyIns {
  readonly #chain: Block[] = [];

  constructor(private readonly memory: FirstFit) {}

  get head(): number {
    return this.#chain[0]?.address ?? 0;
  }

  /** The addresses of a program's open event words. Their number is its event count. */
  eventsOf(program: Program): number[] {
    return this.#chain
      .filter((block) => block.program === program)
      .map(({ address }) => address + keyInBlock.offsets.parameters);
  }

  add(program: Program, request: KeyInRequest): Result {
    const { characters, length = LINE_LENGTH, scheduledLabel = 0 } = request;
    if (!/^[ -~]{2}$/.test(characters))
      throw new UsageError(`a key-in has two special characters, not "${characters}"`);
    checkRange("a key-in's length", length, 1, 0xffff);
    checkRange("a scheduled label", scheduledLabel, 0, 0xffff);
    // The characters alone tell whom the operator answers.
    if (this.#chain.some((block) => block.characters === characters)) return failure("name-in-use");
    const address = this.memory.take(keyInBlock.size);
    if (address === undefined) return failure("no-memory");
    this.#chain.push({ ...request, length, address, program });
    return OK;
  }

  cancel(program: Program, characters: string): Result {
    const block = this.#unchain((open) => open.program === program && open.characters === characters);
    return block === undefined ? failure("no-such-request") : OK;
  }

  answer(characters: string, typed: string): Result<{ program: Program; message: string }> {
    const block = this.#unchain((open) => open.characters === characters);
    if (block === undefined) return failure("no-such-request");
    const message = typed.slice(0, block.length);
    block.onMessage?.(message);
    return { ...OK, program: block.program, message };
  }

  tables(): TableImage[] {
    return this.#chain.map(({ address, program, scheduledLabel, length, characters }, index) => {
      const next = this.#chain[index + 1]?.address;
      const bytes = keyInBlock.encode({
        next,
        pct: program.address,
        scheduledLabel,
        parameters: { length, characters },
      });
      return { structure: keyInBlock.name, address, bytes };
    });
  }

  #unchain(isWanted: (block: Block) => boolean): Block | undefined {
    const index = this.#chain.findIndex(isWanted);
    if (index < 0) return undefined;
    this.memory.release(this.#chain[index].address);
    return this.#chain.splice(index, 1)[0];
  }
}
