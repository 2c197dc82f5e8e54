import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import * as dmf from "../../formats/dmf/index.ts";
import * as gcos8 from "../../formats/gcos8/index.ts";
import {
  createVolume,
  Draft,
  imageBytes,
  InputError,
  openImage,
  orThrow,
  StatusError,
  type EngineOutcome,
} from "../../formats/index.ts";
import * as os3 from "../../formats/os3/index.ts";
import * as p800 from "../../formats/p800/index.ts";
import * as toss from "../../formats/toss/index.ts";

const sample = (name: string) => openImage(readFileSync(`samples/${name}`));

it("every system exports the one orThrow", () => {
  expect(new Set([toss, os3, dmf, gcos8, p800].map((system) => system.orThrow))).toEqual(new Set([orThrow]));
  expect(new Set([toss.StatusError, os3.StatusError])).toEqual(new Set([StatusError]));
});

it.each<[string, () => EngineOutcome, object, RegExp]>([
  [
    "toss",
    () => new toss.Engine(sample("bank.img")).task().open("NOSUCH", "IN"),
    { condition: "file unknown", returnStatus: 9 },
    /^file unknown: .*NOSUCH/,
  ],
  ["os3", () => new os3.Engine().job().file("NOSUCH").input(), { conditionCode: 1 }, /^file not open: DMINP/],
  [
    "dmf",
    () => {
      const machine = new dmf.LiocsC();
      machine.mount(0, new Draft(sample("dmf.img")));
      return machine.load(1).open("NOSUCH");
    },
    { condition: "file-not-found", exit: "error", status: "E" },
    /^file-not-found: .*FILE NOT FOUND/,
  ],
  [
    "gcos8",
    () => new gcos8.GlobalDataManagement().process().call("DOPN", new Uint8Array(9)),
    { status: { major: 1, minor: 1 } },
    /^status 1\/1, /,
  ],
  [
    "p800",
    () =>
      new p800.Monitor(new Draft(openImage(imageBytes(createVolume({ system: "p800", name: "WORK" }).image)))).read(
        0x20,
      ),
    { condition: "not-assigned", status: "not-assigned", a7: 2 },
    /^not-assigned$/,
  ],
])("a failure of %s has ok, a condition and its own status, and throws as a StatusError", (_, call, own, message) => {
  const outcome = call();
  expect(outcome).toMatchObject({ ok: false, condition: expect.any(String), ...own });
  expect(() => orThrow(outcome)).toThrow(message);
  expect(() => orThrow(outcome)).toThrow(InputError);
  expect(() => orThrow(outcome)).toThrow(expect.objectContaining({ name: "StatusError", status: outcome }));
});
