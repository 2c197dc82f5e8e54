import type { AssembledCall, RibRequest } from "../../../workbench/jobs/rib.ts";
import { button, el, fill, type Child } from "../../kit/dom.ts";
import type { Bench, Screen } from "../bench.ts";
import { AS_TYPED, fileButton, form, group, labelled, listBox, optional, textBox, tickBox } from "../parts/form.ts";
import { actions, panel, plainTable, quiet, screenOf } from "../parts/panels.ts";
import { remarksView } from "../parts/remarks.ts";
import { ResultArea } from "../parts/result.ts";

const EXAMPLE = { call: "RIB BFSZ=512,IOA1=BUFF,RCSZ=80", symbols: "BUFF=0x1000" };
const TYPING_PAUSE_MS = 200;

function bytesView({ desk }: Bench, assembled: AssembledCall): Child[] {
  const rows = assembled.parts.map(({ offset, code, data, meaning }) => [
    String(offset),
    el("code", { class: "lit" }, code),
    el("code", {}, data),
    meaning,
  ]);
  const hex = assembled.parts.map(({ code, data }) => code + data).join("");
  return [
    plainTable("The bytes of the RIB", ["Offset", "Code", "Data", "Meaning"], rows),
    el("code", { id: "rib-hex", class: "listing" }, hex),
    remarksView(assembled.remarks),
    actions(button({ class: "button primary" }, () => desk.save(assembled), "Save the bytes")),
  ];
}

export function ribScreen(bench: Bench): Screen {
  const call = el("textarea", { ...AS_TYPED, rows: 7, wrap: "off" }, EXAMPLE.call);
  const choice = group({
    symbols: textBox({ label: "Symbols", flag: "symbol" }, "NAME=VALUE, NAME=VALUE", EXAMPLE.symbols),
    device: listBox({ label: "Device", flag: "device" }, optional("As the keywords suggest", bench.builtIn.ribDevices)),
    strict: tickBox({ label: "Refuse provisional codes", flag: "strict" }),
  });
  const [result, equatesName] = [new ResultArea(bench.desk), el("span", { class: "quiet" })];
  let equates: File | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;

  function assemble(): void {
    const { symbols, device, strict } = choice.value();
    const stated = { symbols: symbols === undefined ? [] : [symbols], device: device as RibRequest["device"], strict };
    void result.attempt({
      doing: "Assembling",
      refusal: "It does not assemble",
      job: "assemble",
      request: { ...stated, call: call.value, equates },
      draw: (assembled) => bytesView(bench, assembled),
    });
  }

  function takeEquates([file]: readonly (File | undefined)[]): void {
    equates = file;
    const remove = button({ class: "link" }, () => takeEquates([]), "Remove");
    fill(equatesName, ...(file === undefined ? [] : [`${file.name} `, remove]));
    assemble();
  }

  const source = form(
    assemble,
    labelled({ label: "Macro call" }, call),
    choice.element,
    actions(fileButton("Take codes from a RIBEQU listing…", { id: "equates" }, takeEquates), equatesName),
  );
  source.addEventListener("input", () => {
    result.markStale();
    clearTimeout(timer);
    timer = setTimeout(assemble, TYPING_PAUSE_MS);
  });
  assemble();
  return {
    element: screenOf(
      "Assemble a RIB",
      "A resource information block is how a program describes a file to Sperry Univac’s OS/3.",
      el(
        "div",
        { class: "columns" },
        panel("The call", quiet("Type it, or paste its cards. The bytes follow as you type."), source),
        panel("Its bytes", result.element),
      ),
    ),
  };
}
