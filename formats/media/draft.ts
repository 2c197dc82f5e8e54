import { concatBytes } from "../../codecs/bytes.ts";
import { UsageError } from "../../codecs/errors.ts";
import type { Medium, TapeItem } from "./medium.ts";
import { Overlay } from "./overlay.ts";
import { chunksOf, memorySource } from "./source.ts";

/** An image being changed. All changes stay in memory until they are saved whole, so a failure loses nothing. */
export class Draft {
  #original: Medium;
  #payload: Overlay;
  #medium: Medium;
  #isRewritten = false;

  constructor(original: Medium) {
    this.#original = original;
    this.#payload = new Overlay(original.payload);
    this.#medium = { ...original, payload: this.#payload };
  }

  /** The image as it now reads, changes included. */
  get medium(): Medium {
    return this.#medium;
  }

  /** Takes changes that leave every sector or block its size. */
  get payload(): Overlay {
    return this.#payload;
  }

  /** @internal Whether the framing changed too, so that patches alone do not describe the change. */
  get isRewritten(): boolean {
    return this.#isRewritten;
  }

  /** Replaces all of a tape. `medium` and `payload` are new objects afterwards. */
  rewriteTape(items: Iterable<TapeItem>, badBlocks?: ReadonlySet<number>): void {
    const { container, name } = this.#original;
    if (container.kind !== "tape") throw new UsageError(`${name} is not a tape`);
    this.#original = container.open(name, memorySource(concatBytes(container.write(items, badBlocks))), {});
    this.#payload = new Overlay(this.#original.payload);
    this.#medium = { ...this.#original, payload: this.#payload };
    this.#isRewritten = true;
  }

  /** @internal Carries on from the saved file. `payload` stays the same object, so engines may keep it. */
  saved(reopened: Medium): void {
    this.#original = reopened;
    this.#payload.reset(reopened.payload);
    this.#medium = { ...reopened, payload: this.#payload };
    this.#isRewritten = false;
  }

  /** @internal Notes the present state; the result goes back to it. */
  checkpoint(): () => void {
    const state = [this.#original, this.#payload, this.#medium, this.#isRewritten] as const;
    const restorePayload = this.#payload.checkpoint();
    return () => {
      [this.#original, this.#payload, this.#medium, this.#isRewritten] = state;
      restorePayload();
    };
  }

  /** The whole changed image file, in pieces. */
  chunks(): Iterable<Uint8Array> {
    if (this.#payload.patches().length === 0) return chunksOf(this.#original.file);
    return this.#original.container.assemble(this.#original.frames(), this.#payload);
  }

  /** The whole changed image file. */
  toBytes(): Uint8Array {
    return concatBytes(this.chunks());
  }
}

/** Runs a change. If it throws, the drafts are as they were before it. */
export function wholeOrNothing<Result>(drafts: readonly Draft[], change: () => Result): Result {
  const restorers = drafts.map((draft) => draft.checkpoint());
  try {
    return change();
  } catch (error) {
    for (const restore of restorers) restore();
    throw error;
  }
}
