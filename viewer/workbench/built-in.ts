// The page's data: its samples, and what its forms offer. With these worked out by the build, only the worker needs
// the systems' code.
import { charsets } from "../../codecs/charsets.ts";
import type { OptionDeclarations } from "../../codecs/options.ts";
import { RECORD_FORMATS } from "../../formats/access/stated-format.ts";
import { containers } from "../../formats/media/containers/index.ts";
import { EVERY_DEVICE } from "../../formats/os3/layouts/codes.ts";
import { catalogue, systems } from "../../formats/registry.ts";
import { toBase64 } from "../base64.ts";

const SAMPLES = ["bank.imd", "ibm-labels.aws", "core.lst"] as const;

export type SampleName = (typeof SAMPLES)[number];

export interface Titled {
  readonly name: string;
  readonly title: string;
}

export interface SystemChoice extends Titled {
  readonly open: OptionDeclarations;
  readonly repair: OptionDeclarations;
  readonly devices: readonly string[];
}

export interface BuiltIn {
  readonly version: string;
  /** Each in base 64. */
  readonly samples: Readonly<Record<SampleName, string>>;
  readonly systems: readonly SystemChoice[];
  readonly containers: readonly (Titled & { readonly kind: "disk" | "tape"; readonly ending: string })[];
  readonly structures: readonly Titled[];
  readonly charsets: readonly string[];
  readonly recordFormats: readonly string[];
  readonly ribDevices: readonly string[];
}

export function builtIn(version: string, readSample: (name: SampleName) => Uint8Array): BuiltIn {
  return {
    version,
    samples: Object.fromEntries(SAMPLES.map((name) => [name, toBase64(readSample(name))])) as BuiltIn["samples"],
    systems: systems.map(({ name, title, settings: { open = {}, repair = {} } = {}, devices = [] }) => ({
      name,
      title,
      open,
      repair,
      devices,
    })),
    containers: containers.map(({ name, title, kind, endings }) => ({ name, title, kind, ending: endings[0] })),
    structures: catalogue.map(({ name, title }) => ({ name, title })),
    charsets: charsets.map(({ name }) => name),
    recordFormats: RECORD_FORMATS,
    ribDevices: EVERY_DEVICE,
  };
}
