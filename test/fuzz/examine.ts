import { equalBytes } from "../../codecs/index.ts";
import * as platter from "../../formats/index.ts";
import { changesBetween, changeText, isLoss, type Change } from "./changes.ts";
import { contentsOf, FILL, readAll, unlessRefused, volumesOf, warns, type FileContents } from "./contents.ts";
import type { Mutant } from "./mutate.ts";
import { soundKindsOf } from "./sound-kinds/index.ts";
import type { Subject } from "./subjects.ts";
import { touchedIn } from "./touched.ts";
import { writersOf, written } from "./writers.ts";

/** An image as it was before the damage. */
export interface Intact {
  subject: Subject;
  volumes: platter.Volumes;
  files: FileContents[];
}

export interface Verdict {
  /** What was not allowed. */
  fault?: string;
  /** Why a change that passed unsaid could not have been seen. */
  soundKind?: string;
  /** Whether the count, order or lengths of some file's records changed. */
  isChanged?: boolean;
}

export const intactOf = (subject: Subject): Intact => ({
  subject,
  volumes: volumesOf(subject),
  files: contentsOf(subject),
});

const RECUTTING =
  /\.(format-|record-length|blocking-factor|organisation|extents?-|label-chain-|no-format-2|partition-table|status-byte)/;

function lostByRepair(subject: Subject, before: FileContents[], intact: FileContents[]) {
  const draft = new platter.Draft(platter.openImage(subject.bytes, subject.name));
  const { changes = [] } = unlessRefused(() => platter.repair(draft, { acceptLoss: true })) ?? {};
  if (changes.length === 0) return undefined;
  // A wrecked entry whose extent cannot be right may give records by chance. Repair says that it gives them up.
  if (changes.some(({ rule, description }) => rule === "toss.extent-outside" && /with no records/.test(description)))
    before = before.filter(({ name }) => intact.some((file) => file.name === name));
  const bytes = unlessRefused(() => draft.toBytes());
  if (bytes === undefined) return undefined;
  const digestsOf = (files: FileContents[]) =>
    new Set(files.flatMap(({ records = [] }) => records.map(({ digest }) => digest)));
  const kept = digestsOf(unlessRefused(() => contentsOf({ ...subject, bytes })) ?? []);
  // A wrong link can lead into free space, whose fill then reads as records that the file never had.
  const genuine = digestsOf(intact);
  // What a wrong format or extent made of some sectors goes when that is corrected. An index block's status is part of it.
  const isRecut = changes.some(
    ({ rule, description }) => RECUTTING.test(rule) || /set the record size/.test(description),
  );
  const isLost = ({ digest }: { digest: string }) =>
    !kept.has(digest) && (genuine.has(digest) || !(isRecut || digest.startsWith(FILL)));
  return before.find(({ isPart, records }) => !isPart && records?.some(isLost))?.name;
}

/** A writer after which the loss is still there, and nothing shows it. */
function launderer(subject: Subject, losses: Change[], intact: Intact) {
  const victims = losses.map(({ before }) => before.name);
  return writersOf(intact.volumes.system, intact.files, victims).find((writer) => {
    const bytes = written(subject, writer);
    const medium = bytes && unlessRefused(() => platter.openImage(bytes, subject.name));
    if (medium === undefined || warns(platter.validate(medium, subject.options))) return false;
    const after = readAll(platter.openVolumes(medium, subject.options));
    return changesBetween(intact.files, after).some((change) => isLoss(change) && victims.includes(change.before.name));
  });
}

function faultOfReading(
  { options }: Subject,
  medium: platter.Medium,
  findings: platter.Finding[],
  withSalvage: boolean,
) {
  const bytes = medium.file.read(0, medium.file.size);
  platter.identify(medium);
  const astray = findings.find(
    ({ offset, message }) =>
      !Number.isInteger(offset) || offset < 0 || offset > bytes.length || /undefined|NaN|^$/.test(message),
  );
  if (astray !== undefined) return `a finding has no proper place or message: ${JSON.stringify(astray)}`;
  if (withSalvage) unlessRefused(() => readAll(platter.salvageVolumes(medium)));
  return equalBytes(platter.encodeImage([...platter.decodeImage(medium, options)].join("")), bytes)
    ? undefined
    : "the dump does not encode back";
}

export interface Depth {
  /** Leaves out identify, salvage and the dump, which take most of the time. */
  isQuick: boolean;
  withSalvage: boolean;
}

/** Does what the commands do to a mutant, and judges what they made of it. */
export function examine(mutant: Mutant, intact: Intact, { isQuick, withSalvage }: Depth): Verdict {
  const subject = { ...intact.subject, bytes: mutant.bytes };
  const medium = unlessRefused(() => platter.openImage(subject.bytes, subject.name));
  if (medium === undefined) return {};
  const findings = platter.validate(medium, subject.options);
  const fault = isQuick ? undefined : faultOfReading(subject, medium, findings, withSalvage);
  if (fault !== undefined) return { fault };
  const volumes = unlessRefused(() => platter.openVolumes(medium, subject.options));
  if (volumes === undefined)
    return warns(findings) ? { isChanged: true } : { fault: "it cannot be opened, with no finding" };
  const files = readAll(volumes);
  const victim = lostByRepair(subject, files, intact.files);
  if (victim !== undefined) return { fault: `repair dropped a record of ${victim}` };
  const changes = changesBetween(intact.files, files);
  // With no system there are no names, so extract refuses --file.
  if (changes.length === 0 || volumes.system === null) return { isChanged: changes.length > 0 };

  const silent = changes.filter(({ after }) => !(after?.isSaid ?? warns(findings)));
  const touched = silent.length === 0 ? [] : touchedIn(intact.volumes, medium);
  const kinds = silent.map((change) =>
    soundKindsOf(intact.volumes.system).find((kind) =>
      kind.fits({ ...change, subject: intact.subject, mutant, touched }),
    ),
  );
  if (kinds.includes(undefined)) {
    const hit = touched.slice(0, 3).map(({ region, fields }) => [region.name, ...fields.slice(0, 3)].join(" "));
    return { fault: `unsaid: ${changeText(silent[kinds.indexOf(undefined)])}; it hit ${hit.join("; ")}` };
  }
  const losses = changes.filter((change) => isLoss(change) && !silent.includes(change));
  const writer = losses.length === 0 ? undefined : launderer(subject, losses, intact);
  if (writer !== undefined) return { fault: `${writer.name} made it look sound: ${changeText(losses[0])}` };
  return { isChanged: true, soundKind: kinds[0]?.reason };
}
