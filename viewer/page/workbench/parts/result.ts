import type { JobName, RequestOf, ResultOf } from "../../../workbench/protocol.ts";
import { button, el, fill, setAttributes, type Child } from "../../kit/dom.ts";
import type { Desk } from "./desk.ts";
import { failureView } from "./remarks.ts";

export interface Attempt<Name extends JobName> {
  readonly doing: string;
  /** Stands above the reason if it fails. */
  readonly refusal: string;
  readonly job: Name;
  readonly request: RequestOf<Name>;
  draw(result: ResultOf<Name>): Child[];
}

/** The place on a screen for the result of a job. Only the latest job counts. */
export class ResultArea {
  readonly element = el("div", { class: "result", tabindex: -1 });
  #control: AbortController | undefined;

  constructor(private readonly desk: Desk) {}

  /** Ends any job under way, and shows something else, or nothing. */
  reset(...children: Child[]): void {
    this.#control?.abort();
    this.#control = undefined;
    this.#show(children);
  }

  async attempt<Name extends JobName>(attempt: Attempt<Name>): Promise<void> {
    const { doing, refusal, job, request, draw } = attempt;
    this.#control?.abort();
    const control = (this.#control = new AbortController());
    this.markStale();
    const ending = await this.desk.run(doing, job, request, control);
    if (this.#control !== control) return;
    const again = button({ class: "link" }, () => void this.attempt(attempt), "Start again");
    if (ending.kind === "done") this.#show(draw(ending.result));
    else if (ending.kind === "failed") this.#show([failureView(refusal, ending)]);
    else this.#show([el("p", { class: "notice" }, `${doing} was cancelled. `, again)]);
  }

  /** What is shown no longer answers the form, so it cannot be saved. */
  markStale(): void {
    if (this.element.contains(document.activeElement)) this.element.focus({ preventScroll: true });
    setAttributes(this.element, { "aria-busy": true });
    for (const child of this.element.children) child.toggleAttribute("inert", true);
  }

  #show(children: readonly Child[]): void {
    setAttributes(this.element, { "aria-busy": undefined });
    fill(this.element, ...children);
  }
}
