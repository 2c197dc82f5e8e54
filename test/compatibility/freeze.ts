// Keeps what this release writes, for every later one to open: node scripts/run.js test/compatibility/freeze.ts
// Run it when a stored format is added or changed. A folder that is there is never rewritten.
import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { prettyJson } from "../../codecs/json.ts";
import {
  catalogue,
  createVolume,
  decodeImage,
  Draft,
  HostError,
  imageBytes,
  importFile,
  openImage,
  removeFile,
} from "../../formats/index.ts";
import { editImageFiles } from "../../formats/media/host/index.ts";
import { hostOperations } from "../../formats/media/host/operations.ts";
import { sampleImages } from "../support/samples.ts";
import { contentsOf } from "./contents.ts";
import { DOCUMENTS } from "./documents.ts";

const folder = `test/compatibility/${JSON.parse(readFileSync("package.json", "utf8")).version}`;
const keep = (name: string, content: string | Uint8Array) =>
  writeFileSync(`${folder}/${name}.gz`, gzipSync(content, { level: 9 }));
mkdirSync(folder);

function written(system: string, device: string, container: string) {
  const draft = new Draft(openImage(imageBytes(createVolume({ system, device, name: "KEPT" }).image, container)));
  importFile(
    draft,
    { name: "NOTES", records: ["THIS VOLUME IS SYNTHETIC", "AND SO IS THIS RECORD"] },
    { created: "1983-06-15" },
  );
  return draft.toBytes();
}

const images: [string, Uint8Array][] = [
  ...sampleImages.map((name): [string, Uint8Array] => [name, readFileSync(`samples/${name}`)]),
  ["written-diskette.imd", written("ibm-diskette", "diskette-1", "imd")],
  ["written-gcos8.tap", written("gcos8", "tape", "simh")],
];
const contents = images.map(([name, bytes]) => {
  keep(name, bytes);
  keep(`${name}.json`, [...decodeImage(openImage(bytes))].join(""));
  return [name, contentsOf(openImage(bytes))];
});
writeFileSync(`${folder}/contents.json`, `${prettyJson(Object.fromEntries(contents))}\n`);

const structures = catalogue.map(({ name }) => ({
  json: JSON.parse(readFileSync(`samples/structures/${name}.json`, "utf8")),
  hex: readFileSync(`samples/structures/${name}.bin`, "hex"),
}));
keep("structures.json", JSON.stringify(structures));
copyFileSync("samples/accounts.layout.json", `${folder}/accounts.layout.json`);
for (const [name, make] of Object.entries(DOCUMENTS)) keep(name, JSON.stringify(make()));
for (const name of ["api.txt", "commands.txt"]) keep(name, readFileSync(`test/package/snapshots/${name}`));

// An image with its journal, as a crash just before the commit leaves them.
const crashed = ".cache/crashed.img";
copyFileSync("samples/bank.img", crashed);
function stop(): never {
  for (const name of readdirSync(".cache").filter((name) => /^crashed\.img(\.platter-journal)?$/.test(name)))
    keep(name, readFileSync(`.cache/${name}`));
  throw new HostError("stopped");
}
const edit = editImageFiles([crashed], { operations: { ...hostOperations, rename: stop } });
try {
  removeFile(edit.drafts, "ACCOUNTS");
  edit.flush();
} catch (error) {
  if (!(error instanceof HostError)) throw error;
} finally {
  edit.close();
}
