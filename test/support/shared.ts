import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("../../../shared/", import.meta.url));

/** Whether the outside inputs lie beside the checkout. Tests that need them use `describe.skipIf(!hasShared)`. */
export const hasShared = existsSync(`${root}fixtures`) && existsSync(`${root}media`);

export const sharedPath = (path: string) => root + path;
export const sharedBytes = (path: string) => new Uint8Array(readFileSync(sharedPath(path)));

/** The known answers of `fixtures` or `media`; empty where the folder is absent. */
export const expectedIn = (folder: "fixtures" | "media") =>
  hasShared ? JSON.parse(readFileSync(sharedPath(`${folder}/expected.json`), "utf8")) : {};
