import { readdirSync, realpathSync, statSync, type BigIntStats, type Dirent } from "node:fs";
import { isAbsolute, join, relative, sep } from "node:path";
import { HostError } from "../../codecs/errors.ts";
import { explained, explaining } from "../../formats/media/host/faults.ts";
import { isTapeFileName } from "../../formats/media/tape-folder.ts";
import type { Found } from "../../viewer/survey/jobs.ts";
import { unexamined } from "../../viewer/survey/model.ts";

/** Whether a path is a folder or lies under it. Both are real paths. */
export function isWithin(path: string, folder: string): boolean {
  const way = relative(folder, path);
  return way !== ".." && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

const statsOf = (path: string): BigIntStats => statSync(path, { bigint: true });
const stampOf = ({ size, mtimeNs, ctimeNs }: BigIntStats): string => `${size} ${mtimeNs} ${ctimeNs}`;
const byName = (left: Dirent, right: Dirent): number => (left.name < right.name ? -1 : 1);

class Walk {
  readonly found: Found[] = [];
  /** The path by which each folder was entered, by its device and number. */
  readonly #entered = new Map<string, string>();
  /** Followed last, so that a folder is known by its own name if it has one here. */
  readonly #links: string[] = [];

  constructor(
    private readonly root: string,
    private readonly isOutput: (realPath: string) => boolean,
  ) {}

  run(): void {
    this.#enter(".", statsOf(this.root));
    for (const link of this.#links) this.#visit(link);
  }

  #skip(path: string, reason: string): void {
    this.found.push({ path, refusal: unexamined("skipped", reason) });
  }

  #visit(path: string): void {
    try {
      const real = realpathSync.native(join(this.root, path));
      if (this.isOutput(real)) return;
      const stats = statsOf(real);
      if (stats.isFile()) this.found.push({ path, stamp: stampOf(stats) });
      else if (!stats.isDirectory()) this.#skip(path, "it is a pipe, socket or device, not a file");
      else if (isWithin(this.root, real)) this.#skip(path, "it is a link back to a folder above, and was not followed");
      else this.#enter(path, stats);
    } catch (thrown) {
      const error = explained(thrown, `cannot read ${path}`);
      if (!(error instanceof HostError)) throw error;
      const reason = path.includes("\ufffd") ? `${error.message} (its name is not UTF-8; rename it)` : error.message;
      this.found.push({ path, refusal: unexamined("unreadable", reason) });
    }
  }

  #enter(path: string, { dev, ino }: BigIntStats): void {
    const earlier = this.#entered.get(`${dev} ${ino}`);
    if (earlier !== undefined) return this.#skip(path, `it leads to ${earlier}, which is surveyed already`);
    this.#entered.set(`${dev} ${ino}`, path);
    const folder = join(this.root, path);
    const entries = readdirSync(folder, { withFileTypes: true }).sort(byName);
    const tapeFiles = entries.filter(({ name }) => isTapeFileName(name));
    if (tapeFiles.length > 0)
      this.#addTape(
        path,
        tapeFiles.map(({ name }) => name),
      );
    for (const entry of entries.filter(({ name }) => !isTapeFileName(name))) {
      const inner = path === "." ? entry.name : `${path}/${entry.name}`;
      if (entry.isSymbolicLink()) this.#links.push(inner);
      else this.#visit(inner);
    }
  }

  #addTape(path: string, names: readonly string[]): void {
    const stats = names.map((name) => statSync(join(this.root, path, name), { bigint: true, throwIfNoEntry: false }));
    const stamps = stats.map((own, position) => own?.isFile() === true && `${names[position]} ${stampOf(own)}`);
    const odd = stamps.indexOf(false);
    if (odd < 0) this.found.push({ path, stamp: stamps.join() });
    else this.found.push({ path, refusal: unexamined("unreadable", `${names[odd]} is not a file`) });
  }
}

/** All that lies under a folder, in the order of the paths. `root` is a real path. No folder is entered twice. */
export function walk(root: string, isOutput: (realPath: string) => boolean): Found[] {
  const walker = new Walk(root, isOutput);
  explaining(`cannot read ${root}`, () => walker.run());
  return walker.found.sort((left, right) => (left.path < right.path ? -1 : 1));
}
