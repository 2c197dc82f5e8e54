import { el, fill, setAttributes } from "../kit/dom.ts";
import { fileButton } from "./parts/form.ts";
import { IMAGE_ROUTES, isToolRoute, TOOL_ROUTES, type Route } from "./routes.ts";

/** The way home, a link to each screen, and the button that opens images. */
export class TopBar {
  readonly element: HTMLElement;
  readonly #title = el("code", { class: "subject" });
  readonly #links = Object.entries({ ...IMAGE_ROUTES, ...TOOL_ROUTES }).map(([route, text]) => ({
    route,
    link: el("a", { href: `#${route}` }, text),
  }));

  constructor(onChoose: (files: File[]) => void) {
    this.element = el(
      "div",
      { class: "top-bar", role: "banner" },
      el("a", { class: "brand", href: "#start" }, el("span", { class: "logo" }), el("b", {}, "Platter"), "workbench"),
      this.#title,
      el("nav", { "aria-label": "Screens" }, ...this.#links.map(({ link }) => link)),
      fileButton("Open…", { id: "open", takesSeveral: true }, onChoose),
    );
  }

  /** `usable` are those of the screens for images that have something to show. `title` names what is open. */
  show(current: Route, usable: readonly string[], title: string | undefined): void {
    fill(this.#title, title);
    for (const { route, link } of this.#links) {
      link.hidden = !isToolRoute(route) && !usable.includes(route);
      setAttributes(link, { "aria-current": route === current ? "page" : undefined });
    }
  }
}
