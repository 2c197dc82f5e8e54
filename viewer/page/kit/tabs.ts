import { button, el, setAttributes } from "./dom.ts";

export interface Tab {
  readonly name: string;
  readonly count?: number;
  readonly panel: HTMLElement;
}

export class Tabs {
  readonly element: HTMLElement;
  readonly #buttons: HTMLButtonElement[];
  #position = 0;

  constructor(private readonly tabs: readonly Tab[]) {
    this.#buttons = tabs.map(({ name, count, panel }, position) => {
      const [id, panelId] = [`tab-${position}`, `panel-${position}`];
      setAttributes(panel, { id: panelId, role: "tabpanel", "aria-labelledby": id });
      const tally = count !== undefined && el("span", { class: "tally" }, String(count));
      const tab = button({ id, role: "tab", "aria-controls": panelId }, () => this.open(name), name, tally);
      tab.addEventListener("keydown", (event) => this.#onKey(event, position));
      return tab;
    });
    const list = el("div", { role: "tablist", "aria-label": "Views" }, ...this.#buttons);
    this.element = el("section", { class: "pane tabs" }, list, ...tabs.map(({ panel }) => panel));
    this.open(tabs[0].name);
  }

  get current(): string {
    return this.tabs[this.#position].name;
  }

  focus(): void {
    this.#buttons[this.#position].focus();
  }

  /** A name that no tab has opens the first. */
  open(name: string): void {
    this.#position = Math.max(
      0,
      this.tabs.findIndex((tab) => tab.name === name),
    );
    for (const [position, tab] of this.tabs.entries()) {
      const isOpen = position === this.#position;
      tab.panel.hidden = !isOpen;
      setAttributes(this.#buttons[position], { "aria-selected": isOpen, tabindex: isOpen ? 0 : -1 });
    }
  }

  #onKey(event: KeyboardEvent, position: number): void {
    const moves: Record<string, number | undefined> = {
      ArrowLeft: position - 1,
      ArrowRight: position + 1,
      Home: 0,
      End: -1,
    };
    const move = moves[event.key];
    if (move === undefined) return;
    event.preventDefault();
    const next = (move + this.tabs.length) % this.tabs.length;
    this.open(this.tabs[next].name);
    this.focus();
  }
}
