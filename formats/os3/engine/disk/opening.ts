import { InputError, PlatterError } from "../../../../codecs/errors.ts";
import { Draft } from "../../../media/draft.ts";
import { MiramFile } from "../../miram/miram-file.ts";
import { checkedFileName, deleteFile, findFile, type DiskFile } from "../../volume/files.ts";
import type { WritablePack } from "../../volume/writable-pack.ts";
import type { DiskAssignment } from "../assignments.ts";
import { halt } from "../outcome.ts";
import type { Access } from "../sharing.ts";
import type { Opening } from "../site.ts";
import { DiskProcessor } from "./disk-processor.ts";
import { checkAgainstLabel, newFormat } from "./label-parameters.ts";

type File = DiskFile<WritablePack>;

function refusalBy(check: () => void): string | undefined {
  try {
    check();
    return undefined;
  } catch (error) {
    if (error instanceof PlatterError) return error.message;
    throw error;
  }
}

function enter({ site, user, rib }: Opening, file: File, access: Access): void {
  if (site.sharing.enter(user, file.parts[0].section, access)) return;
  halt(
    rib.NWAIT === "YES" ? "share conflict" : "waiting",
    `${file.name} is in use, on terms that ${access} cannot join`,
  );
}

/** Makes the file, in place of an old one that nobody else has open. */
function makeAfresh(packs: readonly WritablePack[], name: string, old: File | undefined, opening: Opening): File {
  const format = newFormat(opening);
  const stored = old?.parts[0].section.label.name ?? checkedFileName(name);
  const refusal = refusalBy(() => packs.forEach((pack) => pack.checkWritable()));
  if (refusal !== undefined) halt("write protected", refusal);
  if (old !== undefined) {
    opening.site.packs.open(packs, old, undefined);
    enter(opening, old, "EXC");
    deleteFile(old);
  }
  const isMade = MiramFile.create(packs, stored, format, opening.site.date) !== undefined;
  return (isMade ? findFile(packs, stored) : undefined) ?? halt("no space", "the VTOC has no room for the labels");
}

function openOnPacks(assignment: DiskAssignment, opening: Opening): DiskProcessor {
  const { site, rib, initialise = false } = opening;
  const { ACCESS: access = "EXC" } = rib;
  const { file: name = opening.name, create = false } = assignment;
  const images = [assignment.volumes].flat();
  if (site.sharing.isIdle) site.packs.dismountAll();
  const packs = images.map((image) => site.packs.mount(image));
  const isReader = access === "SRD" || access === "SRDO";
  const protection = images.every((image) => image instanceof Draft) ? undefined : "a volume was not given as a draft";
  const old = findFile(packs, name);
  const isNew = old === undefined || initialise;
  if (old === undefined && (isReader || !(create || initialise))) {
    halt("file not found", `there is no ${name} on ${packs.map(({ serial }) => serial).join(", ")}`);
  }
  if (isNew && isReader) halt("invalid specification", `ACCESS=${access} cannot erase a file`);
  if (isNew && protection !== undefined) halt("write protected", protection);
  const file = isNew ? makeAfresh(packs, name, old, opening) : old;
  enter(opening, file, access);
  const miram = site.packs.open(packs, file, assignment.slots);
  if (!isNew) checkAgainstLabel(miram.format, opening);
  site.provisional.add("the MIRAM description, record control bytes and index blocks");
  return new DiskProcessor(miram, file.parts[0].section, opening, {
    existing: !isNew,
    isReader,
    protection: protection ?? refusalBy(() => miram.checkWritable()),
  });
}

export function openDisk(assignment: DiskAssignment, opening: Opening): DiskProcessor {
  try {
    return openOnPacks(assignment, opening);
  } catch (error) {
    opening.site.sharing.leave(opening.user);
    if (error instanceof InputError) halt("label mismatch", error.message);
    throw error;
  }
}
