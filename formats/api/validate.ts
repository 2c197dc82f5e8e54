import { PlatterError } from "../../codecs/errors.ts";
import { damageRules } from "../access/damage.ts";
import { ambiguousName } from "../access/file-names.ts";
import { imageList, mediumArgument } from "../media/arguments.ts";
import { isBare } from "../media/containers/flat.ts";
import { containerRules } from "../media/containers/index.ts";
import { Findings, type Finding, type Rule } from "../media/findings.ts";
import type { Medium } from "../media/medium.ts";
import { wrapperRules } from "../media/wrappers/wrapper.ts";
import { systems } from "../registry.ts";
import { readOptions, type ReadOptions } from "./detect.ts";
import { plainFileAdvice } from "./identify.ts";
import { ambiguousSystem, openAnyhow, openVolumes, type Volumes } from "./volumes.ts";

const source = "Detection";

export const imageRules = {
  unreadable: {
    id: "image.unreadable",
    severity: "error",
    summary: "The image or its volume cannot be opened",
    source,
  },
  unknown: {
    id: "image.unknown",
    severity: "error",
    summary: "Neither a container nor a system is recognised",
    source,
  },
  noSystem: { id: "image.no-system", severity: "note", summary: "The container holds no known system", source },
} as const satisfies Record<string, Rule>;

/** Every rule of every layer. */
export function allRules(): Rule[] {
  const general = [
    ...Object.values(imageRules),
    ambiguousName,
    ambiguousSystem,
    ...Object.values(damageRules),
    ...Object.values(wrapperRules),
    ...containerRules,
  ];
  return [...new Set([...general, ...systems.flatMap((system) => system.rules)])];
}

/** Volumes of one system form a set, unless they repeat a name: then they are copies, and are checked apart. */
function intoSets(singles: readonly Volumes[]): Volumes[][] {
  const sets: Volumes[][] = [];
  for (const single of singles) {
    const { name } = single.summaries[0];
    const fits = (other: Volumes): boolean =>
      other.system === single.system &&
      other.media[0].kind === single.media[0].kind &&
      other.summaries[0].name !== name;
    const set = single.system === null ? undefined : sets.find((members) => members.every(fits));
    if (set === undefined) sets.push([single]);
    else set.push(single);
  }
  return sets;
}

function openForChecking(medium: Medium, options: ReadOptions, findings: Findings): Volumes {
  let refusal: string | undefined;
  const volumes = openAnyhow(medium, options, (reason) => (refusal = reason));
  if (refusal !== undefined) findings.addInFile(imageRules.unreadable, medium.name, 0, refusal);
  else if (volumes.system === null && isBare(medium)) {
    findings.addInFile(
      imageRules.unknown,
      medium.name,
      0,
      `no known container or volume label starts here; ${plainFileAdvice(medium, options) ?? "`platter identify` says what each missed"}`,
    );
  } else if (volumes.system === null) {
    findings.addInFile(
      imageRules.noSystem,
      medium.name,
      0,
      `this ${medium.container.title} holds no known system, so only the container was checked`,
    );
  }
  return volumes;
}

function checkSet(members: readonly Volumes[], options: ReadOptions): Finding[] {
  if (members.length === 1) return members[0].check();
  try {
    return openVolumes(
      members.flatMap(({ media }) => media),
      options,
    ).check();
  } catch (error) {
    if (!(error instanceof PlatterError)) throw error;
    // Each opened alone, so they are sound enough but do not belong together.
    return members.flatMap((member) => member.check());
  }
}

/** Checks every layer of some images, related or not, and reports every finding. */
export function validate(images: Medium | readonly Medium[], options: ReadOptions = {}): Finding[] {
  const media = imageList("validate", images, mediumArgument);
  options = readOptions("validate", options);
  const findings = new Findings();
  const singles = media.map((medium) => openForChecking(medium, options, findings));
  return [...findings.list(), ...intoSets(singles).flatMap((members) => checkSet(members, options))];
}
