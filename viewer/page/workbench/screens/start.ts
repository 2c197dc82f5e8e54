// The empty page: what it is for, and how to begin.
import type { SampleName } from "../../../workbench/built-in.ts";
import { button, el } from "../../kit/dom.ts";
import type { Bench, Screen } from "../bench.ts";
import { fileButton } from "../parts/form.ts";
import { actions, quiet } from "../parts/panels.ts";
import { sampleFile } from "../samples.ts";
import { platterDrawing } from "./platter-drawing.ts";

const SYSTEMS = [
  ["Philips PTS", "TOSS"],
  ["Philips P800", "discs and tapes"],
  ["Sperry Univac", "OS/3"],
  ["Singer System Ten", "DMF"],
  ["Honeywell", "GCOS 8"],
  ["IBM and ANSI", "labelled tapes and diskettes"],
] as const;

const USES = [
  ["See every byte", "A map of the medium, its labels field by field, its files and indexes, and whatever is damaged."],
  [
    "Get the records out",
    "As text, CSV or JSON Lines, with fields from a COBOL copybook, or inferred and then edited.",
  ],
  [
    "Rescue a worn medium",
    "Repair a copy, or merge several reads. You see what changes, and what is lost, before you save.",
  ],
] as const;

export function startScreen(bench: Bench): Screen {
  const sample = (name: SampleName, text: string): HTMLElement =>
    button({ class: "button large" }, () => bench.open([{ file: sampleFile(bench.builtIn, name) }]), text);
  const choose = fileButton("Choose an image…", { id: "choose", style: "primary large", takesSeveral: true }, (files) =>
    bench.open(files.map((file) => ({ file }))),
  );
  const welcome = el(
    "div",
    { class: "welcome" },
    el("h1", {}, "Read the disks and tapes of 1972–83"),
    el(
      "p",
      { class: "lead" },
      "Drop an image anywhere on this page, to see what it holds and to save its files. It never leaves this computer, and is never changed.",
    ),
    actions(choose, sample("bank.imd", "Try a sample diskette"), sample("ibm-labels.aws", "Try a sample tape")),
    quiet("The samples are synthetic: Platter made them, and their contents are invented."),
  );
  const uses = USES.map(([title, text]) => el("section", { class: "pane panel" }, el("h2", {}, title), quiet(text)));
  const systems = SYSTEMS.map(([maker, what]) =>
    el("li", {}, el("b", {}, maker), el("span", { class: "quiet" }, what)),
  );
  const containers = bench.builtIn.containers.map(({ ending }) => ending).join(" ");
  return {
    element: el(
      "div",
      { class: "screen start" },
      el("section", { class: "pane hero" }, welcome, platterDrawing()),
      el("div", { class: "uses" }, ...uses),
      el(
        "section",
        { class: "pane panel" },
        el("h2", {}, "What it opens"),
        el("ul", { class: "systems" }, ...systems),
        quiet(
          "In the containers ",
          el("code", {}, containers),
          ", as they are or in gzip, bzip2, zip or tar. Give the volumes of a set together. A plain file of records will do too.",
        ),
      ),
    ),
  };
}
