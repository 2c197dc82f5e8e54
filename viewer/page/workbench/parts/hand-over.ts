// The last step of a change: the copy has been made and described, and is saved only if the user says so.
import type { Finding } from "../../../../formats/media/findings.ts";
import type { Outcome } from "../../../workbench/jobs/outcome.ts";
import { button, el } from "../../kit/dom.ts";
import type { Bench } from "../bench.ts";
import { tickBox } from "./form.ts";
import { actions, panel, quiet } from "./panels.ts";
import { remarksView } from "./remarks.ts";

/** Buttons that work only while a box is ticked. */
function afterConsent(consent: string, buttons: readonly HTMLButtonElement[]): HTMLElement {
  const tick = tickBox({ label: consent });
  const follow = (): void => buttons.forEach((own) => (own.disabled = tick.value() !== true));
  tick.element.addEventListener("change", follow);
  follow();
  return el("div", { class: "consent" }, tick.element, actions(...buttons));
}

/** With `consent`, the user must first agree to that sentence. */
export function handOver(bench: Bench, outcome: Outcome, consent?: string): HTMLElement {
  const { outputs, remarks } = outcome;
  // A browser may hold back a second download from one click, so each volume of a set has its own button.
  const savers = outputs.map((output) => {
    const text = outputs.length === 1 ? "Save the copy" : `Save ${output.stem}${output.ending}`;
    return button({ class: "button primary" }, () => bench.desk.save({ outputs: [output], remarks }), text);
  });
  const files = (): File[] => outputs.map(({ stem, ending, pieces }) => new File([...pieces], stem + ending));
  const opener = button({ class: "button" }, () => bench.openCopies(files(), remarks), "Open it here");
  const buttons = [...savers, opener];
  return consent === undefined ? actions(...buttons) : afterConsent(consent, buttons);
}

/** Why a change was not made, and the way on. */
export function lossPanel(losses: readonly Finding[], onAccept: () => void): HTMLElement {
  const view = panel(
    "Stopped: this would erase the last trace of a loss",
    quiet("The copy would look sound, though it lacks what is named here. If you go on, keep the original too."),
    remarksView({ findings: losses }),
    afterConsent("I accept this loss", [button({ class: "button primary" }, onAccept, "Go on")]),
  );
  view.classList.add("stopped");
  return view;
}
