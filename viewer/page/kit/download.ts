import { FileNames } from "../../../formats/access/host-names.ts";
import { el } from "./dom.ts";

/** A browser may still be asking where to save, and says nothing when it is done. */
const KEPT_MS = 60_000;

/** Offers bytes as a download. The name is made safe as `platter extract` makes it, and is returned. */
export function download(content: Uint8Array | Iterable<Uint8Array>, name: string, ending: string = ""): string {
  // A blob copies its piece at once, so the maker of the pieces may use one buffer for all.
  const pieces = Array.from(
    content instanceof Uint8Array ? [content] : content,
    (piece) => new Blob([piece as BlobPart]),
  );
  const url = URL.createObjectURL(new Blob(pieces, { type: "application/octet-stream" }));
  const fileName = new FileNames().claim(name, ending);
  el("a", { href: url, download: fileName }).click();
  setTimeout(() => URL.revokeObjectURL(url), KEPT_MS);
  return fileName;
}
