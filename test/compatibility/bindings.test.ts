import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { bindings } from "../../codecs/index.ts";
import { catalogue } from "../../formats/index.ts";
import { bindingNames } from "./binding-names.ts";

it("the bindings keep every function, constant and attribute of release 0.1.0", () => {
  const released = gunzipSync(readFileSync("test/compatibility/bindings-0.1.0.txt.gz")).toString().split("\n");
  const now = new Set(bindingNames([...bindings(catalogue, "c").files, ...bindings(catalogue, "kaitai").files]));
  expect(released.length).toBeGreaterThan(4000);
  expect(released.filter((name) => !now.has(name))).toEqual([]);
});
