// Every system that can create and import joins this table by itself, in each container that suits it.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { HostError } from "../../../../codecs/index.ts";
import {
  createVolume,
  imageBytes,
  importFile,
  openVolumes,
  validate,
  type NewImage,
} from "../../../../formats/index.ts";
import { openFileSource, openImageFile } from "../../../../formats/media/host/index.ts";
import { patchFile } from "../../../../formats/media/host/operations.ts";
import { PagedFile } from "../../../../formats/media/host/paged-file.ts";
import type { ByteSource } from "../../../../formats/media/index.ts";
import type { Patch } from "../../../../formats/media/overlay.ts";
import { systems } from "../../../../formats/registry.ts";
import { scratch, sha256 } from "../../../support/files.ts";
import { seeded } from "../../../support/random.ts";
import { changedPages } from "./changed-pages.ts";
import { buryLocks, edit, errorOf, failing, unsynced, type Change } from "./support.ts";

const LARGE = 2 ** 21;
const records = Array.from({ length: 60 }, (_, number) => `RECORD ${number}`.padEnd(80, "."));
const addFile: Change = (drafts) => drafts.forEach((draft) => importFile(draft, { name: "DATA", records }));

/** Imports once, and from then on writes the same bytes: the operations that fail all come after the import. */
function rememberedImport(): Change {
  const known = new Map<number, readonly Patch[]>();
  return (drafts) =>
    drafts.forEach((draft, index) => {
      const patches = known.get(index);
      if (patches !== undefined) return patches.forEach(({ offset, bytes }) => draft.payload.write(offset, bytes));
      addFile([draft]);
      if (!draft.isRewritten) known.set(index, structuredClone(draft.payload.patches()));
    });
}

/** Every kind of volume that a system makes, the smallest first. A short pack, where there is one, saves time. */
function volumesOf({ name: system, devices = [], settings }: (typeof systems)[number]) {
  const sizes = settings?.create?.sectors === undefined ? [{}] : [{}, { sectors: 512 }];
  const made = (devices.length > 0 ? devices : [undefined]).flatMap((device) =>
    sizes.flatMap((options) => {
      const make = (name: string) => createVolume({ system, device, name }, options).image;
      let image: NewImage | undefined;
      errorOf(() => (image = make("VOL1")));
      return image === undefined ? [] : [{ make, ...factsOf(image) }];
    }),
  );
  return made.sort((left, right) => left.size - right.size);
}

function factsOf(image: NewImage) {
  if (image.kind === "tape") return { size: 0, containers: ["simh", "aws"] };
  const fitsImageDisk = image.payload.size < LARGE && errorOf(() => imageBytes(image, "imd")) === undefined;
  return { size: image.payload.size, containers: fitsImageDisk ? ["flat", "imd"] : ["flat"] };
}

function casesOf(system: (typeof systems)[number]) {
  const volumes = volumesOf(system);
  return [["flat"], ["flat", "flat"], ["imd"], ["flat", "imd"], ["simh"], ["simh", "aws"]].flatMap((containers) => {
    const volume = volumes.find((made) => containers.every((container) => made.containers.includes(container)));
    // A pair of large packs would take long, and show nothing that a pair of small ones does not.
    const isWanted = volume !== undefined && (containers.length === 1 || volume.size < LARGE);
    return isWanted ? [{ system: system.name, containers, make: volume.make }] : [];
  });
}

/** What a second image adds is the host's work alone, so one system is enough for each pair of containers. */
const cases = systems
  .filter((system) => system.create && system.importFile)
  .flatMap(casesOf)
  .filter(
    ({ containers }, at, all) =>
      containers.length === 1 || all.findIndex((other) => other.containers.join() === containers.join()) === at,
  );

const bundles = mkdtempSync(join(tmpdir(), "platter-"));
const writer = join(bundles, "writer.cjs");
beforeAll(async () => {
  const entryPoints = [fileURLToPath(new URL("endless-writer.ts", import.meta.url))];
  await build({ entryPoints, outfile: writer, bundle: true, platform: "node", target: "node20", tsconfigRaw: {} });
});
afterAll(() => rmSync(bundles, { recursive: true }));

/** The sectors or blocks that a reader sees, once the checker has passed them. */
function checkedState(paths: readonly string[]) {
  return paths
    .map((path) => {
      using medium = openImageFile(path);
      expect(validate(medium).filter(({ severity }) => severity === "error")).toEqual([]);
      return sha256(medium.payload.read(0, medium.payload.size));
    })
    .join();
}

/**
 * Looks at images that have just been changed, and puts them back. Of a large pack it reads and resets only the pages
 * that the change touches, so a stray write elsewhere stays for the last check to find.
 */
function watcher(paths: readonly string[], blank: readonly Uint8Array[]) {
  const pages = paths.map((path, index) =>
    blank[index].length > LARGE ? changedPages(blank[index], readFileSync(path)) : undefined,
  );
  const through = (open: (path: string) => ByteSource & { close(): void }) => () =>
    paths
      .map((path, index) => {
        const file = open(path);
        const parts = pages[index]?.map(({ offset, bytes }) => file.read(offset, bytes.length)) ?? [
          file.read(0, file.size),
        ];
        file.close();
        return `${file.size} ${sha256(Buffer.concat(parts))}`;
      })
      .join();
  const reset = () =>
    paths.forEach((path, index) =>
      pages[index] ? patchFile(unsynced, path, pages[index]) : writeFileSync(path, blank[index]),
    );
  return { reset, seen: through(openFileSource), stored: through((path) => new PagedFile(path)) };
}

const stampsIn = (folder: string) =>
  readdirSync(folder).map((name) => [name, statSync(join(folder, name), { bigint: true }).ctimeNs]);

it("covers flat, ImageDisk and tape containers", () => {
  expect(cases.flatMap(({ containers }) => containers)).toEqual(expect.arrayContaining(["flat", "imd", "simh"]));
});

describe.each(cases)("$system in $containers", ({ containers, make }) => {
  function setUp() {
    const at = scratch();
    const names = containers.map((_, index) => `VOL${index + 1}`);
    const paths = names.map((name) => at(name));
    const blank = names.map((name, index) => imageBytes(make(name), containers[index]));
    paths.forEach((path, index) => writeFileSync(path, blank[index]));
    return { folder: at(), names, paths, blank };
  }

  it.each(["crash", "full"] as const)("is old or new when the Nth operation fails, for every N: %s", (kind) => {
    const { folder, names, paths, blank } = setUp();
    const checkedOld = checkedState(paths);
    const counted = failing(Infinity, kind);
    const change = rememberedImport();
    edit(paths, change, counted.operations);
    checkedState(paths);
    using first = openImageFile(paths[0]);
    const volumes = openVolumes(first);
    // A GCOS disc file has no label to keep the name.
    const added = volumes.files.find(({ name }) => name.includes("DATA")) ?? volumes.files[0];
    expect([...volumes.records(added)]).toHaveLength(records.length);

    const { reset, seen, stored } = watcher(paths, blank);
    const changed = stored();
    reset();
    const old = stored();
    const outcomes = new Set<string>();
    for (let nth = 1; nth <= counted.calls.length; nth++) {
      reset();
      const error = errorOf(() => edit(paths, change, failing(nth, kind).operations));
      const expected = error === undefined ? changed : old;
      if (error !== undefined)
        expect([error instanceof HostError, error.message]).toEqual([true, expect.stringMatching(/disk is full/)]);
      if (error !== undefined && kind === "full") expect([stored(), readdirSync(folder)]).toEqual([old, names]);
      outcomes.add(expected);

      const left = stampsIn(folder);
      expect(seen(), `operation ${nth}`).toBe(expected);
      expect(stampsIn(folder)).toEqual(left);

      // The tidying is cut short too, before it is left to finish.
      for (const operations of [failing(3 + (nth % 9), "crash").operations, undefined]) {
        buryLocks(paths);
        errorOf(() => edit([paths[nth % paths.length]], () => undefined, operations));
        expect(seen(), `tidying after operation ${nth}`).toBe(expected);
      }
      edit(paths, () => undefined);
      expect([stored(), readdirSync(folder)]).toEqual([expected, names]);
    }
    expect(outcomes.size).toBe(2);
    checkedState(paths);
    reset();
    expect(checkedState(paths)).toBe(checkedOld);
  });

  it("is old or new after SIGKILL at random moments", async () => {
    const { folder, paths } = setUp();
    const states = ["old", "new"].map((state) => {
      if (state === "new") edit(paths, addFile);
      for (const path of paths) copyFileSync(path, `${path}.${state}`);
      return checkedState(paths);
    });
    const clean = readdirSync(folder);
    const random = seeded(containers.join().length);
    for (let kill = 0; kill < Number(process.env.PLATTER_KILLS ?? 2); kill++) {
      const child = spawn(process.execPath, [writer, ...paths], { stdio: ["ignore", "pipe", "inherit"] });
      const ended = once(child, "exit");
      await Promise.race([once(child.stdout, "data"), ended]);
      await pause(random.below(60));
      child.kill("SIGKILL");
      expect((await ended)[1]).toBe("SIGKILL");
      expect(states).toContain(checkedState(paths));
    }
    const last = checkedState(paths);
    edit(paths, () => undefined);
    expect([checkedState(paths), readdirSync(folder)]).toEqual([last, clean]);
  });
});
