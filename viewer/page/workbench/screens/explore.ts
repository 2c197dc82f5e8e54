// The report's views of the open images, or why there are none.
import type { Subject } from "../../../workbench/jobs/images.ts";
import { button, el, type Child } from "../../kit/dom.ts";
import type { Bench, Screen } from "../bench.ts";
import { imageName } from "../parts/opening.ts";
import { actions, folded, panel, screenOf } from "../parts/panels.ts";
import { failureView } from "../parts/remarks.ts";
import type { Session } from "../session.ts";
import { readingPanel } from "./reading.ts";

function unknownNotice(bench: Bench, { subject, opened }: Session, reading: HTMLDetailsElement): HTMLElement {
  const salvage = (): void => void bench.reread({ ...subject, reading: { ...subject.reading, salvage: true } });
  const describe = (): void => {
    reading.open = true;
    reading.querySelector("input")?.focus();
  };
  const { mayBePlain } = opened;
  const what = mayBePlain ? "a plain file of records, or a volume whose label is lost" : "a volume whose label is lost";
  return el(
    "aside",
    { class: "notice warning stack" },
    el("b", {}, `No known system is recognised in ${subject.images.map(imageName).join(", ")}.`),
    el("p", {}, `The reasons are given below. It may be ${what}.`),
    actions(
      mayBePlain && button({ class: "button" }, () => bench.findPlainRecords(), "Find its records"),
      button({ class: "button" }, describe, "Give a record length"),
      button({ class: "button" }, salvage, "Try to salvage it"),
    ),
  );
}

/** Volumes of one set have different names. */
function copiesNotice(bench: Bench, { subject, report }: Session): Child {
  const names = report.volumes.map(({ summary }) => summary.name).filter((name) => name !== "");
  if (new Set(names).size === names.length) return undefined;
  return el(
    "aside",
    { class: "notice warning stack" },
    el("p", {}, "These images are read as one set, but they repeat a volume name. They may be reads of one medium."),
    actions(button({ class: "button" }, () => bench.merge(subject.images), "Merge them")),
  );
}

const SALVAGED =
  "The files here were found without trusting the label or directory. Their names may be made up, and their records may be wrong or incomplete.";

/** `others` lists the other images that were given. */
export function exploreScreen(bench: Bench, session: Session, others: HTMLElement | undefined): Screen {
  const { subject, report, view } = session;
  const reading = readingPanel(bench, subject, report.system?.name);
  const choice = others && folded("Choose another of the images given", others);
  choice?.classList.add("pane");
  let isDrawn = false;
  return {
    element: el(
      "div",
      { class: "screen" },
      choice,
      reading,
      report.system === null && unknownNotice(bench, session, reading),
      subject.reading.salvage === true && el("aside", { class: "notice warning" }, el("b", {}, "Salvage. "), SALVAGED),
      copiesNotice(bench, session),
      view.element,
    ),
    shown() {
      if (isDrawn) return;
      isDrawn = true;
      view.shown();
      for (const reasons of report.system === null ? view.element.querySelectorAll("details.notice") : [])
        reasons.toggleAttribute("open", true);
    },
  };
}

export function choiceScreen(list: Child): Screen {
  const purpose = "The archive does not hold just one image.";
  return { element: screenOf("Choose an image", purpose, panel("In the archive", list)) };
}

export function refusalScreen(
  bench: Bench,
  subject: Subject,
  failure: { message: string; isFault: boolean },
  others: Child,
): Screen {
  const reading = readingPanel(bench, subject);
  reading.open = others === undefined;
  return {
    element: screenOf(
      "Not opened",
      subject.images.map(imageName).join(", "),
      failureView("It cannot be read", failure),
      others && panel("The images given", others),
      reading,
    ),
  };
}
