import { statSync } from "node:fs";
import { join } from "node:path";
import { HostError } from "../../codecs/errors.ts";
import { knowingSystems } from "../../formats/api/open.ts";
import type { Closable } from "../../formats/media/host/closable.ts";
import { explaining } from "../../formats/media/host/faults.ts";
import { openFileSource, openImageFile } from "../../formats/media/host/read.ts";
import type { Medium } from "../../formats/media/medium.ts";
import { openUnwrapped } from "../../formats/media/open.ts";
import type { ByteSource } from "../../formats/media/source.ts";
import { openMember, openWrapped, type Unwrapped } from "../../formats/media/wrappers/unwrap.ts";
import type { Candidate, Setting } from "../../viewer/survey/jobs.ts";

export interface Opened {
  /** The bytes that the path names, which are there even if they make no medium. A folder's are a SIMH image. */
  file(): ByteSource;
  /** The paths in it, if it is an archive. */
  members(): readonly string[] | undefined;
  medium(): Medium;
}

/** The archive of the latest member. The next job is likely to want it too, and expanding it may be slow. */
let kept: { readonly key: string; readonly archive: Unwrapped; readonly file: Closable } | undefined;

function memberOf(archive: Unwrapped, path: string, { medium }: Setting): Unwrapped {
  const member = archive.members?.find((known) => known.path === path);
  if (member === undefined) throw new HostError(`${archive.name} was changed while it was being read; try again`);
  return openMember(archive, member, medium);
}

function archiveAt([path, ...inner]: readonly string[], stamp: string, setting: Setting, files: Closable[]): Unwrapped {
  const key = JSON.stringify([path, inner, stamp]);
  if (kept?.key === key) return kept.archive;
  if (kept !== undefined) files.push(kept.file);
  kept = undefined;
  const file = openFileSource(join(setting.root, path));
  files.push(file);
  const archive = inner.reduce(
    (outer, step) => memberOf(outer, step, setting),
    openWrapped(file, path, setting.medium),
  );
  files.pop();
  kept = { key, archive, file };
  return archive;
}

function openFolder(path: string, whole: string): Opened {
  const tape = openImageFile(whole);
  const findings: Medium["findings"] = () => tape.findings().map((finding) => ({ ...finding, image: path }));
  return { file: () => tape.file, members: () => undefined, medium: () => ({ ...tape, name: path, findings }) };
}

function opened(unwrap: () => Unwrapped, own: ByteSource | undefined, setting: Setting): Opened {
  let known: Unwrapped | undefined;
  const found = (): Unwrapped => (known ??= unwrap());
  const medium = (): Medium => openUnwrapped(found(), knowingSystems(setting.medium));
  return {
    file: () => own ?? (found().tapeFolder === undefined ? found().named : medium().file),
    members: () => found().members?.map(({ path }) => path),
    medium,
  };
}

/** Lends a function that opens the survey's images, and closes them all afterwards. */
export function withImages<Result>(setting: Setting, work: (open: (image: Candidate) => Opened) => Result): Result {
  const files: Closable[] = [];
  function open({ path, stamp, steps }: Candidate): Opened {
    if (steps !== undefined) {
      const archive = (): Unwrapped => archiveAt(steps.slice(0, -1), stamp, setting, files);
      return opened(() => memberOf(archive(), steps[steps.length - 1], setting), undefined, setting);
    }
    const whole = join(setting.root, path);
    if (explaining(`cannot read ${path}`, () => statSync(whole).isDirectory())) return openFolder(path, whole);
    const file = openFileSource(whole);
    files.push(file);
    return opened(() => openWrapped(file, path, setting.medium), file, setting);
  }
  try {
    return work(open);
  } finally {
    for (const file of files) file.close();
  }
}
