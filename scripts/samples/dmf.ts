import { addFile, addPool, createPack, formatSigned } from "../../formats/dmf/index.ts";
import { Draft, openImage } from "../../formats/index.ts";

const GOODS = ["BOBBIN", "NEEDLE", "TREADLE", "SPOOL PIN", "FEED DOG", "HAND WHEEL", "DRIVE BELT"];

/** Part number at 0, description at 6, and a signed quantity at 26. */
const stock = Array.from({ length: 14 }, (_, index) => {
  const description = `${GOODS[index % GOODS.length]} NO ${Math.floor(index / GOODS.length) + 1}`;
  return `${1010 + index * 10}  ${description.padEnd(20)}${formatSigned(((index * 37) % 200) - 20, 4)}`;
});

/** Two sectors to a record. */
const orders = [1, 2, 3].map((order) => `ORDER ${order}`.padEnd(100, ".") + `DELIVER TO STORE ${order * 7}`);

function pack(charset?: string): Uint8Array {
  const draft = new Draft(openImage(createPack({ name: "STORES", device: "model42", sectors: 120, charset })));
  const keys = [{ items: [{ offset: 0, length: 4 }] }, { items: [{ offset: 6, length: 20 }] }];
  addFile(draft, "STOCK", { recordLength: 30, records: stock, keys });
  addPool(draft, "SALES", 30);
  addFile(draft, "SALES.ORDERS", { recordLength: 120, records: orders });
  addFile(draft, "SALES.REPORT", { recordLength: 80 });
  return draft.toBytes();
}

/** The same chains as another layout might hold them: no labels, and each link in front of its data. */
function withoutLabels(image: Uint8Array): Uint8Array {
  const changed = new Uint8Array(image.length).fill(0x20);
  for (let at = 0; at < image.length; at += 100) {
    if (/^(DMF |POOL|FILE|INDX)/.test(String.fromCharCode(...image.subarray(at, at + 4)))) continue;
    changed.set(image.subarray(at + 94, at + 100), at);
    changed.set(image.subarray(at, at + 94), at + 6);
  }
  return changed;
}

export function samples(): Record<string, Uint8Array | string> {
  return { "dmf.img": pack(), "dmf-sixbit.img": pack("sixbit"), "dmf-unlabelled.img": withoutLabels(pack()) };
}
