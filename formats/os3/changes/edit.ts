import { InputError, UsageError } from "../../../codecs/errors.ts";
import { fullMessage } from "../../access/losses.ts";
import type { ChangeReport, EditRequest } from "../../access/system.ts";
import type { Draft } from "../../media/draft.ts";
import { checkMiram } from "../checks/miram.ts";
import { Audit } from "../miram/audit.ts";
import { ownContents, type MiramContents } from "../miram/contents.ts";
import { editMiram } from "../miram/edit.ts";
import { checkWhole, type DiskFile } from "../volume/files.ts";
import { COPY_OUT } from "../volume/remedies.ts";
import { WritablePack } from "../volume/writable-pack.ts";
import { freeSpaceWarnings, keptTrackWarnings } from "./free-space.ts";
import { fileToChange } from "./names.ts";

/** An edit builds the indexes and counts anew, which would hide whatever they show of damage. */
function soundContents(file: DiskFile<WritablePack>): MiramContents<WritablePack> {
  checkWhole(file);
  for (const { pack } of file.parts) pack.checkWritable();
  const contents = ownContents(file);
  if (contents === undefined) {
    throw new UsageError(
      `${file.name} is no MIRAM file with a description that Platter wrote, so it is not changed; ${COPY_OUT}`,
    );
  }
  checkMiram(new Audit(contents));
  const findings = file.parts.flatMap(({ pack }) => pack.findings.list());
  const finding = findings.find(({ severity, file: name }) => severity !== "note" && name === file.name);
  if (finding === undefined && contents.isIntact) return contents;
  const fault = finding === undefined ? "some of its sectors are bad or missing" : fullMessage(finding);
  throw new InputError(
    `${file.name} is damaged, so it is not changed: ${fault}; \`platter repair\` mends what it can, and otherwise ${COPY_OUT}`,
  );
}

export function editFile(drafts: readonly Draft[], request: EditRequest): ChangeReport {
  const packs = drafts.map((draft) => new WritablePack(draft));
  const contents = soundContents(fileToChange(packs, request.name, "change"));
  const kept = keptTrackWarnings(packs);
  const outcome = editMiram(packs, contents, request);
  return { ...outcome, warnings: [...(outcome.warnings ?? []), ...freeSpaceWarnings(packs), ...kept] };
}
