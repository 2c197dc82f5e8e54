import type { BuiltIn } from "../../workbench/built-in.ts";
import { el, pageData, showPage } from "../kit/dom.ts";
import { acceptDrops } from "./drop.ts";
import { Desk } from "./parts/desk.ts";
import { Workers } from "./parts/workers.ts";
import { Workbench } from "./workbench.ts";

/** Draws the page. The modules are those that declare the layouts of every system. */
export function showWorkbench(layoutModules: readonly object[], workerScript: string): void {
  const builtIn = pageData<BuiltIn>();
  const desk = new Desk(new Workers(workerScript));
  const workbench = new Workbench(builtIn, desk, layoutModules);
  const footer = `Platter ${builtIn.version}. This page needs no network and no other file, and stores nothing.`;
  showPage(workbench.topBar.element, workbench.element, desk.element, el("footer", {}, footer));
  acceptDrops((files) => workbench.drop(files));
  addEventListener("hashchange", () => {
    desk.clearQuiet();
    workbench.show();
  });
  addEventListener("beforeunload", (event) => workbench.hasUnsavedWork && event.preventDefault());
  workbench.show();
}
