// What plain JavaScript may pass: each slip either works or gets a UsageError that names it.
/* eslint-disable @typescript-eslint/no-explicit-any -- these calls are the ones that the compiler would refuse */
import { copyFileSync, mkdirSync, readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, it } from "vitest";
import { Unsound } from "../../codecs/errors.ts";
import { scratch } from "../support/files.ts";

const manifest = JSON.parse(readFileSync("package.json", "utf8"));
const entries: Record<string, any> = {};
for (const [path, { default: built }] of Object.entries<{ default?: string }>(manifest.exports)) {
  if (built === undefined) continue;
  entries[path.slice(2) || "platter"] = await import(built.replace("./dist", "../..").replace(/\.js$/, ".ts"));
}
const { platter, media, host, viewer, survey, toss, os3, dmf, p800, gcos8 } = entries;
const { Draft, openImage, orThrow, PlatterError, UsageError } = platter;

const bytes = (name = "bank.img") => new Uint8Array(readFileSync(`samples/${name}`));
const medium = (name = "bank.img") => openImage(bytes(name), name);
const draft = (name?: string) => new Draft(medium(name));
const zeroes = () => new Draft(openImage(new Uint8Array(4608), "zeroes", { container: "flat" }));
const layout = JSON.parse(readFileSync("samples/accounts.layout.json", "utf8"));
const key = { items: [{ offset: 0, length: 6 }], duplicates: false };
const read = { system: "toss", charset: "iso646" };

const task = () => new toss.Engine(draft()).task();
const dataSet = (name = "POSTINGS") => orThrow(task().open(name, "INOUT")).file;
const job = () => new os3.Engine().job({ PARTS: { device: "disk", volumes: draft("os3-pack.img") } });
const monitor = () => new p800.Monitor(new Draft(openImage(p800Disc)));
const gdmProcess = () => new gcos8.GlobalDataManagement().process();
const p800Disc = platter.imageBytes(p800.transfer(medium("p800-user.tap")).image);
const dmfName = platter.openVolumes(medium("dmf.img")).files[0].name;

function os3File() {
  const file = job().file("PARTS");
  orThrow(file.open({ TYPEFLE: "INOUT", MODE: "RAN", PROC: "KEY" }));
  return file;
}

function partition() {
  const machine = new dmf.LiocsC();
  machine.mount(0, draft("dmf.img"));
  return machine.load(1);
}

function withTemporary() {
  const own = monitor();
  orThrow(own.assign(1, { kind: "temporary" }));
  return own;
}

function withProgram(method: string, ...rest: unknown[]): Call {
  const own = monitor();
  return [own, method, orThrow(own.load({ name: "P", memory: new Uint8Array(2) })).program, ...rest];
}

function bufferedFile() {
  const process = gdmProcess();
  process.allocate({ fileCode: "A", image: zeroes() });
  return orThrow(process.open({ fileCode: "A", intervalSize: 64, buffers: 1 })).file;
}

/** An object, the name of one of its functions or classes, and the arguments. */
type Call = [owner: any, name: string, ...args: any[]];
type At = (...names: string[]) => string;

function start([owner, name, ...args]: Call) {
  return /^[A-Z]/.test(name) ? new owner[name](...args) : owner[name](...args);
}

/** Makes a call and uses its result, since some faults show only then. */
async function carryOut(call: Call) {
  const result = await start(call);
  if (call[1] === "extract") for (const file of result.files) file.bytes();
  else if (call[1] === "convertImage") result.bytes();
  else if (/ImageFile|FileSource/.test(call[1])) result.close();
  else if (result?.[Symbol.iterator] && !ArrayBuffer.isView(result)) void result[Symbol.iterator]().next();
  return result;
}

/** Right calls, with their options filled in. The sweep spoils one value at a time. */
// prettier-ignore
const CALLS: ((at: At) => Call)[] = [
  () => [platter, "openImage", bytes(), "bank", { container: "flat", unwrap: true, geometry: { cylinders: 77, heads: 1, sectors: 26, sectorSize: 128 } }],
  () => [platter, "identify", medium(), read],
  () => [platter, "validate", [medium()], { ...read, interlace: 1 }],
  () => [platter, "openVolumes", medium("stock.gcos"), { system: "record-file", recordFormat: "F", recordLength: 10 }],
  () => [platter, "salvageVolumes", medium("dmf.img"), {}],
  () => [platter, "repair", draft(), { acceptLoss: false }],
  () => [platter, "transfer", medium("stock.gcos"), {}],
  () => [platter, "convertImage", medium(), "flat", read],
  () => [platter, "decodeImage", medium("stock.gcos"), {}, { spans: false, onProgress() {} }],
  () => [platter, "encodeImage", [...platter.decodeImage(medium("stock.gcos"))].join(""), { onWarning() {} }],
  () => [platter, "createVolume", { system: "toss", device: "MEMORY", name: "NEW" }, { sectors: 64 }],
  () => [platter, "imageBytes", toss.createVolume({ device: "MEMORY", name: "NEW" }), "flat"],
  () => [platter, "importFile", draft(), { name: "NEW", records: ["ABCDEF"], recordLength: 8, blocking: 1, organisation: "S", keys: [key], numbers: [1] }, {}],
  () => [platter, "importRecords", draft(), { name: "NEW", from: "ABCDEF\n", fromName: "in", format: "text", encoding: "utf-8", delimiter: ",", keys: ["0:2"] }, {}],
  () => [platter, "removeFile", draft(), "NOTES", {}],
  () => [platter, "extract", medium(), { file: "ACCOUNTS", layout: { ...layout }, format: "csv", where: ["kind=S"], decimal: "point", index: 1, onWarning() {} }, {}],
  () => [platter, "extract", medium("gcos8.tap"), { tapeFile: 1 }],
  () => [platter, "readListing", "00 01", "listing", { order: "big" }],
  () => [platter, "decodeRecords", Uint8Array.of(1), { fields: [{ name: "a", offset: 0, length: 1, type: "uint" }] }, { count: 1 }],
  () => [platter, "parseHexListing", "00 01", "listing", { order: "big" }],
  () => [platter, "recordLayout", layout, { charset: "iso646", sign: "minus", recordLength: 80 }],
  () => [platter.recordLayout(layout), "decode", new Uint8Array(80)],
  () => [platter.recordLayout(layout), "rows", [{ bytes: new Uint8Array(80) }]],
  () => [platter.recordLayout({ fields: [{ name: "a", offset: 0, length: 1, type: "uint" }] }), "encode", { a: 1 }],
  () => [platter.openVolumes(medium()), "file", "NOTES", { deleted: false }],
  () => [platter.openVolumes(medium()), "records", "ACCOUNTS", { fromKey: "1", toKey: "2", key: "0:6" }],
  () => [platter.openVolumes(medium()), "account", "NOTES"],
  () => [draft("gcos8.tap"), "rewriteTape", [new Uint8Array(20), media.TAPE_MARK], new Set()],
  () => [media, "readBlock", medium("gcos8.tap"), 0],
  () => [media, "blocksOf", medium("gcos8.tap"), medium("gcos8.tap").tapeFiles[0]],
  () => [media, "tapeFromFolder", "folder", [{ name: "TAPEMARK.001", bytes: new Uint8Array(410) }]],
  (at) => [host, "openImageFile", at("bank.img"), { container: "flat" }],
  (at) => [host, "editImageFiles", [at("bank.img")], { onWarning() {} }],
  (at) => [host, "writeNewFiles", [{ path: at("new"), chunks: [new Uint8Array(1)], modified: new Date() }], { force: true }],
  () => [viewer, "reportPage", medium("stock.gcos"), { layouts: [], onProgress() {} }, {}],
  (at) => [survey, "surveyFolder", at("empty"), { output: at("out"), jobs: 1, timeout: 9, medium: {} }, {}],

  () => [toss, "Engine", [draft()], { package: "EDM", charset: "iso646", openFiles: 2, transactionLog: { segments: 2 }, functionLog: { tape: toss.blankLogTape(), start: "new" } }],
  () => [toss, "Engine", draft(), { functionLog: { volume: "BANK83", blocks: 16 } }],
  () => [toss, "checkVolumes", [medium()], { charset: "iso646" }],
  () => [toss, "createVolume", { device: "MEMORY", name: "NEW", sectors: 64 }],
  () => [toss, "convert", [medium()], { file: "ACCOUNTS", name: "NEW", loadFactor: 90, spare: 1 }],
  () => [toss, "reorganise", [draft()], "ACCOUNTS", { loadFactor: 90, settings: {} }],
  () => [toss, "rebuildIndexes", [draft()], "ACCOUNTS", { keys: [key] }],
  () => [toss, "recover", draft("toss-backup.img"), medium("toss-function-log.tap"), {}, { acceptLoss: false }],
  () => [toss, "blankLogTape", "log", "simh"],
  () => [task(), "open", { name: "NEW", recordLength: 20, blocking: 1, organisation: "indexed", ioOption: "basic", logging: "none", sections: [{ volume: "BANK83", records: 8 }], keys: [key], indexBlocks: 8, growthFactor: 0 }, "DOUT", "EXCL"],
  () => [task(), "commitReleasing"],
  () => [task(), "wait", () => ({ ok: true })],
  () => [dataSet(), "readIndexed", "100001", { index: 1, into: new Uint8Array(34) }],
  () => [dataSet(), "positionIndexed", "1", "not-less", {}],
  () => [dataSet(), "writeIndexed", "999999"],
  () => [dataSet(), "discardIndexed", "999999"],
  () => [dataSet("NOTES"), "rewriteDirect", 1, "NOTE"],
  () => [dataSet("NOTES"), "readDirect", 1],
  () => [dataSet(), "records", { from: 1 }],
  () => [dataSet(), "range", { index: 1, from: "1", prefix: "1" }],

  () => [os3, "Engine", { date: "1980-04-09", console() {}, compressedCode: undefined }],
  () => [os3, "Listing", { lines: 20, width: 80, channels: { 1: [1] } }],
  () => [os3, "setImperative", new Uint8Array(256), 0, "DMINP", "INF"],
  () => [new os3.Engine(), "job", { CARDS: { device: "reader", hopper: new os3.Deck() } }],
  () => [job(), "assign", "IN", { device: "disk", volumes: [medium("os3-pack.img")], file: "PARTS", overrides: {} }],
  () => [job(), "file", "PARTS"],
  () => [job(), "setImperative", new Uint8Array(256), 0, "DMINP", "INF"],
  () => [os3, "assembleCdib", "IN CDIB", { imperative: "DMOUT", strict: true }],
  () => [job(), "call", { memory: new Uint8Array(256), registers: new Uint32Array(16) }],
  () => [job().file("PARTS"), "open", { TYPEFLE: "INPUT" }, { initialise: false }],
  () => [os3File(), "input", { key: "00001", mode: "RAN" }],
  () => [os3File(), "output", "99999", {}],
  () => [os3File(), "select", { key: "00001", relation: "GE" }],
  () => [os3File(), "records", {}],
  () => [os3File(), "control", { code: "REW" }],
  () => [os3File(), "apply", { MODE: "SEQ" }],
  () => [os3File(), "textOf", new Uint8Array(1)],

  () => [dmf, "createPack", { name: "NEW", device: "model42", sectors: 20, charset: "sixbit" }],
  () => [dmf, "addPool", draft("dmf.img"), "NEW", 2],
  () => [dmf, "addFile", draft("dmf.img"), "NEW", { recordLength: 10, records: ["A"], keys: [key], density: 1 }],
  () => [dmf, "rebuildIndexes", draft("dmf.img"), dmfName],
  () => [dmf, "assembleFcb", "NAME=A.B,AREA=W,EXIT=900,TYPE=LS", { W: 500 }],
  () => [dmf, "assembleCall", "GET F,*+10", { F: 500 }, 1000],
  () => [dmf, "LiocsC", { common: new Uint8Array(7000) }],
  () => [new dmf.LiocsC(), "mount", 0, draft("dmf.img"), () => undefined],
  () => [new dmf.LiocsC(), "load", 1, { size: 1000, display() {} }],
  () => [partition(), "open", dmfName, { use: "INPUT", index: 1 }],
  () => [partition(), "call", "GET", 500],
  () => [orThrow(partition().open(dmfName, { use: "FIXED" })).file, "write", "1", "A"],

  () => [p800, "Monitor", new Draft(openImage(p800Disc)), { dynamicWords: 4096, devices: [{ name: "TY" }] }],
  () => [p800, "transfer", medium("p800-user.tap"), {}],
  () => [monitor(), "assign", 1, { kind: "device", name: "TY" }],
  () => [monitor(), "load", { name: "P", memory: new Uint8Array(2), level: 1 }],
  () => [withTemporary(), "keep", 1, "NEW"],
  () => [withTemporary(), "write", 1, "AB"],
  () => [withTemporary(), "writeSector", 1, 0, new Uint8Array(2)],
  () => withProgram("readKeyIn", { characters: "AB", length: 2 }),

  () => [gcos8, "GlobalDataManagement", { packing: "packed72", clock: new gcos8.ManualClock(), afterJournal: zeroes(), bufferWait: 1 }],
  () => [gcos8, "standardFile", ["A", { bcd: "B" }, { words: [1] }], { packing: "packed72" }],
  () => [gcos8, "applyJournal", [], zeroes(), "packed72"],
  () => [new gcos8.GlobalDataManagement(), "register", "UFAS", { open() {} }],
  () => [gdmProcess(), "allocate", { fileCode: "A", image: zeroes(), duplicate: zeroes(), readOnly: true, uniqueFileId: [0, 1] }],
  () => [gdmProcess(), "call", "DGFL", new Uint8Array(90), { caller: 0 }],
  () => [gdmProcess(), "open", { fileCode: "A" }],
  () => [gdmProcess(), "createBufferPool", {}, [[0, 1]]],
  () => [gdmProcess(), "close", { domain: "UFAS", level: "process" }],
  () => [bufferedFile(), "get", 0, "read"],
  () => [bufferedFile(), "change", 0, [1], 0],
];

/** A scratch folder, and wrong values. The only text among them is a path in that folder, so nothing is written outside. */
function workplace() {
  const at = scratch();
  copyFileSync("samples/bank.img", at("bank.img"));
  mkdirSync(at("empty"));
  const small = medium("stock.gcos");
  const wrong = {
    undefined: undefined,
    null: null,
    number: 7,
    true: true,
    path: at("bank.img"),
    object: {},
    array: [],
    bytes: new Uint8Array(256),
    ArrayBuffer: new ArrayBuffer(256),
    promise: Promise.resolve(small),
    Medium: small,
    Draft: new Draft(small),
    Volumes: platter.openVolumes(small),
  };
  return { at, wrong: Object.entries(wrong) };
}

/** The way to each value in some arguments, through plain objects and arrays. */
function placesIn(value: any, way: string[] = []): string[][] {
  const isPlain =
    Array.isArray(value) ||
    (value?.constructor === Object &&
      !("payload" in value || "fields" in value || "firstBlock" in value || "swap" in value));
  return isPlain
    ? Object.keys(value).flatMap((step) => [[...way, step], ...placesIn(value[step], [...way, step])])
    : [];
}

function replaced(value: any, [step, ...rest]: string[], by: unknown): any {
  if (step === undefined) return by;
  return Object.assign(Array.isArray(value) ? [...value] : { ...value }, { [step]: replaced(value[step], rest, by) });
}

async function crashOf(label: string, call: Call) {
  try {
    await carryOut(call);
    return [];
  } catch (error) {
    return error instanceof PlatterError || error instanceof Unsound ? [] : [`${label}: ${error}`];
  }
}

describe("no wrong value crashes", () => {
  // Most of the time would go on the stacks of refusals, which nobody reads.
  beforeAll(() => {
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 0;
    return () => void (Error.stackTraceLimit = stackTraceLimit);
  });

  it.each(Object.keys(entries))("an export of %s", async (entry) => {
    const { wrong } = workplace();
    const names = Object.keys(entries[entry]).filter((name) => typeof entries[entry][name] === "function");
    expect(names).not.toEqual([]);
    const crashes = [];
    for (const name of names)
      for (const [kind, value] of wrong)
        for (const args of [[value], [value, value, value]])
          crashes.push(...(await crashOf(`${name} with ${args.length} ${kind}`, [entries[entry], name, ...args])));
    expect(crashes).toEqual([]);
  });

  it.each(CALLS.map((make) => [String(make).replace(/\s+/g, " ").slice(0, 90), make] as const))(
    "as any one argument or option in %s",
    async (_text, make) => {
      const { at, wrong } = workplace();
      await carryOut(make(at));
      const crashes = [];
      for (const way of placesIn(make(at).slice(2)))
        for (const [kind, value] of wrong) {
          const [owner, name, ...args] = make(at);
          crashes.push(...(await crashOf(`${kind} at ${way.join(".")}`, [owner, name, ...replaced(args, way, value)])));
        }
      expect(crashes).toEqual([]);
    },
  );
});

// prettier-ignore
const REFUSED: [message: string, make: (at: At) => Call][] = [
  ["the image of validate must be a Medium (pass draft.medium), not a Draft", () => [platter, "validate", draft()]],
  ["identify must be a Medium (open it with openImage or openImageFile), not a string", () => [platter, "identify", "bank.img"]],
  ["openVolumes must be a Medium (pass openImage(bytes)), not a Uint8Array", () => [platter, "openVolumes", [bytes()]]],
  ["extract must be a Medium (pass volumes.media[0])", () => [platter, "extract", platter.openVolumes(medium()), { all: true }]],
  ["reportPage must be a Medium (await it first), not a Promise", () => [viewer, "reportPage", Promise.resolve(medium())]],
  ["the image of repair must be a Draft (pass new Draft(medium))", () => [platter, "repair", medium()]],
  ["new Draft must be a Medium (pass openImage(imageBytes(image)))", () => [platter, "Draft", toss.createVolume({ device: "MEMORY", name: "A" })]],
  ["(for a path, use openImageFile), not a string", () => [platter, "openImage", "bank.img"]],
  ["the name of openImage must be a string (the options come third)", () => [platter, "openImage", bytes(), { container: "flat" }]],
  ["the options of validate must be a plain object", () => [platter, "validate", medium(), medium()]],
  ["the options of extract must be an object, not a string", () => [platter, "extract", medium(), "NOTES"]],
  ["the name of removeFile must be a string, not a number", () => [platter, "removeFile", draft(), 1]],
  ['"records" of importFile must be an array or another iterable, not a string', () => [platter, "importFile", draft(), { name: "A", records: "AB" }]],
  ['"decimal" of extract must be one of point, comma, not ","', () => [platter, "extract", medium(), { all: true, decimal: "," }]],
  ['"acceptLoss" of repair must be true or false, not a string', () => [platter, "repair", draft(), { acceptLoss: "yes" }]],
  ['pass [...pieces].join("")', () => [platter, "encodeImage", platter.decodeImage(medium())]],
  ["awaited if it is a promise, not a Promise", () => [platter, "orThrow", Promise.resolve({ ok: true })]],
  ["the image of itemsOf must be a tape, unlike bank.img", () => [media, "itemsOf", medium()]],
  ["the bytes of write must be a Uint8Array, not a string", () => [draft().payload, "write", 0, "AB"]],
  ["the path of openImageFile must be a string or a file URL, not a Uint8Array", () => [host, "openImageFile", bytes()]],
  ["the image of new Engine must be a Draft or a Medium", () => [toss, "Engine", "bank.img"]],
  ["the options of READ .IXDIR must be an object, not a number", () => [dataSet(), "readIndexed", "100001", 2]],
  ["a key must be a Uint8Array or a string, not a number", () => [dataSet(), "readIndexed", 100001]],
  ["the options of new Engine must be a plain object, not a Draft", () => [os3, "Engine", draft("os3-pack.img")]],
  ["the options of file.input must be an object, not a string", () => [os3File(), "input", "00001"]],
  ["the pack of mount must be a Draft", () => [new dmf.LiocsC(), "mount", 0, medium("dmf.img")]],
  ["the record must be a string, not undefined", () => [orThrow(partition().open(dmfName, { use: "FIXED" })).file, "put"]],
  ['"kind" of assign must be one of device, temporary, catalogued, equal, not "temp"', () => [monitor(), "assign", 1, { kind: "temp" }]],
  ['the intent of get must be one of read, update, not "write"', () => [bufferedFile(), "get", 0, "write"]],
];

// prettier-ignore
const MISSPELT: [typed: string, meant: string, make: (slip: object, at: At) => Call][] = [
  ["sytem", "system", (slip) => [platter, "openVolumes", medium(), slip]],
  ["acceptLos", "acceptLoss", (slip) => [platter, "repair", draft(), slip]],
  ["record_length", "recordLength", (slip) => [platter, "importFile", draft(), { name: "A", records: [], ...slip }]],
  ["vtocEntrys", "vtocEntries", (slip) => [platter, "createVolume", { system: "toss", name: "A" }, slip]],
  ["fromkey", "fromKey", (slip) => [platter.openVolumes(medium()), "records", "ACCOUNTS", slip]],
  ["fomat", "format", (slip) => [platter, "extract", medium(), { all: true, ...slip }]],
  ["keepNumber", "keepNumbers", (slip) => [platter, "importRecords", draft(), { name: "A", from: "", ...slip }]],
  ["charSet", "charset", (slip) => [platter, "recordLayout", layout, slip]],
  ["contaner", "container", (slip) => [media, "openImage", bytes(), "bank", slip]],
  ["forse", "force", (slip) => [host, "writeNewFiles", [], slip]],
  ["layout", "layouts", (slip) => [viewer, "reportPage", medium(), slip]],
  ["job", "jobs", (slip, at) => [survey, "surveyFolder", at("empty"), { output: at("out"), ...slip }]],
  ["loging", "logging", (slip) => [task(), "open", { name: "POSTINGS", ...slip }, "INOUT", "PROT"]],
  ["segmants", "segments", (slip) => [toss, "Engine", draft(), { transactionLog: slip }]],
  ["duplicate", "duplicates", (slip) => [toss, "rebuildIndexes", draft(), "ACCOUNTS", { keys: [{ items: key.items, ...slip }] }]],
  ["indx", "index", (slip) => [dataSet(), "readIndexed", "100001", slip]],
  ["volume", "volumes", (slip) => [job(), "assign", "A", { device: "disk", ...slip }]],
  ["initialize", "initialise", (slip) => [job().file("PARTS"), "open", {}, slip]],
  ["recordNumbr", "recordNumber", (slip) => [os3File(), "input", slip]],
  ["recordLenght", "recordLength", (slip) => [partition(), "open", dmfName, slip]],
  ["granule", "granules", (slip) => [monitor(), "assign", 1, { kind: "temporary", ...slip }]],
  ["readonly", "readOnly", (slip) => [gdmProcess(), "allocate", { fileCode: "A", image: zeroes(), ...slip }]],
];

describe("a slip is named", () => {
  it.each(REFUSED)("%s", async (message, make) => {
    const refusal = carryOut(make(workplace().at));
    await expect(refusal).rejects.toThrow(UsageError);
    await expect(refusal).rejects.toThrow(message);
  });

  it.each(MISSPELT)("%s for %s", async (typed, meant, make) => {
    const refusal = carryOut(make({ [typed]: 1 }, workplace().at));
    await expect(refusal).rejects.toThrow(UsageError);
    await expect(refusal).rejects.toThrow(`has no option "${typed}"; did you mean "${meant}"?`);
  });
});

describe("what leaves no doubt works", () => {
  it("bytes in an ArrayBuffer, a file URL, one image for a list, and text for a file", () => {
    const { at } = workplace();
    expect(platter.identify(openImage(bytes().buffer)).system).toBe("toss");
    expect(toss.checkVolumes(medium())).toEqual([]);
    const edit = host.editImageFiles(pathToFileURL(at("bank.img")));
    edit.close();
    expect(edit.drafts).toHaveLength(1);
    host.writeNewFiles([{ path: at("page"), chunks: ["Å", "B"] }]);
    expect(readFileSync(at("page"), "utf8")).toBe("ÅB");
  });

  it("null or false for what is left out, and a call as the callback of map", () => {
    expect(platter.identify(medium(), { system: null }).system).toBe("toss");
    expect(platter.extract(medium(), { file: "NOTES", onProgress: false }, null).files[0].bytes()).not.toHaveLength(0);
    expect([bytes()].map(openImage).map(platter.identify)).toMatchObject([{ system: "toss" }]);
  });

  it("one object for several calls", async () => {
    const [bank, shared] = [draft(), { layout, name: "COPY", file: "ACCOUNTS", purpose: "a test" }];
    const from = platter.extract(bank.medium, { ...shared, keys: ["number"] }).files[0].bytes();
    await platter.importRecords(bank, { ...shared, from, key: "number", numbered: false });
    expect(platter.extract(bank.medium, { layout, file: "COPY" }).files[0].bytes()).toEqual(from);
  });

  it("an option in the wrong argument, with a warning", async () => {
    const misplaced = (name: string) => `"${name}" is not used, since it belongs in the last argument`;
    const request = { name: "NEW", from: "AB\n", format: "text", key: ["0:1"], created: "1981-01-02" };
    expect((await platter.importRecords(draft(), request)).warnings).toEqual([
      misplaced("created"),
      '"key" is not used; an import takes a list of "keys"',
    ]);
    const file = { name: "NEW", file: "NOTES", records: ["AB"], charset: "cp037" };
    const bank = draft();
    expect(platter.importFile(draft(), file).warnings).toEqual([misplaced("charset")]);
    expect(platter.copyFile(bank, bank, file).warnings).toContain(misplaced("charset"));
    expect(platter.extract(medium(), file).report().warnings).toEqual([misplaced("charset")]);
    expect(platter.extract(medium(), file, file).report().warnings).toEqual([]);
  });

  it("a manual's status for a wrong parameter", () => {
    expect(task().open("NOTES", "READ").condition).toBe("illegal open mode parameter");
    expect(task().open({ name: "NOTES", logging: "all" }).condition).toBe("illegal logging parameter");
    expect(gdmProcess().open({ fileKode: "A" }).condition).toBe("illegal command block");
  });
});
