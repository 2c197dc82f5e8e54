// The form that overrides detection, and says how a plain file holds its records.
import { optionFlag } from "../../../../codecs/options.ts";
import type { Titled } from "../../../workbench/built-in.ts";
import type { Reading, Subject } from "../../../workbench/jobs/images.ts";
import type { Bench } from "../bench.ts";
import { form, group, listBox, numberBox, optional, settingsGroup, submitButton } from "../parts/form.ts";
import { textBox, tickBox, type Option } from "../parts/form.ts";
import { actions, folded } from "../parts/panels.ts";

function detectedOr(items: readonly Titled[]): Option<string | undefined>[] {
  return [["Detect", undefined], ...items.map(({ name, title }): Option<string> => [`${name}: ${title}`, name])];
}

/** What has been said, as the command's flags would say it. */
function flagsOf({ options, ...rest }: Reading): string {
  const given = Object.entries({ ...options, ...rest }).filter(([, value]) => value !== undefined);
  return given.map(([key, value]) => (value === true ? optionFlag(key) : `${optionFlag(key)} ${value}`)).join(" ");
}

/** `found` is the system that the images were read as, whose own settings are offered too. */
export function readingPanel(bench: Bench, { images, reading }: Subject, found?: string): HTMLDetailsElement {
  const { systems, containers, charsets, recordFormats } = bench.builtIn;
  const { options } = reading;
  const system = options.system ?? found;
  const general = group({
    system: listBox({ label: "System", flag: "system" }, detectedOr(systems), options.system),
    charset: listBox({ label: "Character set", flag: "charset" }, optional("Detect", charsets), options.charset),
    recordLength: numberBox({ label: "Record length", flag: "recordLength" }, 1, options.recordLength),
    recordFormat: listBox(
      { label: "Record format", flag: "recordFormat" },
      optional("As labelled, or fixed", recordFormats),
      options.recordFormat,
    ),
    container: listBox({ label: "Container", flag: "container" }, detectedOr(containers), reading.container),
    geometry: textBox({ label: "Geometry", flag: "geometry" }, "such as 77x1x26x128", reading.geometry),
  });
  const own = settingsGroup(systems.find(({ name }) => name === system)?.open ?? {}, options);
  const salvage = tickBox(
    { label: "Salvage: find files without trusting the label or directory", flag: "salvage" },
    reading.salvage,
  );
  const reread = (): void => {
    const { container, geometry, ...stated } = general.value();
    const settings = (stated.system ?? found) === system ? own.value() : {};
    const changed = { container, geometry, salvage: salvage.value(), options: { ...settings, ...stated } };
    void bench.reread({ images, reading: changed });
  };
  const panel = folded(
    `How it is read: ${flagsOf(reading) || "as detected"}`,
    form(reread, general.element, own.element, salvage.element, actions(submitButton("Read it again"))),
  );
  panel.classList.add("pane", "reading");
  return panel;
}
