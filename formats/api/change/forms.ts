// The form of a file that exists, beside what a user says of it.
import { UsageError } from "../../../codecs/errors.ts";
import { optionFlag } from "../../../codecs/options.ts";
import { keyText, type Key } from "../../access/keys.ts";
import { RECORD_FORMATS } from "../../access/stated-format.ts";
import type { FileEntry, FileForm, Settings } from "../../access/system.ts";

/** Each group has several ways of saying one thing, so a user's word for it displaces all that the file says. */
const BLOCKING: readonly string[] = ["blocking", "blockSize"];
const FORMAT: readonly string[] = ["recordFormat", "rcfm"];
const DATE: readonly string[] = ["created", "undated"];
/** A change of these may leave the old blocks no room. */
const SHAPE: readonly string[] = ["recordLength", "organisation", ...FORMAT];

const isSame = (left: unknown, right: unknown): boolean => String(left).toLowerCase() === String(right).toLowerCase();

/** All that a form says but its keys. */
function traitsOf({ recordLength, blocking, organisation, settings }: FileForm): Settings {
  const all = Object.entries({ ...settings, recordLength, blocking, organisation });
  return Object.fromEntries(all.filter(([, value]) => value !== undefined));
}

/** Whether a form says anything. */
export function isStated(form: FileForm): boolean {
  return form.keys.length + Object.keys(traitsOf(form)).length > 0;
}

/** A file's form, with whatever the user states in its place. `named` are the system's own settings among that. */
export function overridden(own: FileForm, given: FileForm, named: readonly string[]): FileForm {
  const [old, stated] = [traitsOf(own), traitsOf(given)];
  const isNamed = (name: string): boolean => named.includes(name) || name in traitsOf({ ...given, settings: {} });
  const isReshaped = SHAPE.some((name) => isNamed(name) && !isSame(stated[name], old[name]));
  const displaced = [
    ...[BLOCKING, FORMAT, DATE].filter((group) => group.some(isNamed)).flat(),
    ...(isReshaped ? BLOCKING : []),
    ...(FORMAT.some(isNamed) && RECORD_FORMATS.includes(String(old.organisation)) ? ["organisation"] : []),
  ];
  const kept = Object.entries(old).filter(([name]) => !displaced.includes(name));
  const { recordLength, blocking, organisation, ...settings } = { ...Object.fromEntries(kept), ...stated };
  return {
    recordLength: recordLength as number | undefined,
    blocking: blocking as number | undefined,
    organisation: organisation as string | undefined,
    keys: given.keys.length > 0 ? given.keys : own.keys,
    settings,
  };
}

/** A system may allow repeats or changes of its own accord, so a key that does not ask for them still agrees. */
function agrees(given: Key, own: Key | undefined): boolean {
  const { duplicates = false, changeable = false } = given;
  return (
    own !== undefined &&
    keyText({ ...given, duplicates: duplicates || own.duplicates, changeable: changeable || own.changeable }) ===
      keyText(own)
  );
}

/** TOSS stores an E-file as D, and every other system takes S for its usual kind of file. */
function isOtherName(given: unknown, organisation: string): boolean {
  return isSame(given, "e") ? organisation === "D" : isSame(given, "s") && organisation.length > 1;
}

/** Refuses what contradicts a file whose records are changed. Gives warnings for what the file has no say on. */
export function checkAgreement(file: FileEntry, own: FileForm, given: FileForm): string[] {
  const refuse = (fact: string): never => {
    throw new UsageError(`${file.name} has ${fact}; leave the flag out, or make the file anew with --replace`);
  };
  if (!given.keys.every((key, at) => agrees(key, own.keys[at])))
    refuse(own.keys.length === 0 ? "no --key" : own.keys.map((key) => `--key ${keyText(key)}`).join(" "));
  // A labelled file's organisation is its record format.
  const format = RECORD_FORMATS.includes(file.organisation) ? file.organisation : undefined;
  const known: Settings = { recordFormat: format, ...traitsOf(own) };
  const listed: Settings = { organisation: file.organisation, recordLength: file.recordLength };
  return Object.entries(traitsOf(given)).flatMap(([name, value]) => {
    if (name === "organisation" && isOtherName(value, file.organisation)) return [];
    if (known[name] === undefined || DATE.includes(name))
      return isSame(value, listed[name])
        ? []
        : `${optionFlag(name)} is not used, since ${file.name} exists and keeps its form`;
    const isAgreed = isSame(value, known[name]) || isSame(value, listed[name]);
    return isAgreed ? [] : refuse(`${optionFlag(name)} ${known[name]}, not ${value}`);
  });
}
