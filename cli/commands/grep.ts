import { jsonText, printable } from "../../codecs/json.ts";
import { firstFew, plural } from "../../codecs/wording.ts";
import { wantsOtherVolume } from "../../formats/access/losses.ts";
import type { ReadOptions } from "../../formats/api/detect.ts";
import type { Volumes } from "../../formats/api/volumes.ts";
import { command, type ExitCode } from "../command.ts";
import { excerpt } from "../excerpt.ts";
import { sayIdleFormat, sayOtherSystemsFlags, sayUnneededSettings, type OpenedFiles } from "../idle-flags.ts";
import { imageFlags, mediumOptions, recordFormatFlags, recordOptions } from "../images.ts";
import { findingLine, sayRefusal } from "../messages.ts";
import { grepPaths, type ImageMatch, type Omission } from "../survey/grep-paths.ts";
import type { Terminal } from "../terminal.ts";

const MOST_NAMED = 3;

function matchLine({ image, file, record, text, at, doubt }: ImageMatch): string {
  return printable(
    `${image}:${file}:${record}:${excerpt(text, at)}${doubt === undefined ? "" : `  (doubtful: ${doubt})`}`,
  );
}

function sayOmissions(omissions: readonly Omission[], terminal: Terminal): void {
  const members = new Set<string>();
  for (const omission of omissions) {
    if (omission.kind === "damage" && omission.finding.severity !== "error" && wantsOtherVolume(omission.finding))
      members.add(omission.finding.image);
    else if (omission.kind === "damage") terminal.say(findingLine({ ...omission.finding, severity: "warning" }));
    else if (omission.kind === "warning") terminal.say(`warning: ${omission.image}: ${omission.message}`);
    else if (omission.kind === "unreadable" && omission.isNamed) sayRefusal(omission.message, terminal);
    else if (omission.kind === "unreadable")
      terminal.say(`warning: ${omission.image} was not searched: ${omission.message}`);
  }
  for (const image of members) terminal.say(`note: ${image} is one volume of a set, and each is searched by itself`);
  const others = omissions.flatMap((omission) => (omission.kind === "no image" ? omission.image : []));
  if (others.length > 0)
    terminal.say(
      `note: skipped ${plural(others.length, "file")} of no known container or system (${firstFew(others, MOST_NAMED)}); name one to search it`,
    );
}

/** All that is kept of an image, since a folder may hold thousands. */
type Opened = OpenedFiles & { readonly isTape: boolean };

function sayIdleFlags(
  flags: { readonly salvage: boolean },
  opened: readonly Opened[],
  options: ReadOptions,
  terminal: Terminal,
): void {
  const atWork = opened.map(({ system }) => system);
  sayOtherSystemsFlags(flags, atWork, terminal);
  sayUnneededSettings(
    flags,
    atWork,
    opened.every(({ isTape }) => isTape),
    terminal,
  );
  if (!flags.salvage) sayIdleFormat(opened, options, terminal);
}

export default command({
  operands: "TEXT PATH...",
  flags: {
    ignoreCase: { type: "boolean", alias: "i", describe: "Match in any letter case" },
    deleted: { type: "boolean", describe: "Search only the discarded records" },
    salvage: { type: "boolean", describe: "Search what extract --salvage finds" },
    json: { type: "boolean", describe: "Print a line of JSON for each match" },
    ...recordFormatFlags,
    ...imageFlags,
  },
  examples: [
    [
      "grep -i baker samples/bank.img samples/ibm-labels.aws",
      "Image, file, record and text of each match; exits with 1 if there is none",
    ],
  ],
  run([text, ...paths], flags, terminal): ExitCode {
    const { ignoreCase, deleted, salvage } = flags;
    const options = recordOptions(flags, terminal);
    const omissions: Omission[] = [];
    const onOmission = (omission: Omission): void => void omissions.push(omission);
    const opened: Opened[] = [];
    const onOpened = ({ system, files, media }: Volumes): void =>
      void opened.push({ system, files, isTape: media[0].kind === "tape" });
    let isFound = false;
    for (const match of grepPaths(
      paths,
      { text, ignoreCase, deleted, salvage, medium: mediumOptions(flags), onOmission, onOpened },
      options,
    )) {
      isFound = true;
      terminal.write(`${flags.json ? jsonText(match) : matchLine(match)}\n`);
      if (terminal.isClosed) break;
    }
    sayOmissions(omissions, terminal);
    if (opened.length > 0 && !terminal.isClosed) sayIdleFlags(flags, opened, options, terminal);
    if (omissions.some((omission) => omission.kind === "unreadable" && omission.isNamed)) return 2;
    return isFound ? 0 : 1;
  },
});
