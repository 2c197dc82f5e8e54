import { append, chainOf, readChain, release, walk, writeChain } from "../volume/chains.ts";
import { END, setLink, type Sectors } from "../volume/sectors.ts";
import type { Common } from "./common.ts";
import { closeFailed, failed, NORMAL } from "./outcome.ts";
import { before, type OpenFile, type Position } from "./position.ts";
import type { Job } from "./task.ts";

/** Of two extensions made at once, the later to close takes the link, and the other is lost. The manual warns of it. */
function linkExtension(disc: Sectors, { label }: OpenFile, extension: NonNullable<Position["extension"]>): void {
  const { anchor } = extension;
  if (readChain(disc, label.data).last !== anchor) {
    const sectors = [...walk(disc, label.data)];
    if (anchor !== END) setLink(disc, anchor, END);
    writeChain(disc, label.data, chainOf(sectors.slice(0, sectors.indexOf(anchor) + 1)));
  }
  append(disc, label.data, extension);
}

/** Gives the file its final records, and returns the sectors that it no longer needs. */
function finishFile(disc: Sectors, file: OpenFile): readonly number[] {
  const { action, label, at } = file;
  if (at.extension !== undefined) linkExtension(disc, file, at.extension);
  if (action !== "WORK") return at.spare;
  const used = [...walk(disc, label.data)];
  writeChain(disc, label.data, chainOf([]));
  return [...at.spare, ...used];
}

/** A disc error before the file is whole gives Y, and leaves it open. One after that gives Z. */
export function closeJob(common: Common, file: OpenFile): Job {
  let unused: readonly number[] | undefined;
  return {
    file,
    run(operation) {
      if (file.state !== "open") return failed(file.state === "closed" ? "B" : "W");
      operation.lockSystem();
      const disc = operation.on(file.drive);
      unused ??= finishFile(disc, file);
      operation.commit();
      file.at = { ...file.at, extension: undefined, spare: unused, locked: undefined };
      if (file.action === "WORK") file.at = { ...file.at, ...before(END, END), mark: undefined };
      release(disc, file.pool.free, unused);
      common.forget(file);
      return NORMAL;
    },
    onDiscError(address) {
      if (unused !== undefined) common.forget(file);
      return closeFailed(unused === undefined ? "Y" : "Z", address);
    },
  };
}
