// Two changes of form: an image into another container, and a TOSS S-file into an E-file.
import { keyText } from "../../../../formats/access/keys.ts";
import type { FileFigures } from "../../../../formats/toss/changes/convert.ts";
import type { Converted } from "../../../workbench/jobs/changes.ts";
import type { Outcome } from "../../../workbench/jobs/outcome.ts";
import { el, type Child } from "../../kit/dom.ts";
import { counted, grouped, sizeText } from "../../kit/text.ts";
import type { Bench, Screen } from "../bench.ts";
import { form, group, listBox, numberBox, optional, submitButton, textBox, tickBox, wordsBox } from "../parts/form.ts";
import type { Option } from "../parts/form.ts";
import { handOver, lossPanel } from "../parts/hand-over.ts";
import { actions, folded, panel, plainTable, quiet, screenOf } from "../parts/panels.ts";
import { gravest, remarksView } from "../parts/remarks.ts";
import { ResultArea } from "../parts/result.ts";
import type { Session } from "../session.ts";
import { volumeBox } from "./session-controls.ts";

function containerView(bench: Bench, outcome: Outcome): Child[] {
  const [{ stem, ending, pieces }] = outcome.outputs;
  const size = pieces.reduce((sum, { length }) => sum + length, 0);
  const isWhole = gravest(outcome.remarks) === undefined;
  return [
    el(
      "p",
      {},
      "The copy is ",
      el("code", {}, stem + ending),
      `, of ${sizeText(size)}.`,
      isWhole && " There are no warnings.",
    ),
    remarksView(outcome.remarks),
    handOver(bench, outcome, isWhole ? undefined : "I accept what the copy lacks"),
  ];
}

function containerPanel(bench: Bench, session: Session): HTMLElement {
  const [own] = session.opened.media;
  const { containers } = bench.builtIn;
  const options = containers
    .toSorted((left, right) => Number(right.kind === own.kind) - Number(left.kind === own.kind))
    .map(({ name, title, ending }): Option<string> => [`${ending}: ${title}`, name]);
  const another = options.find(([, name]) => name !== own.container)?.[1];
  const { images, reading } = session.subject;
  const geometry = textBox({ label: "Geometry", flag: "geometry" }, "as its system or size shows", reading.geometry);
  geometry.element.hidden = own.container !== "flat";
  const container = listBox({ label: "Container" }, options, another);
  const choice = group({ volume: volumeBox(session), container, geometry });
  const result = new ResultArea(bench.desk);
  const preview = (): void => {
    const { geometry, ...target } = choice.value();
    void result.attempt({
      doing: "Converting the image",
      refusal: "Cannot convert",
      job: "changeContainer",
      request: { ...target, subject: { images, reading: { ...reading, geometry } } },
      draw: (outcome) => containerView(bench, outcome),
    });
  };
  choice.element.addEventListener("input", () => result.reset());
  return panel(
    "Into another container",
    quiet(
      "The same sectors or blocks, for an emulator or another tool. A backup tape can also become a disk, and back.",
    ),
    form(preview, choice.element, actions(submitButton("Preview the image"))),
    result.element,
  );
}

function figuresOf(when: string, type: string, { name, records, capacity, indexes, sectors }: FileFigures): Child[] {
  const keys = indexes.map(({ key, levels }) =>
    el("p", {}, el("code", {}, keyText(key)), ` in ${counted(levels, "level")}`),
  );
  return [when, name, type, grouped(records), grouped(capacity), grouped(sectors), el("div", {}, ...keys)];
}

function convertedView(bench: Bench, converted: Converted): Child[] {
  const { files, remarks } = converted;
  const rows = files.flatMap(({ before, after }) => [figuresOf("Before", "S", before), figuresOf("After", "E", after)]);
  return [
    plainTable("Converted files", ["When", "File", "Type", "Records", "Room for", "Sectors", "Indexes"], rows),
    el("p", {}, `${counted(files.length, "file")} converted, read back and compared.`),
    remarksView(remarks),
    handOver(bench, converted),
  ];
}

function tossPanel(bench: Bench, { subject, report }: Session): HTMLElement {
  const names = report.files
    .filter(({ organisation, partOf, isDeleted }) => organisation === "S" && partOf === undefined && !isDeleted)
    .map(({ name }) => name);
  const title = "A TOSS S-file into an E-file";
  if (names.length === 0) return panel(title, quiet("This volume has no S-file."));
  const devices = bench.builtIn.systems.find(({ name }) => name === "toss")?.devices ?? [];
  const file = group({ name: listBox({ label: "File" }, optional("Every S-file that has indexes", names)) });
  const more = group({
    name: textBox({ label: "New name", flag: "name" }),
    keys: wordsBox({ label: "Other keys", flag: "key" }, "such as 0:6 6:20,dup"),
    loadFactor: textBox({ label: "Load factor", flag: "loadFactor" }, "static, dynamic or 1-100"),
    spare: numberBox({ label: "Spare room, in %", flag: "spare" }, 0),
    device: listBox({ label: "Larger device", flag: "device" }, optional("The same", devices)),
    keepNumbers: tickBox({ label: "Keep the record numbers", flag: "keepNumbers" }),
  });
  const result = new ResultArea(bench.desk);
  const preview = (acceptLoss: boolean): void => {
    const { name } = file.value();
    void result.attempt({
      doing: "Converting the files",
      refusal: "Cannot convert",
      job: "convertFiles",
      request: { ...more.value(), subject, file: name, all: name === undefined, acceptLoss },
      draw: (converted) =>
        converted.losses.length > 0
          ? [lossPanel(converted.losses, () => preview(true))]
          : convertedView(bench, converted),
    });
  };
  const choice = form(
    () => preview(false),
    file.element,
    folded("More choices", more.element),
    actions(submitButton("Preview the conversion")),
  );
  choice.addEventListener("input", () => result.reset());
  const purpose = "An E-file keeps its indexes up to date by itself. The records and keys stay the same.";
  return panel(title, quiet(purpose), choice, result.element);
}

export function convertScreen(bench: Bench, session: Session): Screen {
  return {
    element: screenOf(
      "Convert",
      "Makes a copy in another form. You see what changes, and what is lost, before you save it.",
      containerPanel(bench, session),
      session.report.system?.name === "toss" && tossPanel(bench, session),
    ),
  };
}
