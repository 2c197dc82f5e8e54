import type { ReportView } from "./report-view.ts";

/** Browsers refuse a page that changes its address much more often, as a key that is held down would. */
const MOST_WRITES_A_SECOND = 8;

/** Keeps a view's place in the page's address, so that reloading, Back and a bookmark return to it. */
export function keepPlace(view: ReportView): void {
  const options = { signal: view.signal };
  let [recentWrites, isOwed] = [0, false];

  function write(): void {
    isOwed = recentWrites >= MOST_WRITES_A_SECOND;
    const fragment = `#${view.place}`;
    if (isOwed || view.signal.aborted || fragment === location.hash) return;
    history.replaceState(history.state, "", fragment);
    recentWrites++;
    setTimeout(() => {
      recentWrites--;
      if (isOwed) write();
    }, 1000);
  }

  // Following a link is a step that Back undoes. Every other move only updates the present step.
  const beforeLink = ({ target }: Event): void => {
    if (!(target instanceof Element) || target.closest('a[href^="#"]') === null) return;
    history.replaceState(history.state, "", `#${view.place}`);
    history.pushState(history.state, "");
  };
  view.element.addEventListener("click", beforeLink, { ...options, capture: true });
  for (const type of ["click", "keydown", "input", "change"]) view.element.addEventListener(type, write, options);
  addEventListener("hashchange", () => view.goTo(location.hash.slice(1)), options);
  if (location.hash !== "") view.goTo(location.hash.slice(1));
}
