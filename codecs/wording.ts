/** "1 file", "2 files". */
export function plural(count: number, one: string, many: string = `${one}s`): string {
  return `${count} ${count === 1 ? one : many}`;
}

/** "an ImageDisk file", "a flat image". It goes by the first letter, which suits the containers' titles. */
export function withArticle(noun: string): string {
  return `${/^[aeio]/i.test(noun) ? "an" : "a"} ${noun}`;
}

/** "a, b, c and more": the first `most` of a list. `rest` stands for the others. */
export function firstFew(items: readonly string[], most: number, rest: string = " and more"): string {
  return items.slice(0, most).join(", ") + (items.length > most ? rest : "");
}
