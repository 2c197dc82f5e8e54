import { sha256 } from "@noble/hashes/sha2";
import type { Medium } from "../../media/medium.ts";
import type { ReadOptions } from "../detect.ts";
import { keepWith, type Keeping, type KeepRequest } from "./keeping.ts";

/** What `extract` gives, with a manifest or as a BagIt bag. It is `platter extract` with `--manifest` or `--bag`. */
export function keep(images: Medium | readonly Medium[], request: KeepRequest, options: ReadOptions = {}): Keeping {
  return keepWith(() => sha256.create(), images, request, options);
}
