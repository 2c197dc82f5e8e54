// Sets a layout's fields out as a tree.
import type { Charset } from "../../../codecs/charset.ts";
import { InputError } from "../../../codecs/errors.ts";
import type { Column, Defaults } from "./codec.ts";
import { columnOf } from "./columns.ts";
import { areasOf, reachOf, type FieldDefinition, type RecordLayoutDefinition } from "./definition.ts";
import { keepingBytes } from "./exact.ts";
import { LeafFinder } from "./leaf-finder.ts";
import { shortestNames, UniqueNames } from "./names.ts";
import { namesIn, UNMATCHED, type Group, type Leaf, type Node, type Table, type Tree } from "./tree.ts";
import { wordColumn } from "./words.ts";

interface TreeSetting {
  readonly charset: Charset;
  readonly isShrunk: boolean;
  readonly isWords: boolean;
  columnOf(field: FieldDefinition): Column;
  onFault(field: FieldDefinition, message: string): void;
}

/** Where the walk through a layout has come to. */
interface Spot extends Pick<Leaf, "keys" | "isOptional" | "shared"> {
  /** From the first element of the arrays around it. */
  readonly shift: number;
}

type Unnamed = Omit<Leaf, "column"> & { readonly field: FieldDefinition; readonly offset: number };

function withUnmatched(fields: readonly FieldDefinition[]): readonly FieldDefinition[] {
  const names = new UniqueNames("-");
  const others = areasOf(fields)
    .filter((area) => area.every(({ when }) => when !== undefined))
    .map((area): FieldDefinition => {
      const [{ name, offset }] = area;
      return { name: names.claim(UNMATCHED), offset, length: reachOf(area) - offset, type: "bytes", redefines: name };
    });
  return [...fields, ...others];
}

class Builder {
  readonly leaves: Unnamed[] = [];
  /** The nodes that name other fields. */
  readonly references: [Node, FieldDefinition][] = [];
  readonly #areas = new Map<
    readonly FieldDefinition[],
    { all: readonly FieldDefinition[]; areas: FieldDefinition[][] }
  >();
  #isMovable = false;

  constructor(private readonly setting: TreeSetting) {}

  group(name: string, offset: number, end: number, fields: readonly FieldDefinition[], spot: Spot): Group {
    const known = this.#areas.get(fields);
    const all = known?.all ?? withUnmatched(fields);
    const areas = known?.areas ?? areasOf(all).sort(([left], [right]) => left.offset - right.offset);
    this.#areas.set(fields, { all, areas });
    const spots = new Map<FieldDefinition, Spot>();
    for (const area of areas) {
      const unchosen = area.filter(({ when }) => when === undefined);
      const isOptional = spot.isOptional || unchosen.length < area.length;
      const shared = spot.shared ?? (unchosen.length > 1 ? {} : undefined);
      for (const field of area)
        spots.set(field, {
          ...spot,
          keys: [...spot.keys, field.name],
          isOptional,
          shared: field.when ? spot.shared : shared,
        });
    }
    const first = this.leaves.length;
    const nodes = new Map<FieldDefinition, Node>();
    let wasMovable = this.#isMovable;
    let isAnyMovable = wasMovable;
    for (const field of all) {
      if (field.redefines === undefined) wasMovable = isAnyMovable;
      this.#isMovable = wasMovable;
      nodes.set(field, this.#member(field, spots.get(field) ?? spot));
      isAnyMovable ||= this.#isMovable;
    }
    this.#isMovable = isAnyMovable;
    const nodesOf = (list: readonly FieldDefinition[]): Node[] => list.flatMap((field) => nodes.get(field) ?? []);
    return {
      form: "group",
      name,
      offset,
      end,
      first,
      last: this.leaves.length,
      members: nodesOf(all),
      areas: areas.map(nodesOf),
    };
  }

  #member(field: FieldDefinition, spot: Spot): Node {
    const node = field.occurs === undefined ? this.#element(field, spot) : this.#array(field, field.occurs, spot);
    if (field.when !== undefined || field.dependingOn !== undefined) this.references.push([node, field]);
    return node;
  }

  #array(field: FieldDefinition, occurs: number, spot: Spot): Table {
    const { name, length, dependingOn } = field;
    const [first, offset] = [this.leaves.length, field.offset + spot.shift];
    const isOptional = spot.isOptional || dependingOn !== undefined;
    const elements = Array.from({ length: occurs }, (_, index) =>
      this.#element(field, { ...spot, isOptional, keys: [...spot.keys, index], shift: spot.shift + index * length }),
    );
    this.#isMovable ||= this.setting.isShrunk && dependingOn !== undefined;
    return { form: "array", name, offset, end: offset + occurs * length, first, last: this.leaves.length, elements };
  }

  #element(field: FieldDefinition, spot: Spot): Node {
    const { name, length, fields } = field;
    const [first, offset] = [this.leaves.length, field.offset + spot.shift];
    const extent = { name, offset, end: offset + length, first };
    if (fields !== undefined) return this.group(name, offset, extent.end, fields, spot);
    if (field.type === "filler") return { form: "filler", ...extent, last: first, bytes: this.#bytesOf(field) };
    const { keys, isOptional, shared } = spot;
    this.leaves.push({ field, offset, keys, isOptional, shared, isMovable: this.#isMovable });
    return { form: "leaf", ...extent, last: first + 1 };
  }

  /** A value that the volume's characters cannot spell is not what its records hold. Nor are bytes what words hold. */
  #bytesOf({ value, length }: FieldDefinition): Uint8Array | undefined {
    const { charset, isWords } = this.setting;
    if (isWords) return undefined;
    const codes = value
      ?.padEnd(length)
      .slice(0, length)
      .split("")
      .map((character) => charset.codeOf(character.charCodeAt(0)));
    return codes === undefined || codes.includes(-1) ? undefined : Uint8Array.from(codes);
  }
}

/** Undefined if some field's keys do not suit one another. */
function namedLeaves(unnamed: readonly Unnamed[], setting: TreeSetting): Leaf[] | undefined {
  const pathOf = ({ keys }: Unnamed): string => JSON.stringify(namesIn(keys));
  const declared = [...new Map(unnamed.map((leaf) => [pathOf(leaf), leaf]))];
  const stems = shortestNames(declared.map(([, { keys }]) => namesIn(keys)));
  const known = new Map<string, [Column, string]>();
  for (const [index, [path, { field }]] of declared.entries()) {
    try {
      known.set(path, [setting.columnOf(field), stems[index]]);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      setting.onFault(field, error.message);
    }
  }
  if (known.size < declared.length) return undefined;
  const names = new UniqueNames("_");
  return unnamed.map((leaf) => {
    const { field, offset, ...rest } = leaf;
    const [column, stem] = known.get(pathOf(leaf)) as [Column, string];
    const name = names.claim([stem, ...rest.keys.flatMap((key) => (typeof key === "number" ? key + 1 : []))].join("_"));
    if (name === field.name && !rest.isMovable) return { ...rest, column };
    const own: Column = {
      ...column,
      field: { ...field, name, offset, occurs: undefined, dependingOn: undefined },
      sortingBytes: rest.isMovable ? 0 : column.sortingBytes,
      read: (record, at = offset) => column.read(record, at),
      write: (record, value, at = offset) => column.write(record, value, at),
    };
    return { ...rest, column: own };
  });
}

/** Tells `onFault` of all that is wrong; the tree is then of no use. */
export function treeOf(definition: RecordLayoutDefinition, defaults: Defaults, onFault: TreeSetting["onFault"]): Tree {
  const { fields, arrays, unit } = definition;
  const [isShrunk, isWords] = [arrays !== "full", unit === "word"];
  const setting: TreeSetting = {
    charset: defaults.charset,
    isShrunk,
    isWords,
    columnOf: (field) =>
      isWords ? wordColumn(field, definition.charset) : keepingBytes(columnOf(field, defaults), definition),
    onFault,
  };
  const builder = new Builder(setting);
  const root = builder.group("", 0, reachOf(fields), fields, {
    keys: [],
    shift: 0,
    isOptional: false,
    shared: undefined,
  });
  const leaves = namedLeaves(builder.leaves, setting);
  const finder = leaves !== undefined && builder.references.length > 0 ? new LeafFinder(leaves) : undefined;
  const failed = new Set<FieldDefinition>();
  for (const [node, field] of builder.references) {
    if (finder === undefined || failed.has(field)) continue;
    try {
      if (node.form === "array" && field.dependingOn !== undefined)
        node.counter = finder.counter(field.dependingOn, node);
      if (field.when !== undefined) node.when = finder.when(field.when, node);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      onFault(field, error.message);
      failed.add(field);
    }
  }
  if (leaves?.length === 0) onFault(fields[0], "a layout needs a field that is no filler");
  return { root, leaves: leaves ?? [], isShrunk, isWords };
}
