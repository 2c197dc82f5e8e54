import { statSync } from "node:fs";
import { join } from "node:path";
import type { Closable } from "../../formats/media/host/closable.ts";
import { explaining } from "../../formats/media/host/faults.ts";
import { openFileSource, openImageFile } from "../../formats/media/host/read.ts";
import type { Medium } from "../../formats/media/medium.ts";
import { openImage } from "../../formats/media/open.ts";
import type { ByteSource } from "../../formats/media/source.ts";
import type { Setting } from "./jobs.ts";

/** A file's bytes, which are there even if they make no medium. Those of a folder are its tape as a SIMH image. */
export interface Opened {
  readonly file: ByteSource;
  medium(): Medium;
}

/** Lends a function that opens images by their paths in the survey, and closes them all afterwards. */
export function withImages<Result>(setting: Setting, work: (open: (path: string) => Opened) => Result): Result {
  const files: Closable[] = [];
  function open(path: string): Opened {
    const whole = join(setting.root, path);
    if (explaining(`cannot read ${path}`, () => statSync(whole).isDirectory())) {
      const tape = openImageFile(whole);
      const findings: Medium["findings"] = () => tape.findings().map((finding) => ({ ...finding, image: path }));
      return { file: tape.file, medium: () => ({ ...tape, name: path, findings }) };
    }
    const file = openFileSource(whole);
    files.push(file);
    return { file, medium: () => openImage(file, path, setting.medium) };
  }
  try {
    return work(open);
  } finally {
    for (const file of files) file.close();
  }
}
