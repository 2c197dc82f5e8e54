// The rows of a survey that belong together.
import { isSkipped, type Examination, type Survey } from "./model.ts";

type Rows = ReadonlyMap<string, Examination>;

/** The paths for each key that is not null. */
function pathsBy(rows: Rows, keyOf: (row: Examination, path: string) => string | null): [string, string[]][] {
  const groups = new Map<string, string[]>();
  for (const [path, row] of rows) {
    const key = keyOf(row, path);
    if (key === null) continue;
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)?.push(path);
  }
  return [...groups];
}

export function identicalGroups(rows: Rows): Survey["identical"] {
  const groups = pathsBy(rows, ({ sha256, bytes }) => (bytes === 0 ? null : sha256));
  return groups.flatMap(([sha256, paths]) => (paths.length > 1 ? { sha256, paths } : []));
}

/** A group whose files are all identical would tell nothing new. */
export function sameContentsGroups(rows: Rows): Survey["sameContents"] {
  const differ = (paths: readonly string[]): boolean => new Set(paths.map((path) => rows.get(path)?.sha256)).size > 1;
  const groups = pathsBy(rows, ({ contentSha256 }) => contentSha256);
  return groups.flatMap(([contentSha256, paths]) => (differ(paths) ? { contentSha256, paths } : []));
}

/** A reason without its file's name, so that it reads the same for others. */
function impersonal(reason: string, path: string): string {
  const opening = [`${path} `, `cannot read ${path}:`].find((start) => reason.startsWith(start));
  if (opening === undefined) return reason;
  return (opening.endsWith(":") ? "it cannot be read:" : "it ") + reason.slice(opening.length);
}

/** The commonest reason first. */
export function skippedGroups(rows: Rows): Survey["skipped"] {
  return pathsBy(rows, (row, path) => (isSkipped(row) ? impersonal(row.reason ?? "", path) : null))
    .map(([reason, paths]) => ({ reason, count: paths.length, paths }))
    .sort((left, right) => right.count - left.count);
}

/** The position of each path's group, from 1. */
export function numbersByPath(groups: readonly { readonly paths: readonly string[] }[]): Map<string, number> {
  return new Map(groups.flatMap(({ paths }, position) => paths.map((path) => [path, position + 1] as const)));
}
