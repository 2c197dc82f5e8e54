import { Draft, type Image } from "../../media/draft.ts";
import type { SlotForm } from "../miram/foreign.ts";
import { MiramFile } from "../miram/miram-file.ts";
import type { DiskFile } from "../volume/files.ts";
import type { Section } from "../volume/section.ts";
import { WritablePack } from "../volume/writable-pack.ts";

/** The packs and files in use. All who share one must go through the same object, which keeps its labels. */
export class Packs {
  readonly #packs = new Map<Image, WritablePack>();
  readonly #files = new Map<Section, MiramFile>();

  mount(image: Image): WritablePack {
    const pack = this.#packs.get(image) ?? new WritablePack(image instanceof Draft ? image : new Draft(image));
    this.#packs.set(image, pack);
    return pack;
  }

  open(packs: readonly WritablePack[], file: DiskFile<WritablePack>, slots: SlotForm | undefined): MiramFile {
    const [{ section }] = file.parts;
    const miram = this.#files.get(section) ?? MiramFile.open(packs, file, slots);
    this.#files.set(section, miram);
    return miram;
  }

  /** For when no file is open, since others may then change the drafts. */
  dismountAll(): void {
    this.#packs.clear();
    this.#files.clear();
  }
}
