// Decodes or scans a pasted hex listing.
import { isObject, jsonText, type Json, type JsonObject } from "../../../../codecs/json.ts";
import { decodeText } from "../../../../codecs/unicode.ts";
import { WORD_ORDERS } from "../../../../formats/records/listings/hex-listing.ts";
import type { DecodedListing } from "../../../workbench/jobs/listings.ts";
import { button, el, type Child } from "../../kit/dom.ts";
import { counted, grouped, sizeText } from "../../kit/text.ts";
import type { Bench, Screen } from "../bench.ts";
import { AS_TYPED, fileButton, form, group, labelled, listBox, numberBox, optional } from "../parts/form.ts";
import { textBox, tickBox, type Option } from "../parts/form.ts";
import { actions, folded, panel, quiet, screenOf } from "../parts/panels.ts";
import { refusalView, remarksView } from "../parts/remarks.ts";
import { ResultArea } from "../parts/result.ts";
import { sampleBytes } from "../samples.ts";

/** A browser's text box cannot hold much more. */
const LONGEST_LISTING = 20e6;
const LISTING_NAME = /\.(lst|txt|hex|log|prn|out|xxd|od)$/i;
/** Of the structures found, so many are unfolded. */
const MOST_UNFOLDED = 3;
const HEADING_KEYS = ["$structure", "$version", "$options", "$address", "$offset", "$confidence"];

function valueView(value: Json | undefined): HTMLElement {
  if (Array.isArray(value) && value.some(isObject))
    return el("ul", { class: "items" }, ...value.map((item: Json) => el("li", {}, valueView(item))));
  if (!isObject(value))
    return el("code", { class: "listing" }, typeof value === "string" ? value : jsonText(value ?? null));
  const pairs = Object.entries(value as JsonObject).map(([key, held]) =>
    el("div", {}, el("span", { class: "quiet" }, `${key} `), valueView(held)),
  );
  return el("div", { class: "pairs" }, ...pairs);
}

function structureView(value: JsonObject, position: number): HTMLElement {
  const { $structure, $address, $offset, $confidence } = value;
  const place = $address === undefined ? `offset ${Number($offset ?? 0)}` : `address ${String($address)}`;
  const sureness = $confidence === undefined ? "" : `, confidence ${Number($confidence)}`;
  const fields = Object.entries(value).filter(([key]) => !HEADING_KEYS.includes(key));
  const rows = fields.flatMap(([key, held]) => [el("dt", {}, key), el("dd", {}, valueView(held))]);
  const view = folded(`${String($structure)} at ${place}${sureness}`, el("dl", { class: "values" }, ...rows));
  view.open = position < MOST_UNFOLDED;
  return view;
}

function decodedView({ desk }: Bench, decoded: DecodedListing): Child[] {
  const { values, count, remarks } = decoded;
  return [
    remarksView(remarks),
    ...values.map(structureView),
    count > values.length && quiet(`These are the first ${values.length} of ${grouped(count)}. The JSON has them all.`),
    actions(button({ class: "button primary" }, () => desk.save(decoded), "Save as JSON")),
  ];
}

export function listingScreen(bench: Bench): Screen {
  const { builtIn, desk } = bench;
  const text = el("textarea", { ...AS_TYPED, rows: 14, wrap: "off", required: true, placeholder: "Paste it here" });
  const structures = builtIn.structures.map(({ name, title }): Option<string> => [`${name}: ${title}`, name]);
  const what = group({
    structure: listBox({ label: "Structure", flag: "as" }, structures, "os3.rib"),
    follow: tickBox({ label: "With what it points to", flag: "follow" }),
  });
  const where = group({
    address: textBox({ label: "Address", flag: "address" }, "the first byte"),
    count: numberBox({ label: "How many", flag: "count" }, 1),
  });
  const how = group({
    origin: textBox({ label: "Origin", flag: "origin" }, "as listed"),
    charset: listBox({ label: "Character set", flag: "charset" }, optional("The structure’s own", builtIn.charsets)),
    order: listBox({ label: "Word order", flag: "wordOrder" }, optional("As the listing shows", WORD_ORDERS)),
  });
  const result = new ResultArea(desk);
  const clear = (): void => result.reset(quiet("Scan the listing for a structure, or decode one at an address."));

  function decode(scan: boolean): void {
    if (!source.reportValidity()) return;
    void result.attempt({
      doing: scan ? "Scanning" : "Decoding",
      refusal: scan ? "Cannot scan" : "Cannot decode",
      job: "decodeListing",
      request: { text: text.value, ...what.value(), ...how.value(), ...(scan ? { scan } : where.value()) },
      draw: (decoded) => decodedView(bench, decoded),
    });
  }

  function takeBytes(): void {
    if (!source.reportValidity()) return;
    void result.attempt({
      doing: "Reading the listing",
      refusal: "Cannot read it",
      job: "listingBytes",
      request: { text: text.value, order: how.value().order },
      draw(outcome) {
        const file = new File([...outcome.outputs[0].pieces], "listing.bin");
        const buttons = [
          button({ class: "button primary" }, () => desk.save(outcome), "Save the bytes"),
          button({ class: "button" }, () => bench.openCopies([file], outcome.remarks), "Open them as an image"),
        ];
        return [
          el("p", {}, `It lists ${counted(file.size, "byte")}.`),
          remarksView(outcome.remarks),
          actions(...buttons),
        ];
      },
    });
  }

  function show(bytes: Uint8Array): void {
    text.value = decodeText(bytes);
    clear();
  }

  async function takeFiles([file]: readonly File[]): Promise<void> {
    const refuse = (reason: string): void => result.reset(refusalView(`Cannot open ${file.name}`, reason));
    if (file.size > LONGEST_LISTING)
      return refuse(`This page takes ${sizeText(LONGEST_LISTING)} at most; platter decode --hex takes more.`);
    await file.arrayBuffer().then(
      (buffer) => show(new Uint8Array(buffer)),
      () => refuse("The browser cannot read it."),
    );
  }

  const source = form(
    () => decode(false),
    labelled({ label: "Listing" }, text),
    actions(
      fileButton("Open a listing…", { id: "listing-file" }, takeFiles),
      button({ class: "button" }, () => show(sampleBytes(builtIn, "core.lst")), "Try a synthetic sample"),
    ),
    what.element,
    where.element,
    folded("More choices", how.element),
    actions(
      button({ class: "button primary" }, () => decode(true), "Scan"),
      el("button", { class: "button" }, "Decode"),
      button({ class: "button" }, takeBytes, "Take its bytes"),
    ),
  );
  source.addEventListener("input", clear);
  clear();
  return {
    element: screenOf(
      "Read a hex listing",
      "A mainframe’s printed dump, the output of xxd, od or hexdump, or bare hex.",
      el("div", { class: "columns" }, panel("The listing", source), panel("What it holds", result.element)),
    ),
    takeDropped(files) {
      const isWanted = files.length === 1 && LISTING_NAME.test(files[0].name);
      if (isWanted) void takeFiles(files);
      return isWanted;
    },
  };
}
