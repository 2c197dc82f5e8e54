/** Gives each name once, in any letter case. A second FILLER becomes FILLER-2. */
export class UniqueNames {
  /** The last number that was put after each name. */
  readonly #copies = new Map<string, number>();

  constructor(private readonly joint: string) {}

  claim(name: string): string {
    let [claimed, copy] = [name, this.#copies.get(name.toLowerCase()) ?? 1];
    while (this.#copies.has(claimed.toLowerCase())) claimed = `${name}${this.joint}${++copy}`;
    this.#copies.set(claimed.toLowerCase(), 1).set(name.toLowerCase(), copy);
    return claimed;
  }
}

/**
 * A plain name for each path of groups and field: the field's own, after as few of its groups as tell it from the
 * others. If none do, the names stay alike.
 */
export function shortestNames(paths: readonly (readonly string[])[]): string[] {
  const names = paths.map((path) => path[path.length - 1]);
  let unsettled = [...paths.keys()];
  for (let parts = 2; unsettled.length > 0; parts++) {
    const uses = new Map<string, number>();
    for (const name of names) uses.set(name.toLowerCase(), (uses.get(name.toLowerCase()) ?? 0) + 1);
    unsettled = unsettled.filter((index) => uses.get(names[index].toLowerCase()) !== 1 && paths[index].length >= parts);
    for (const index of unsettled) names[index] = paths[index].slice(-parts).join("_");
  }
  return names;
}
