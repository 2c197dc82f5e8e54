import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { Charset, inferred, iso646, layout, u8 } from "../../../codecs/index.ts";
import { importFile, renameFile } from "../../../formats/api/changes.ts";
import { allRules } from "../../../formats/api/validate.ts";
import {
  catalogue,
  decodeImage,
  Draft,
  encodeImage,
  Findings,
  identify,
  openImage,
  openVolumes,
  repair,
} from "../../../formats/index.ts";
import { structureNamed, UsageError, usePlugin, validate, type Plugin, type System } from "../../../formats/index.ts";
import { flat } from "../../../formats/media/containers/flat.ts";
import { containers } from "../../../formats/media/containers/index.ts";
import { simh } from "../../../formats/media/containers/simh/container.ts";
import { imageBytes, TAPE_MARK, type ByteSource } from "../../../formats/media/index.ts";
import { systems } from "../../../formats/registry.ts";

const why = inferred("a test");
const oneByte = (name: string) =>
  layout(name, { title: "A byte", source: why, size: 1, sample: {} }, { it: u8("It", why) });
const startsWith = (file: ByteSource, name: string) => iso646.decode(file.read(0, name.length)) === name;
const imageOf = (name: string) => openImage(iso646.encode(`${name} and so on`));

/** A system that owns the files which start with its name. */
const systemOf = (name: string, members: object = {}, ofSet: object = {}): System => ({
  name,
  title: name,
  layouts: [],
  rules: [],
  probe: ({ payload }) => ({ confidence: startsWith(payload, name) ? 1 : 0, reason: "its name" }),
  open: () => ({
    volumes: [{ name, description: "" }],
    files: [{ name: "F", organisation: "", recordLength: 1 }],
    charset: iso646,
    findings: new Findings(),
    provisional: new Set(),
    records: () => [],
    regions: () => [],
    check: () => undefined,
    ...ofSet,
  }),
  ...members,
});

const containerOf = (name: string, members: object = {}) => ({
  ...flat,
  name,
  endings: [],
  isEvident: (file: ByteSource) => startsWith(file, name),
  objection: () => "no",
  ...members,
});

const ruleOf = (id: string) => ({ id, severity: "error", summary: "", source: "" });

it("adds a system with its structures and rules, once", () => {
  const [own, rule] = [oneByte("first.byte"), ruleOf("first.fault")];
  const layouts = [own, structureNamed("media.simh-length")];
  const plugin = { systems: [Object.freeze(systemOf("first", { layouts, rules: [rule] }))] };
  const before = catalogue.length;
  for (const given of [plugin, plugin, { default: plugin }]) usePlugin(given);
  expect(identify(imageOf("first")).system).toBe("first");
  expect(systems.filter(({ name }) => name === "first")).toHaveLength(1);
  expect([catalogue.length, structureNamed("FIRST.BYTE") === own]).toEqual([before + 1, true]);
  expect(allRules()).toContain(rule);
});

it("leaves the built-in systems their images", () => {
  const probe = ({ name }: { name: string }) => ({ confidence: name === "bank" ? 1 : 0, reason: "" });
  usePlugin({ systems: [systemOf("greedy", { probe })] });
  expect(identify(openImage(readFileSync("samples/bank.img"), "bank")).system).toBe("toss");
});

it("tries a container before flat, even one that is never evident", () => {
  const objection = (file: ByteSource) => (startsWith(file, "faint") ? undefined : "no");
  usePlugin({ containers: [containerOf("faint", { isEvident: () => false, objection })] });
  expect(imageOf("faint").container).toBe(containers.at(-2));
  expect(imageOf("other").container).toBe(flat);
});

it("takes a container of tapes", () => {
  usePlugin({ containers: [{ ...simh, name: "reel", endings: [".reel"] }] });
  const bytes = imageBytes({ kind: "tape", items: [Uint8Array.of(1, 2), TAPE_MARK] }, "reel");
  expect([...bytes]).toEqual([2, 0, 0, 0, 1, 2, 2, 0, 0, 0, 0, 0, 0, 0]);
  const dump = [...decodeImage(openImage(bytes, "tape", { container: "reel" }))].join("");
  expect([JSON.parse(dump).container, encodeImage(dump)]).toEqual(["reel", bytes]);
});

it("dumps without loss a system that has a character set of its own", () => {
  const charset = new Charset("own", iso646.decode(Array.from({ length: 128 }, (_, code) => code)));
  usePlugin({ systems: [systemOf("exotic", {}, { charset })] });
  expect(iso646.decode(encodeImage([...decodeImage(imageOf("exotic"))].join("")))).toBe("exotic and so on");
});

describe("a malformed plugin is refused whole", () => {
  const withSystem = (members: object) => ({ systems: [systemOf("sound"), systemOf("other", members)] });
  const withContainer = (members: object) => ({
    systems: [systemOf("sound")],
    containers: [containerOf("box", members)],
  });

  it.each([
    ['it exports no "systems"', undefined],
    ['it exports no "systems"', { systems: [] }],
    ["systems must be an array", { systems: systemOf("sound") }],
    ["systems[0] must be an object", { systems: [null] }],
    ["systems[1].open is missing; it must be a function", withSystem({ open: undefined })],
    ["systems[1].name must be a name in small letters", withSystem({ name: "My System" })],
    ["systems[1].layouts[0] must be made by layout()", withSystem({ layouts: [{ name: "other.thing" }] })],
    ["systems[1].rules[0].severity must be", withSystem({ rules: [{ ...ruleOf("other.x"), severity: "fatal" }] })],
    ["systems[1].settings.open.side.meaning is missing", withSystem({ settings: { open: { side: {} } } })],
    ['already a system named "dmf"', withSystem({ name: "dmf" })],
    ['already a system named "sound"', withSystem({ name: "sound" })],
    ['already a structure named "os3.rib"', withSystem({ layouts: [oneByte("os3.rib")] })],
    ['structures whose names start "toss."', withSystem({ layouts: [oneByte("toss.extra")] })],
    ['already a rule named "image.unknown"', withSystem({ rules: [ruleOf("image.unknown")] })],
    ["--charset is taken", withSystem({ settings: { open: { charset: { meaning: "" } } } })],
    ["--interlace is taken", withSystem({ settings: { open: { interlace: { meaning: "", flag: "switch" } } } })],
    ["containers[0].assemble is missing", withContainer({ assemble: undefined })],
    ["containers[0].endings[0] must be a dot", withContainer({ endings: ["box"] })],
    ['name or ending "imd"', withContainer({ name: "imd" })],
    ['name or ending "img"', withContainer({ endings: [".img"] })],
  ])("%s", (cause, plugin) => {
    const sizes = () => [systems.length, containers.length, catalogue.length];
    const before = sizes();
    expect(() => usePlugin(plugin as Plugin)).toThrow(UsageError);
    expect(() => usePlugin(plugin as Plugin)).toThrow(cause);
    expect(sizes()).toEqual(before);
  });
});

describe("a later fault is put down to the plugin", () => {
  const fail = () => {
    throw new RangeError("oops");
  };
  function* failLater() {
    yield* [];
    fail();
  }
  const unlisted = { name: "", role: "system", extents: [], layout: oneByte("stray.byte") };

  function useWhole(name: string) {
    validate(imageOf(name));
    void [...openVolumes(imageOf(name)).records("F"), ...decodeImage(imageOf(name))];
  }

  it.each([
    ["s1.open() failed with RangeError: oops", { open: fail }, {}],
    ["s2.open() gave a promise", { open: async () => fail() }, {}],
    ["s3.open().findings must be a Findings", {}, { findings: [] }],
    ["s4.open().check() failed with RangeError: oops", {}, { check: fail }],
    ["s5.open().records() failed with RangeError: oops", {}, { records: failLater }],
    ["s6.open().records()[0].number is missing", {}, { records: () => [{}] }],
    ["s7.layouts lacks stray.byte", {}, { regions: () => [unlisted] }],
  ])("%s", (message, members, ofSet) => {
    const name = message.slice(0, 2);
    usePlugin({ systems: [systemOf(name, members, ofSet)] });
    expect(() => useWhole(name)).toThrow(`plugin: ${message}`);
  });

  it("in a container", () => {
    usePlugin({ containers: [containerOf("hollow", { open: () => ({ kind: "disk" }) })] });
    expect(() => imageOf("hollow")).toThrow("plugin: hollow.open().name is missing");
  });
});

describe("changes to a plugin's volumes", () => {
  const report = () => ({ summary: "done", provisional: [] });
  const writer = { importFile: report, removeFile: report };
  const records = [Uint8Array.of(1)];

  it("are refused with a way round, where it has only the first operations", () => {
    usePlugin({ systems: [systemOf("elder", writer)] });
    const draft = new Draft(imageOf("elder"));
    for (const mode of ["append", "update", "replace"])
      expect(() => importFile(draft, { name: "F", records, [mode]: true })).toThrow(/cannot .* elder volumes; extract/);
    expect(() => renameFile(draft, "F", "G")).toThrow(/cannot rename files on elder volumes; cp --name/);
  });

  it("are put down to it when they fail or give the wrong shape", () => {
    const failing = () => JSON.parse("{");
    const members = { ...writer, editFile: () => ({}), renameFile: failing, formOf: () => ({ settings: {} }) };
    usePlugin({ systems: [systemOf("sloppy", members)] });
    const draft = new Draft(imageOf("sloppy"));
    expect(() => importFile(draft, { name: "F", records, replace: true })).toThrow(/sloppy.formOf\(\).keys is missing/);
    expect(() => renameFile(draft, "F", "G")).toThrow(/sloppy.renameFile\(\) failed/);
    expect(() => usePlugin({ systems: [systemOf("odd", { editFile: 1 })] })).toThrow(/editFile must be a function/);
    const settings = { repair: { blocking: {} } };
    expect(() => usePlugin({ systems: [systemOf("odd", { settings })] })).toThrow(/repair.blocking.meaning is missing/);
  });

  it("give the settings of a repair to the repair alone", () => {
    const seen: unknown[] = [];
    const { open } = systemOf("mender");
    const members: Partial<System> = {
      settings: { repair: { recordLength: { meaning: "A length", minimum: 1, maximum: 9 } } },
      open: (media, settings) => (seen.push(settings.recordLength), open(media, settings)),
      repair: (_drafts, _repairs, { recordLength }) => void seen.push(`repair ${recordLength}`),
    };
    usePlugin({ systems: [systemOf("mender", members)] });
    repair(new Draft(imageOf("mender")), { recordLength: 7 });
    expect(seen.filter(Boolean)).toEqual(["repair 7"]);
  });
});
