// What the screens know of the workbench around them.
import type { BuiltIn } from "../../workbench/built-in.ts";
import type { GivenImage, Subject } from "../../workbench/jobs/images.ts";
import type { Remarks } from "../../workbench/jobs/outcome.ts";
import type { Desk } from "./parts/desk.ts";

export interface Bench {
  readonly builtIn: BuiltIn;
  readonly desk: Desk;
  /** Opens other images in place of those that are open. */
  open(images: readonly GivenImage[]): void;
  /** The same for what a job has made, with what there is to say of it. */
  openCopies(files: readonly File[], remarks: Remarks): void;
  /** Reads the open images in another way. Their layouts are kept. */
  reread(subject: Subject): Promise<void>;
  /** Takes what is open for a plain file, and infers its records and their fields. */
  findPlainRecords(): void;
  /** Takes images to the screen that merges. */
  merge(images: readonly GivenImage[]): void;
}

export interface Screen {
  readonly element: HTMLElement;
  /** Called each time that it comes into view. */
  shown?(): void;
  /** Says whether it has taken files that were dropped on it. If not, they are opened. */
  takeDropped?(files: readonly File[]): boolean;
}
