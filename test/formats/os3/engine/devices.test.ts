import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import {
  APPLICABLE,
  IMPERATIVE_USES,
  keywordUse,
  QUERYABLE,
  type Use,
} from "../../../../formats/os3/engine/support.ts";
import {
  Deck,
  Engine,
  Listing,
  orThrow,
  type Assignment,
  type Device,
  type Job,
  type LogicalFile,
  type Outcome,
} from "../../../../formats/os3/index.ts";
import { keywordNames } from "../../../../formats/os3/macro/keywords.ts";
import { expectSound, shortPack, textsOf } from "../packs.ts";
import { fileOn, got, opened, prepped } from "./support.ts";

const LINES = ["FIRST LINE", "", "  Mixed case, and $@#!", "9".repeat(80)];
const RIB = "FILABL=STD,WKFM=VAR";

/** The one program. It knows nothing of devices. */
function copy(job: Job) {
  const [input, output] = [job.file("IN"), job.file("OUT")];
  orThrow(input.open(`${RIB},TYPEFLE=INPUT`));
  orThrow(output.open(`${RIB},TYPEFLE=OUTPUT,RCSZ=84`));
  for (const record of input.records()) orThrow(output.output(record.subarray(0, 80)));
  orThrow(job.close());
}

/** Somewhere to write, how to read it again, and what it holds. */
interface Place {
  readonly output: Assignment;
  input?(): Assignment;
  lines(): string[];
}

function image(device: "disk" | "tape", overrides: string): Place {
  const volumes = device === "disk" ? shortPack(12) : prepped();
  const common = { device, volumes, file: "DATA" };
  const lines = () => (expectSound(volumes), textsOf(volumes, "DATA"));
  return { output: { ...common, create: true, overrides }, input: () => common, lines };
}

function cards(form: "text" | "h16" | "h80"): Place {
  const stacker = new Deck();
  const stored = () =>
    form === "text" ? Deck.fromText(stacker.toText()) : Deck.fromBytes(stacker.toBytes(form), form);
  const lines = () => stored().toText().split("\n").slice(0, -1);
  return { output: { device: "punch", stacker }, input: () => ({ device: "reader", hopper: stored() }), lines };
}

const PLACES: Record<string, () => Place> = {
  "fixed disk": () => image("disk", ""),
  "variable disk": () => image("disk", "RCFM=VAR,RCB=YES"),
  "fixed tape": () => image("tape", ""),
  "numbered variable tape": () => image("tape", "RCFM=VARBLK,BKNO=YES"),
  "text deck": () => cards("text"),
  "h16 deck": () => cards("h16"),
  "h80 deck": () => cards("h80"),
  printer() {
    const listing = new Listing();
    return { output: { device: "printer", listing }, lines: () => listing.text.split("\n").slice(0, -1) };
  },
};

const names = Object.keys(PLACES);

it.each(names.slice(0, -1).flatMap((from) => names.map((to) => [from, to])))(
  "one program copies from %s to %s (4.1.3.2.1)",
  (from, to) => {
    const [source, target, engine] = [PLACES[from](), PLACES[to](), new Engine()];
    copy(engine.job({ IN: { device: "reader", hopper: Deck.fromText(LINES.join("\n")) }, OUT: source.output }));
    copy(engine.job({ IN: source.input!(), OUT: target.output }));
    expect(target.lines()).toEqual(LINES);
  },
);

const ISSUE: Record<string, (file: LogicalFile) => Outcome> = {
  DMINP: (file) => file.input(),
  DMOUT: (file) => file.output("A"),
  DMUPD: (file) => file.update("A"),
  DMDEL: (file) => file.delete(),
  DMERS: (file) => file.erase(1),
  DMSEL: (file) => file.select({ relation: "BOF" }),
  DMFEV: (file) => file.endVolume(),
  DMQRY: (file) => file.query(),
  DMBRK: (file) => file.breakpoint(),
  DMLAB: (file) => file.endLabels(),
  "DMCTL REW": (file) => file.control("REW"),
  "DMCTL TRUNC": (file) => file.control("TRUNC"),
  "DMCTL SP": (file) => file.control({ code: "SP", immediate: 1 }),
  "DMCTL SS": (file) => file.control("SS"),
};

it.each([
  ["fixed disk", "DMDEL DMLAB DMCTL REW"],
  ["fixed tape", "DMINP DMUPD DMDEL DMERS DMSEL"],
  ["h16 deck", "DMINP DMUPD DMDEL DMERS DMSEL DMLAB DMCTL REW"],
  ["printer", "DMINP DMUPD DMDEL DMERS DMSEL DMLAB DMCTL REW"],
])("output to %s finds invalid just %s (4.1.3.2.2, 4.1.3.2.3)", (place, invalid) => {
  const file = opened(PLACES[place]().output, `${RIB},TYPEFLE=OUTPUT`);
  expect(
    Object.keys(ISSUE)
      .filter((name) => got(ISSUE[name](file)) === "invalid imperative")
      .join(" "),
  ).toBe(invalid);
});

it("an optional file is empty, and takes anything (A.1)", () => {
  const file = new Engine().job().file("ABSENT");
  expect([file.input(), file.open()].map(got)).toEqual(["file not open", "file not assigned"]);
  expect(file.open("OPTN=YES")).toMatchObject({ ok: true, optionalFile: true });
  for (const [name, issue] of Object.entries(ISSUE)) {
    expect(issue(file)).toMatchObject({ optionalFile: true, conditionCode: name === "DMINP" ? 2 : 0 });
  }
  expect([file.open(), file.close(), file.close()].map(got)).toEqual(["file already open", "done", "file not open"]);
});

it("errors reach the console, unless they are suppressed or have no message (A.1)", () => {
  const lines: string[] = [];
  const file = opened({ device: "reader", hopper: new Deck() }, "", { console: (line) => lines.push(line) });
  void [file.input(), file.close(), file.input()];
  file.suppressMessages = true;
  expect(file.input()).toMatchObject({ errorCode: 0x13, messageId: 0x13 });
  expect(lines).toEqual(["DM13 FILE DMINP needs an open file"]);
});

describe("a keyword that has no effect (2.2.2, 4.1.1.2.5.2)", () => {
  const open = (place: string, rib: string) => orThrow(fileOn(PLACES[place]().output).open(rib)).noEffect;

  it.each([
    [
      "fixed disk",
      "RCSZ=80,SCSZ=512,FILABL=STD",
      { SCSZ: "since the packs have fixed sectors", FILABL: "on a disk file" },
    ],
    ["fixed disk", "RCB=YES,INDOUT=NO,TRUNC=YES", { INDOUT: "on a file with an RCB", TRUNC: "without WKFM=VARI" }],
    [
      "fixed disk",
      "VRFY=YES,KARG=64",
      { VRFY: "on a device that has no faults", KARG: "in the typed API, which has no memory" },
    ],
    ["fixed disk", "ACCESS=EXCR,IOA2=64", { IOA2: "on a file that a writer may share" }],
    [
      "fixed tape",
      "FILABL=STD,TYPEFLE=OUTPUT,TPMARK=NO,CKPTREC=YES",
      { TPMARK: "with FILABL=STD", CKPTREC: "on an output file" },
    ],
    [
      "fixed tape",
      "FILABL=STD,TYPEFLE=OUTPUT,TRANS=YES,BUFOFF=4",
      { TRANS: "as YES on a tape file", BUFOFF: "without TRANS=ASCII" },
    ],
    [
      "h16 deck",
      "TYPEFLE=INPUT,STUB=51",
      { TYPEFLE: "since the device has TYPEFLE=OUTPUT", STUB: "on an output file" },
    ],
    ["printer", "CONTROL=CTL,PRAD=2,TRUNC=YES", { PRAD: "with CONTROL=CTL" }],
    ["printer", "PRAD=2", undefined],
  ])("is named by the OPEN of a %s with %s", (place, rib, noEffect) => expect(open(place, rib)).toEqual(noEffect));

  it("is named by DMAPY (B.4)", () => {
    const file = opened(PLACES["fixed disk"]().output);
    expect(file.apply("MODE=RAN,RCSZ=9").noEffect).toEqual({ RCSZ: "in DMAPY on a disk file" });
  });
});

describe("the manual page", () => {
  const page = readFileSync("docs/systems/os3.md", "utf8").replace(/ +/g, " ");
  const cell = (use: Use) => (typeof use === "string" ? use : `no effect: ${use.ignored}`);
  const table = (rows: string[][]) => rows.map((row) => `| ${row.join(" | ")} |`).join("\n");

  it("has the engine's table of imperatives", () => {
    const devices: Device[] = ["disk", "tape", "reader", "punch", "read-punch", "printer"];
    expect(page).toContain(
      table(Object.entries(IMPERATIVE_USES).map(([name, use]) => [name, ...devices.map(use).map(cell)])),
    );
  });

  it("has the engine's table of keywords", () => {
    const rows = keywordNames.toSorted().map((keyword) => [
      keyword,
      ...(["disk", "tape", "card", "printer"] as const).map((device) => {
        const use = keywordUse(keyword, device);
        const isQueried = device === "disk" && QUERYABLE.some((name) => name === keyword);
        const later = APPLICABLE[device].includes(keyword) ? ", also by DMAPY" : isQueried ? ", and told by DMQRY" : "";
        return cell(use).replace("no effect: for other devices", "-") + later;
      }),
    ]);
    expect(page).toContain(table(rows));
  });
});
