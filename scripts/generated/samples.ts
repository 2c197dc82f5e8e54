import { prettyJson } from "../../codecs/json.ts";
import { decodeStructures } from "../../codecs/structure-json.ts";
import { catalogue, decodeImage, openImage } from "../../formats/index.ts";
import { coreDump } from "../samples/core-dump.ts";
import { samples as dmf } from "../samples/dmf.ts";
import { samples as gcos8 } from "../samples/gcos8.ts";
import { samples as labelled } from "../samples/labelled.ts";
import { samples as os3Cards } from "../samples/os3-cards.ts";
import { samples as os3 } from "../samples/os3.ts";
import { samples as p800 } from "../samples/p800.ts";
import { samples as plugin } from "../samples/plugin.ts";
import { samples as records } from "../samples/records.ts";
import { samples as tossLogs } from "../samples/toss-logs.ts";
import { samples as toss } from "../samples/toss.ts";

type Files = Record<string, Uint8Array | string>;

/** Each structure's sample, as its bytes and as `decode --as` prints them. */
function structureSamples(): Files {
  const files: Files = {};
  for (const layout of catalogue) {
    const { sample, sampleOptions: options } = layout.declaration;
    const bytes = layout.encode(sample, options);
    const [json] = decodeStructures(layout, bytes, { options });
    files[`structures/${layout.name}.bin`] = bytes;
    files[`structures/${layout.name}.json`] = `${prettyJson(json)}\n`;
  }
  return files;
}

export function allSamples(): Files {
  const images: Files = {
    ...dmf(),
    ...gcos8(),
    ...labelled(),
    ...os3(),
    ...os3Cards(),
    ...p800(),
    ...plugin(),
    ...records(),
    ...tossLogs(),
    ...toss(),
  };
  const dump = [...decodeImage(openImage(images["bank.img"] as Uint8Array))].join("");
  return { ...images, "bank.json": dump, "core.lst": coreDump(), ...structureSamples() };
}
