import { indexRules } from "../rules.ts";
import { linkFormOf, linkIn } from "../volume/chain-link.ts";
import { FREE, type FileStore, type RecordFile } from "../volume/record-file.ts";
import { isAddressable } from "./checks/e-file.ts";
import type { Fault } from "./checks/faults.ts";
import { iFileOf } from "./e/definition.ts";
import { surveyEFile, type ESurvey } from "./rebuilding.ts";

/** The sign, if there is one, that an E-file goes on on a volume that was not given. It takes a check of every index. */
export function continuationOf(
  store: FileStore,
  data: RecordFile,
  survey: () => ESurvey = () => surveyEFile(store, data),
): Fault | undefined {
  if (data.organisation !== "D" || !isAddressable(data)) return undefined;
  return survey().faults.among(indexRules.continues);
}

function chainLeaves(file: RecordFile): boolean {
  const { capacity } = file;
  const form = linkFormOf(file);
  if (form === undefined) return false;
  let next = file.lrn;
  for (let steps = 0; steps < capacity && next >= 1 && next <= capacity; steps++) {
    const slot = file.slot(next);
    if (slot[file.stride - 1] !== FREE) break;
    next = linkIn(slot, form);
  }
  return next > capacity;
}

/** The same, but quick where the free chains stay inside their files. It misses a further section that is full. */
export function evidentContinuationOf(store: FileStore, data: RecordFile): Fault | undefined {
  if (data.organisation !== "D") return undefined;
  const isSuspect = [data, iFileOf(store, data)].some((file) => file?.isSound === true && chainLeaves(file));
  return isSuspect ? continuationOf(store, data) : undefined;
}
