import { expect } from "vitest";
import * as gcos8 from "../../../formats/gcos8/index.ts";
import { Draft, openImage } from "../../../formats/index.ts";
import { counting, pack, unpack } from "./builders.ts";

export { counting, pack, unpack };

export const flatDraft = (bytes: Uint8Array) => new Draft(openImage(bytes, "file", { container: "flat" }));
export const blankJournal = (size = 20_000) => flatDraft(new Uint8Array(size));

/** Odd, so that in packed 72 neighbouring control intervals share a byte. */
export const SIZE = 5;

/** A file in which each word holds its own place. */
export const numberedFile = (intervals = 10, packing?: string) => flatDraft(pack(counting(intervals * SIZE), packing));

/** `1/12`, or `waiting`. */
export const statusOf = (reply: gcos8.Reply | undefined) =>
  reply === undefined || reply.condition === "waiting" ? "waiting" : gcos8.statusText(reply.status);

export function waiting<Result>(reply: gcos8.Reply<Result>) {
  expect(reply.condition).toBe("waiting");
  return reply as gcos8.Waiting<Result>;
}

type Fields<Name extends "open" | "reserveFile" | "createBufferPool"> = Parameters<gcos8.Process[Name]>[0];

/** An engine with one file, which every process has as MASTER. */
export function site(options: gcos8.EngineOptions = {}, allocation: Partial<gcos8.AllocationRequest> = {}) {
  const clock = new gcos8.ManualClock();
  const engine = new gcos8.GlobalDataManagement({ clock, ...options });
  const image = numberedFile(10, options.packing);
  const processes: gcos8.Process[] = [];

  function user(workStation?: string) {
    const process = engine.process(workStation);
    const ids = process.allocate({ fileCode: "MASTER", image, ...allocation });
    processes.push(process);
    const open = (fields: Fields<"open"> = {}) => process.open({ fileCode: "MASTER", intervalSize: SIZE, ...fields });
    return {
      process,
      ids,
      open,
      opened: (fields?: Fields<"open">) => gcos8.orThrow(open(fields)).file,
      reserve: (fields: Fields<"reserveFile"> = {}) =>
        process.reserveFile({ ...ids, ...fields, flags: { sharable: true, ...fields.flags } }),
      pool: (fields: Fields<"createBufferPool"> = {}, files?: number[][]) =>
        process.createBufferPool(
          { poolName: "POOL", maximumBuffers: 4, bufferSize: SIZE, level: "system", ...fields },
          files,
        ),
      information: (level: gcos8.Level = "process") =>
        gcos8.orThrow(process.fileInformation({ requestType: 1, fileCode: "MASTER", level })).information,
      commit: () => gcos8.orThrow(process.globalFlush({ flags: { deleteBufferCurrencies: true } })),
    };
  }

  /** Ends every process, and checks that no buffer and no file structure is left behind. */
  function finish() {
    for (const process of processes) expect(["0/0", "1/14"]).toContain(statusOf(process.terminate()));
    expect(engine.pools.filter(({ name, reserved, filled }) => name.startsWith(".") || reserved + filled > 0)).toEqual(
      [],
    );
    const { process, ids } = user();
    expect(statusOf(process.fileInformation({ requestType: 4, ...ids }))).toBe("1/13");
  }

  return { clock, engine, image, user, finish, words: () => unpack(image.toBytes(), options.packing) };
}

export type Site = ReturnType<typeof site>;
export type User = ReturnType<Site["user"]>;

export function write(file: gcos8.BufferedFile, interval: number, word: number) {
  gcos8.orThrow(file.get(interval, "update"));
  gcos8.orThrow(file.change(interval, [word]));
  gcos8.orThrow(file.unlock(interval));
}
