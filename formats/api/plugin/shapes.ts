// The members that a plugin's objects must have. A plugin is plain JavaScript, so no compiler has looked.
import { Charset } from "../../../codecs/charset.ts";
import { isObject } from "../../../codecs/json.ts";
import { Layout } from "../../../codecs/layout.ts";
import { Findings } from "../../media/findings.ts";

/** What is wrong with a value, or undefined. `path` names the value in the answer. */
export type Shape = (value: unknown, path: string) => string | undefined;

function is(wanted: string, test: (value: unknown) => boolean): Shape {
  return (value, path) =>
    test(value) ? undefined : `${path} ${value === undefined ? "is missing; it " : ""}must be ${wanted}`;
}

function matching(wanted: string, pattern: RegExp): Shape {
  return is(wanted, (value) => typeof value === "string" && pattern.test(value));
}

function optional(shape: Shape): Shape {
  return (value, path) => (value === undefined ? undefined : shape(value, path));
}

function firstOf(faults: readonly (string | undefined)[]): string | undefined {
  return faults.find((fault) => fault !== undefined);
}

function listOf(item: Shape): Shape {
  return (value, path) =>
    is("an array", Array.isArray)(value, path) ??
    firstOf(Array.from(value as unknown[], (member, at) => item(member, `${path}[${at}]`)));
}

const anObject = is("an object", isObject);

function having(members: Readonly<Record<string, Shape>>): Shape {
  return (value, path) =>
    isObject(value)
      ? firstOf(Object.entries(members).map(([key, shape]) => shape(value[key], `${path}.${key}`)))
      : anObject(value, path);
}

/** An object of another copy of the library would look right, and its errors would not be known for ours. */
function ours(type: abstract new (...args: never[]) => unknown, wanted: string): Shape {
  return is(`${wanted}, from the same copy of Platter that uses it`, (value) => value instanceof type);
}

const text = is("text", (value) => typeof value === "string");
const number = is("a number", Number.isFinite);
const call = is("a function", (value) => typeof value === "function");
const anyList = is("an array", Array.isArray);
const kind = matching('"disk" or "tape"', /^(disk|tape)$/);
// Names go into file names and completion scripts.
const name = matching('a name in small letters, digits and dashes, such as "acme-dos"', /^[a-z][a-z\d-]*$/);
const dottedName = matching('a name in two parts, such as "acme.label"', /^[a-z][a-z\d-]*(\.[a-z\d-]+)+$/);

const option = having({
  meaning: text,
  choices: optional(listOf(text)),
  minimum: optional(number),
  maximum: optional(number),
  flag: optional(matching('"file", "switch" or "many"', /^(file|switch|many)$/)),
});

const optionName = matching('named in camel case, such as "sectorSize"', /^[a-z][a-zA-Z\d]+$/);

const options = optional((value, path) =>
  isObject(value)
    ? firstOf(
        Object.keys(value).map((key) => optionName(key, `${path}.${key}`) ?? option(value[key], `${path}.${key}`)),
      )
    : anObject(value, path),
);

const layout: Shape = (value, path) =>
  ours(Layout, "made by layout()")(value, path) ??
  having({ name: dottedName, declaration: having({ options }) })(value, path);

const rule = having({
  id: dottedName,
  severity: matching('"error", "warning" or "note"', /^(error|warning|note)$/),
  summary: text,
  source: text,
});

export const systemsShape: Shape = listOf(
  having({
    name,
    title: text,
    layouts: listOf(layout),
    rules: listOf(rule),
    settings: optional(having({ open: options, create: options, import: options, repair: options })),
    devices: optional(listOf(text)),
    probe: call,
    open: call,
    salvage: optional(call),
    create: optional(call),
    importFile: optional(call),
    removeFile: optional(call),
    editFile: optional(call),
    renameFile: optional(call),
    formOf: optional(call),
    repair: optional(call),
    transfer: optional(call),
  }),
);

export const containersShape: Shape = listOf(
  having({
    kind,
    name,
    title: text,
    endings: listOf(matching('a dot and small letters or digits, such as ".dsk"', /^(\.[a-z\d]+)+$/)),
    marksDamage: is("true or false", (value) => typeof value === "boolean"),
    isEvident: call,
    objection: call,
    open: call,
    assemble: call,
    write: call,
  }),
);

export const probeShape: Shape = having({ confidence: number, reason: text });

export const iterableShape: Shape = is("iterable", (value) => Symbol.iterator in Object(value));

export const changeShape: Shape = having({ summary: text, provisional: listOf(text) });

const extents = listOf(having({ offset: number, length: number }));

export const formShape: Shape = having({
  recordLength: optional(number),
  blocking: optional(number),
  organisation: optional(text),
  keys: listOf(having({ items: extents })),
  settings: anObject,
});

export const volumeSetShape: Shape = having({
  volumes: listOf(having({ name: text, description: text })),
  charset: ours(Charset, "a Charset"),
  files: listOf(having({ name: text, organisation: text, recordLength: number })),
  findings: ours(Findings, "a Findings"),
  provisional: is("a Set", (value) => value instanceof Set),
  records: call,
  regions: call,
  check: call,
});

export const runShape: Shape = having({
  number,
  bytes: is("a Uint8Array", (value) => value instanceof Uint8Array),
  count: number,
  length: number,
  stride: number,
});

export const regionShape: Shape = having({
  name: text,
  role: matching('"system", "data", "index", "free" or "unused"', /^(system|data|index|free|unused)$/),
  extents,
});

const source = having({ size: number, read: call });

const medium = having({
  kind,
  name: text,
  description: text,
  file: source,
  payload: source,
  flaws: anyList,
  fileOffset: call,
  findings: call,
  frames: call,
});

const tape = having({ tapeFiles: anyList, blockCount: number, blockOffset: call });

export const mediumShape: Shape = (value, path) =>
  medium(value, path) ?? (isObject(value) && value.kind === "tape" ? tape(value, path) : undefined);
