import { prettyJson } from "../../../../codecs/json.ts";
import { lossesIn, totalLost } from "../../../../formats/access/losses.ts";
import type { Change } from "../../../../formats/access/repairs.ts";
import type { Settings } from "../../../../formats/access/system.ts";
import type { RepairReport } from "../../../../formats/api/repair.ts";
import type { FileModel } from "../../../report/model.ts";
import type { Repaired } from "../../../workbench/jobs/changes.ts";
import { outputOf, type Remarks } from "../../../workbench/jobs/outcome.ts";
import { badge, card } from "../../kit/cards.ts";
import { button, el, type Child } from "../../kit/dom.ts";
import { capitalised, counted, grouped } from "../../kit/text.ts";
import type { Bench, Screen } from "../bench.ts";
import { form, settingsGroup, submitButton } from "../parts/form.ts";
import { handOver, lossPanel } from "../parts/hand-over.ts";
import { actions, folded, panel, plainTable, quiet, screenOf } from "../parts/panels.ts";
import { gravest, remarksView } from "../parts/remarks.ts";
import { ResultArea } from "../parts/result.ts";
import type { Session } from "../session.ts";

/** Of each change. */
const [MOST_PLACES, MOST_BYTES] = [8, 16];

function hexView(hex: string): HTMLElement {
  const shown = hex.slice(0, 2 * MOST_BYTES).replace(/..(?=.)/g, "$& ");
  return el("code", {}, shown, hex.length > 2 * MOST_BYTES && ` … (${counted(hex.length / 2, "byte")})`);
}

function changeView({ rule, description, bytes, unlisted = 0 }: Change): HTMLElement {
  const rows = bytes
    .slice(0, MOST_PLACES)
    .map(({ image, offset, before, after }) => [image, grouped(offset), hexView(before), hexView(after)]);
  const more = bytes.length + unlisted - rows.length;
  return el(
    "li",
    { class: "stack" },
    el("p", {}, capitalised(description), " ", el("code", { class: "quiet" }, rule)),
    rows.length > 0 && plainTable("Changed bytes", ["Image", "Offset", "Before", "After"], rows),
    more > 0 && quiet(`and ${counted(more, "more place")}`),
  );
}

/** What is still wrong with the copy, or gone from it. */
function remarksOn({ left, losses, findings }: RepairReport): Remarks {
  const notes = left.map(({ rule, reason }) => `left as it is: ${reason} [${rule}]`);
  return { findings: [...new Set([...losses, ...findings])], notes };
}

function cardsOf({ changes, losses, findings }: RepairReport, files: readonly FileModel[]): HTMLElement {
  const errors = findings.filter(({ severity }) => severity === "error").length;
  const lost =
    lossesIn(losses).length === 0
      ? badge("good", "None known")
      : badge("error", `At least ${grouped(totalLost(losses, files))}`);
  return el(
    "div",
    { class: "cards three" },
    card("Changes", changes.length === 0 ? "None" : counted(changes.length, "change")),
    card("Lost records", lost),
    card("The copy has", errors === 0 ? badge("good", "No errors") : badge("error", counted(errors, "error"))),
  );
}

function repairedView(bench: Bench, { report, outputs }: Repaired, files: readonly FileModel[]): Child[] {
  const remarks = remarksOn(report);
  const remaining = remarksView(remarks);
  const { changes } = report;
  const nothing = gravest(remarks) === undefined ? "There is nothing to repair." : "None of this can be derived anew.";
  const saveList = (): void =>
    bench.desk.save({
      outputs: [outputOf(`${outputs[0].stem}-changes`, ".json", [prettyJson(report), "\n"])],
      remarks: {},
    });
  return [
    cardsOf(report, files),
    remaining && panel("What is lost, or remains wrong", remaining),
    changes.length > 0 && panel("What changes", el("ul", { class: "changes" }, ...changes.map(changeView))),
    changes.length > 0 ? handOver(bench, { outputs, remarks }) : el("p", { class: "notice" }, nothing),
    changes.length > 0 &&
      el("p", {}, button({ class: "link" }, saveList, "Save the list of every changed byte"), ", as JSON."),
  ];
}

export function repairScreen(bench: Bench, { subject, report }: Session): Screen {
  const result = new ResultArea(bench.desk);
  const declared = bench.builtIn.systems.find(({ name }) => name === report.system?.name)?.repair ?? {};
  const settings = settingsGroup(declared);
  const attempt = (acceptLoss: boolean, known: Settings = settings.value()): void =>
    void result.attempt({
      doing: "Repairing a copy",
      refusal: "Cannot repair",
      job: "repairCopy",
      request: { subject, acceptLoss, settings: known },
      draw: (repaired) =>
        repaired.report.isStopped
          ? [lossPanel(repaired.report.losses, () => attempt(true, known))]
          : repairedView(bench, repaired, report.files),
    });
  const settingsForm = folded(
    "Give a value that the volume has lost",
    form(() => attempt(false), settings.element, actions(submitButton("Repair with this"))),
  );
  settingsForm.classList.add("pane");
  attempt(false);
  return {
    element: screenOf(
      "Repair",
      "Rebuilds, in a copy, whatever can be derived from the rest. It drops no record, and lists every change.",
      result.element,
      Object.keys(declared).length > 0 && settingsForm,
    ),
  };
}
