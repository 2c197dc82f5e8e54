/** Gives each file a name that `--file` can take: a blank one is `FILE3` by its place, and a repeat is `NAME#2`. */
export function uniqueNames(names: readonly string[]): string[] {
  const given = new Set(names.map((name) => name.trim().toLowerCase()));
  const taken = new Set<string>();
  const repeats = new Map<string, number>();
  return names.map((own, index) => {
    const base = own.trim() || `FILE${index + 1}`;
    const key = base.toLowerCase();
    const isFree = (name: string): boolean =>
      !taken.has(name.toLowerCase()) && (name === own.trim() || !given.has(name.toLowerCase()));
    let name = base;
    while (!isFree(name)) {
      repeats.set(key, (repeats.get(key) ?? 1) + 1);
      name = `${base}#${repeats.get(key)}`;
    }
    taken.add(name.toLowerCase());
    return name;
  });
}

/** Items by the names that `uniqueNames` gives them, in their order. */
export function byUniqueName<Item>(items: readonly Item[], nameOf: (item: Item) => string): Map<string, Item> {
  return new Map(uniqueNames(items.map(nameOf)).map((name, index) => [name, items[index]]));
}

/** What `uniqueNames` adds to a name that an earlier file has. */
export const REPEAT = /#\d+$/;

/** A file's name as its volume has it. */
export function storedName(listed: string): string {
  return listed.replace(REPEAT, "");
}
