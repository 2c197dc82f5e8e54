import { concatBytes } from "../../codecs/bytes.ts";
import { UsageError } from "../../codecs/errors.ts";
import { mediumArgument } from "./arguments.ts";
import { TAPE_MARK, type Medium, type TapeItem } from "./medium.ts";
import { anIterable, objectWith, someBytes } from "./options.ts";
import { Overlay, type Patch } from "./overlay.ts";
import { chunksOf } from "./source.ts";
import { Spool, type Scratch } from "./spool.ts";
import { spooledTape } from "./spooled-tape.ts";

interface State {
  readonly medium: Medium;
  readonly payload: Overlay;
  /** What the overlay lies on: the file as it was opened, a new tape's file, or a changed copy of the payload alone. */
  readonly base: "opened" | "new tape" | "copy";
}

function stateOf(original: Medium, payload: Overlay, base: State["base"]): State {
  return { medium: { ...original, payload }, payload, base };
}

/** An array is checked at once. Any other iterable may be read only once, or reuse its buffer. */
function tapeItems(what: string, items: Iterable<TapeItem>): Iterable<TapeItem> {
  if (!Array.isArray(items)) return anIterable(what, items);
  return items.map((item) => (item === TAPE_MARK ? item : someBytes(`each of ${what}`, item)));
}

/** An image being changed. All changes are kept aside until they are saved whole, so a failure loses nothing. */
export class Draft {
  /** @internal Takes a change that is too large for memory. */
  scratch: Scratch | undefined;
  readonly #opened: Medium;
  #state: State | (() => State);

  constructor(original: Medium) {
    this.#opened = mediumArgument("the image of new Draft", original);
    this.#state = stateOf(original, new Overlay(original.payload), "opened");
  }

  /** The image as it now reads, changes included. */
  get medium(): Medium {
    return this.#settled().medium;
  }

  /** Takes changes that leave every sector or block its size. */
  get payload(): Overlay {
    return this.#settled().payload;
  }

  /** @internal Whether the payload's patches alone do not describe the change. */
  get isRewritten(): boolean {
    return this.#settled().base !== "opened";
  }

  /** @internal Any number of writes. Past what `scratch` lets memory hold, a tape's go into a copy of its payload. */
  writeAll(patches: Iterable<Patch>): void {
    const [state, { scratch, payload }] = [this.#settled(), this];
    // A copy that an earlier call made is not written again, since a checkpoint may go back to it.
    let copy: Spool | undefined;
    for (const { offset, bytes } of patches) {
      payload.write(offset, bytes);
      if (state.medium.kind !== "tape" || scratch === undefined || payload.heldSize <= scratch.held) continue;
      if (copy === undefined) copy = Spool.of(chunksOf(payload), scratch);
      else for (const page of payload.patches()) copy.write(page.offset, page.bytes);
      payload.reset(copy);
      this.#state = { ...state, base: "copy" };
    }
  }

  /** Replaces all of a tape. `medium` and `payload` are new objects afterwards. */
  rewriteTape(items: Iterable<TapeItem>, badBlocks?: ReadonlySet<number>): void {
    if (badBlocks) objectWith("a Set", "has")("the bad blocks of rewriteTape", badBlocks);
    this.rewriteTapeLater(tapeItems("the items of rewriteTape", items), badBlocks);
    this.#settled();
  }

  /** @internal For a log that grows at every commit: `items` is read only when the draft next is. */
  rewriteTapeLater(items: Iterable<TapeItem>, badBlocks?: ReadonlySet<number>): void {
    const { container, name } = this.#opened;
    if (container.kind !== "tape") throw new UsageError(`${name} is not a tape`);
    this.#state = () => {
      const tape = spooledTape(container, name, container.write(items, badBlocks), this.scratch);
      return stateOf(tape, new Overlay(tape.payload), "new tape");
    };
  }

  /** @internal Carries on from the saved file. `payload` stays the same object, so engines may keep it. */
  saved(reopened: Medium): void {
    const { payload } = this;
    payload.reset(reopened.payload);
    this.#state = stateOf(reopened, payload, "opened");
  }

  /** @internal Notes the present state; the result goes back to it. */
  checkpoint(): () => void {
    const state = this.#settled();
    const restorePayload = state.payload.checkpoint();
    return () => {
      this.#state = state;
      restorePayload();
    };
  }

  /** The whole changed image file, in pieces. */
  chunks(): Iterable<Uint8Array> {
    const { medium, payload, base } = this.#settled();
    return payload.isChanged || base === "copy"
      ? medium.container.assemble(medium.frames(), payload)
      : chunksOf(medium.file);
  }

  /** The whole changed image file. */
  toBytes(): Uint8Array {
    return concatBytes(this.chunks());
  }

  #settled(): State {
    if (typeof this.#state === "function") this.#state = this.#state();
    return this.#state;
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

/** A draft can be changed; a plain medium is only read. */
export type Image = Draft | Medium;

export function mediumOf(image: Image): Medium {
  return image instanceof Draft ? image.medium : image;
}
