// Placed items as the fields of a layout.
import type { FieldDefinition } from "../layout/definition.ts";
import { UniqueNames } from "../layout/names.ts";
import type { Reference } from "./entries.ts";
import { refuseAt } from "./fault.ts";
import { answersTo } from "./items.ts";
import type { Kind } from "./kinds.ts";
import { placedUnder, type Placed } from "./offsets.ts";
import { textStorage, type Storage } from "./storage.ts";
import { quoted } from "./tokens.ts";

const isAllFiller = ({ item, members }: Placed): boolean => item.name === undefined && members.every(isAllFiller);

function fillerStorage({ item: { values = [] }, length, storage }: Placed): Storage {
  const literal = values.at(-1);
  const isText =
    storage?.type === "text" && literal?.word === "" && literal.prefix === "" && literal.text.trim() !== "";
  if (!isText) return { length, type: "filler" };
  const value = values[0].word === "ALL" ? "".padEnd(length, literal.text) : values.map(({ text }) => text).join("");
  return { length, type: "filler", value: value.slice(0, length).trimEnd() };
}

export class FieldMaker {
  /** The names of each item's groups and its own, as the layout has them. */
  readonly #paths = new Map<Placed, readonly string[]>();
  /** The elementary items so far, by their names in capitals. */
  readonly #earlier = new Map<string, Placed[]>();
  readonly #shown = new Map<Placed, readonly Placed[]>();

  constructor(
    private readonly kinds: ReadonlyMap<Placed, Kind>,
    private readonly keepsFiller: boolean,
  ) {}

  fieldsOf(members: readonly Placed[]): FieldDefinition[] {
    return this.#name(members, []).map((member) => this.#field(member));
  }

  /** A group with no name adds nothing to its fields, unless it repeats or shares its bytes. */
  #opened(members: readonly Placed[]): Placed[] {
    return members.flatMap((member, index) => {
      const { item, storage, base } = member;
      const isShared = base !== undefined || members[index + 1]?.base === member;
      const isPlain = item.name === undefined && item.occurs === undefined && storage === undefined && !isShared;
      return isPlain ? this.#opened(member.members) : member;
    });
  }

  #name(members: readonly Placed[], path: readonly string[]): Placed[] {
    const [shown, names] = [this.#opened(members), new UniqueNames("-")];
    for (const member of shown) {
      const own = [...path, names.claim(member.item.name?.replace(/^__proto__$/, "proto") ?? "FILLER")];
      this.#paths.set(member, own);
      this.#shown.set(member, this.#name(member.members, own));
    }
    return shown;
  }

  #pathOf(placed: Placed): readonly string[] {
    return this.#paths.get(placed) ?? [];
  }

  #counter(reference: Reference): string {
    const [name] = reference;
    const counter = this.#earlier.get(name.word)?.findLast(({ item }) => answersTo(item, reference));
    if (counter === undefined)
      refuseAt(name, `${quoted(name)} is no field before this one, so a record does not say how many elements it has`);
    const { type = "", scale } = counter.storage ?? {};
    if (!["uint", "int", "zoned", "packed"].includes(type) || scale !== undefined)
      refuseAt(name, `${quoted(name)} is no whole number, so it cannot count elements`);
    return this.#pathOf(counter).join(".");
  }

  /** A named group of fillers is the only name that its bytes have. */
  #storage(placed: Placed): Storage | undefined {
    const { storage, length, members } = placed;
    if (placedUnder(placed).some((inner) => inner !== placed && inner.item.occurs?.dependingOn !== undefined))
      return undefined;
    if (isAllFiller(placed) && !this.keepsFiller) return storage === undefined ? undefined : fillerStorage(placed);
    return storage ?? (members.every(isAllFiller) && !this.keepsFiller ? textStorage(length) : undefined);
  }

  #field(placed: Placed): FieldDefinition {
    const { item, offset, length, base } = placed;
    const [kind, storage] = [this.kinds.get(placed), this.#storage(placed)];
    const arrangement = {
      ...(item.occurs && { occurs: item.occurs.count }),
      ...(item.occurs?.dependingOn && { dependingOn: this.#counter(item.occurs.dependingOn) }),
      ...(base && { redefines: this.#pathOf(base).at(-1) }),
      ...(kind && { when: { field: this.#pathOf(kind.field).join("."), values: kind.values } }),
    };
    const start = { name: this.#pathOf(placed).at(-1) ?? "", offset };
    if (storage === undefined) {
      const fields = (this.#shown.get(placed) ?? []).map((member) => this.#field(member));
      return { ...start, length, type: "group", ...arrangement, fields };
    }
    const word = item.name?.toUpperCase() ?? "";
    if (!this.#earlier.has(word)) this.#earlier.set(word, []);
    this.#earlier.get(word)?.push(placed);
    return { ...start, ...storage, ...arrangement };
  }
}
