// The images that the user has given, when they are not simply one set: the members of an archive, or unrelated files.
import type { GivenImage } from "../../../workbench/jobs/images.ts";
import { button, el, fill } from "../../kit/dom.ts";
import { counted, grouped, sizeText } from "../../kit/text.ts";
import type { Bench } from "../bench.ts";
import { textBox } from "../parts/form.ts";
import { imageName, type OfferedImage } from "../parts/opening.ts";
import { actions, quiet } from "../parts/panels.ts";

const [MOST_WITHOUT_FILTER, MOST_LISTED] = [12, 500];

export function imageList(
  bench: Bench,
  offered: readonly OfferedImage[],
  open: (images: readonly GivenImage[]) => void,
): HTMLElement {
  const ticked = new Set<OfferedImage>();
  const inOrder = (): OfferedImage[] => offered.filter((image) => ticked.has(image));
  const buttons = [
    button({ class: "button" }, () => open(inOrder()), "Open the ticked as one set"),
    button({ class: "button" }, () => bench.merge(inOrder()), "Merge the ticked as reads"),
  ];
  const follow = (): void => buttons.forEach((own) => (own.disabled = ticked.size < 2));
  const itemOf = (image: OfferedImage): HTMLElement => {
    const name = imageName(image);
    const tick = el("input", { type: "checkbox", "aria-label": `Tick ${name}` });
    tick.checked = ticked.has(image);
    tick.addEventListener("change", () => {
      if (!ticked.delete(image)) ticked.add(image);
      follow();
    });
    const link = button({ class: "link" }, () => open([image]), name);
    return el("li", {}, tick, link, el("span", { class: "quiet" }, sizeText(image.size)));
  };
  const [list, filter] = [el("ul", { class: "images" }), textBox({ label: "Only names with" })];
  const draw = (): void => {
    const wanted = filter.value()?.toLowerCase() ?? "";
    const found = offered.filter((image) => imageName(image).toLowerCase().includes(wanted));
    const more = found.length > MOST_LISTED && el("li", {}, `and ${grouped(found.length - MOST_LISTED)} more`);
    fill(list, ...found.slice(0, MOST_LISTED).map(itemOf), more);
  };
  filter.element.addEventListener("input", draw);
  draw();
  follow();
  return el(
    "div",
    { class: "stack" },
    quiet(`${counted(offered.length, "file")}. Open one by its name, or tick several that belong together.`),
    offered.length > MOST_WITHOUT_FILTER && filter.element,
    list,
    actions(...buttons),
  );
}
