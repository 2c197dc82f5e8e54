import type { Outcome, Remarks } from "../../../workbench/jobs/outcome.ts";
import type { JobName, RequestOf, ResultOf } from "../../../workbench/protocol.ts";
import { badge } from "../../kit/cards.ts";
import { button, el, type Child } from "../../kit/dom.ts";
import { download } from "../../kit/download.ts";
import { sizeText } from "../../kit/text.ts";
import { failureView, gravest, remarksView, together } from "./remarks.ts";
import type { Ending, Workers } from "./workers.ts";

type SavingJob = { [Name in JobName]: ResultOf<Name> extends Outcome ? Name : never }[JobName];

const VERDICTS = { error: "Saved, with errors", warning: "Saved, with warnings", good: "Saved" } as const;

/** Starts jobs and downloads, and shows them in a corner: the progress of each job, and a receipt for each download. */
export class Desk {
  readonly element = el("aside", { id: "desk", "aria-label": "Work and downloads", "aria-live": "polite" });
  readonly #running = new Set<AbortController>();

  constructor(private readonly workers: Workers) {
    addEventListener("keydown", ({ key }) => {
      if (key !== "Escape") return;
      if (this.#running.size === 0) this.element.querySelector(".receipt")?.remove();
      for (const control of this.#running) control.abort();
    });
  }

  /** `doing` names the work: "Opening bank.img". */
  async run<Name extends JobName>(
    doing: string,
    job: Name,
    request: RequestOf<Name>,
    control: AbortController = new AbortController(),
  ): Promise<Ending<ResultOf<Name>>> {
    const bar = el("progress", { "aria-label": doing });
    const cancel = button({ class: "button", "aria-keyshortcuts": "Escape" }, () => control.abort(), "Cancel");
    const row = el("div", { class: "pane running" }, el("span", {}, `${doing}…`), bar, cancel);
    this.element.prepend(row);
    this.#running.add(control);
    const ending = await this.workers.run({ job, request }, control.signal, (share) => (bar.value = share));
    this.#running.delete(control);
    row.remove();
    return ending;
  }

  /** Runs a job, and saves what it gives. `what` names that: "ACCOUNTS". `premises` were said of what the job is given. */
  async produce<Name extends SavingJob>(
    what: string,
    job: Name,
    request: RequestOf<Name>,
    premises: Remarks = {},
  ): Promise<void> {
    const ending = await this.run(`Saving ${what}`, job, request);
    if (ending.kind === "done") {
      const { outputs, remarks } = ending.result as Outcome;
      this.save({ outputs, remarks: together(premises, remarks) });
    } else if (ending.kind === "cancelled") this.tell(`Saving ${what} was cancelled`);
    else this.#receipt("error", badge("error", "Not saved"), failureView(`Cannot save ${what}`, ending));
  }

  save({ outputs, remarks }: Outcome): void {
    const files = outputs.map(({ stem, ending, pieces }) => {
      const size = pieces.reduce((sum, { length }) => sum + length, 0);
      return el("p", {}, el("code", {}, download(pieces, stem, ending)), ` · ${sizeText(size)}`);
    });
    const tone = gravest(remarks) ?? "good";
    const silence = tone === "good" && el("p", { class: "quiet" }, "There are no warnings.");
    this.#receipt(tone, badge(tone, VERDICTS[tone]), ...files, silence, remarksView(remarks));
  }

  tell(headline: string, remarks: Remarks = {}): void {
    const tone = gravest(remarks) ?? "plain";
    this.#receipt(tone, badge(tone, headline), remarksView(remarks));
  }

  /** A receipt with a warning stays until the user dismisses it. */
  clearQuiet(): void {
    for (const quiet of this.element.querySelectorAll(".receipt.good, .receipt.plain")) quiet.remove();
  }

  #receipt(tone: string, headline: Child, ...details: Child[]): void {
    const dismiss = button({ class: "dismiss", "aria-label": "Dismiss" }, () => receipt.remove(), "×");
    const receipt = el("section", { class: `notice receipt ${tone}` }, el("h2", {}, headline), dismiss, ...details);
    this.clearQuiet();
    this.element.prepend(receipt);
    this.element.scrollTop = 0;
  }
}
