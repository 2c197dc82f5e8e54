// A process to be killed: it turns the images into their `.new` twins and back into their `.old` ones, for ever.
import { readFileSync, writeSync } from "node:fs";
import { editImageFiles } from "../../../../formats/media/host/index.ts";
import { itemsOf, openImage } from "../../../../formats/media/index.ts";
import { changedPages } from "./changed-pages.ts";

const paths = process.argv.slice(2);
const states = ["new", "old"].map((state) => paths.map((path) => openImage(readFileSync(`${path}.${state}`))));
const payloads = states.map((media) => media.map(({ payload }) => payload.read(0, payload.size)));
const patches = payloads.map((own, state) =>
  own.map((bytes, index) => changedPages(bytes, payloads[1 - state][index])),
);
const parent = process.ppid;

for (let turn = 0; process.ppid === parent; turn++) {
  using edit = editImageFiles(paths);
  edit.drafts.forEach((draft, index) => {
    const wanted = states[turn % 2][index];
    if (wanted.kind === "tape") draft.rewriteTape(itemsOf(wanted));
    else for (const { offset, bytes } of patches[turn % 2][index]) draft.payload.write(offset, bytes);
  });
  edit.flush();
  if (turn === 0) writeSync(1, "under way\n");
}
