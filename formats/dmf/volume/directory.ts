import { fileLabel, poolLabel } from "../layouts/labels.ts";
import { append, chainOf, walk } from "./chains.ts";
import { POOLS, readFileLabel, readPoolLabel, type FileLabel, type PoolLabel } from "./labels.ts";
import type { Sectors } from "./sectors.ts";

/** The pool of that name, or with none the default pool. */
export function findPool(disc: Sectors, name: string | undefined): PoolLabel | undefined {
  for (const sector of walk(disc, POOLS)) {
    const pool = readPoolLabel(disc, sector);
    if (name === undefined || pool.name === name) return pool;
  }
  return undefined;
}

export function findFile(disc: Sectors, pool: PoolLabel, name: string): FileLabel | undefined {
  for (const sector of walk(disc, pool.files)) {
    if (fileLabel.get(disc.read(sector), 0, "name") === name) return readFileLabel(disc, sector);
  }
  return undefined;
}

/** Makes a loose sector the label of a pool that has no sectors yet. */
export function enterPool(disc: Sectors, sector: number, name: string): PoolLabel {
  disc.write(sector, poolLabel.encode({ name }));
  append(disc, POOLS, chainOf([sector]));
  return readPoolLabel(disc, sector);
}

/** Makes a loose sector the label of a null file. */
export function enterFile(disc: Sectors, pool: PoolLabel, sector: number, name: string, recordSize: number): FileLabel {
  disc.write(sector, fileLabel.encode({ pool: pool.name, name, recordSize }));
  append(disc, pool.files, chainOf([sector]));
  return readFileLabel(disc, sector);
}
