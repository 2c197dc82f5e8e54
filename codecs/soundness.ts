// Refuses a layout that could not give back the bytes that it read.
import type { Charset } from "./charset.ts";
import { Unsound } from "./errors.ts";
import { isDeclared, type Field, type Fields, type Shape } from "./field.ts";
import { isObject } from "./json.ts";
import { META_KEYS } from "./layout-schema.ts";
import type { Layout } from "./layout.ts";
import type { OptionDeclarations } from "./options.ts";
import { isWithin } from "./ranges.ts";
import { conditionFault, conversionFault, counterFault, isCounter } from "./references.ts";
import type { Conditions, Count } from "./terms.ts";

/** What is known of a position: it is `at` bits past some multiple of `step`. */
interface Phase {
  readonly at: number;
  readonly step: number;
}

/** Both a byte and a 36-bit word divide this. */
const START: Phase = { at: 0, step: 72 };

const divisor = (left: number, right: number): number => (right === 0 ? left : divisor(right, left % right));
const advanced = ({ at, step }: Phase, bits: number): Phase => ({ at: (at + bits) % START.step, step });
const afterAnyNumber = ({ at, step }: Phase, bits: number): Phase => ({ at, step: divisor(step, bits) });
const isOn = ({ at, step }: Phase, unit: number): boolean => at % unit === 0 && step % unit === 0;
const either = (one: Phase, other: Phase): Phase =>
  afterAnyNumber(afterAnyNumber(one, other.step), Math.abs(one.at - other.at));

/** Where a field stands. */
interface Place {
  readonly path: string;
  /** The fields before it in its group. */
  readonly earlier: ReadonlyMap<string, Field>;
  /** The room ends on a multiple of this many bits. */
  readonly unit: number;
}

const BYTEWISE: readonly Shape["kind"][] = [
  "bytes",
  "area",
  "frontCoded",
  "backLinked",
  "keywordList",
  "keywordListEnd",
];
const soundCharsets = new WeakSet<Charset>();

/** Why a character set would lose something, if it would. */
function charsetFault(charset: Charset): string | undefined {
  if (soundCharsets.has(charset)) return undefined;
  if (new Set(charset.units).size < charset.units.length) return `${charset.name} gives one character to two codes`;
  if (charset.units.some((unit) => unit >> 11 === 0x1b)) return `${charset.name} has a character above U+FFFF`;
  soundCharsets.add(charset);
  return undefined;
}

class Check {
  constructor(
    private readonly name: string,
    private readonly options: OptionDeclarations,
  ) {}

  refuse(reason: string, path: string, field: Field | string): never {
    throw new Unsound(reason, path === "" ? this.name : `${this.name}, field ${path}`, field);
  }

  /** `reserved` are keys that the enclosing value needs for itself. */
  fields(fields: Fields, start: Phase, { path, unit }: Omit<Place, "earlier">, reserved: readonly string[]): Phase {
    const earlier = new Map<string, Field>();
    let phase = start;
    for (const [name, field] of Object.entries(fields)) {
      const place = { path: path === "" ? name : `${path}.${name}`, earlier, unit };
      if (reserved.includes(name) || name === "__proto__") this.refuse("this name is reserved here", place.path, field);
      phase = this.#field(field, phase, place);
      earlier.set(name, field);
    }
    return phase;
  }

  numberOptionFault(name: string): string | undefined {
    const isNumber = Object.hasOwn(this.options, name) && "minimum" in this.options[name];
    return isNumber ? undefined : `"${name}" is not declared as an option with a minimum and a maximum`;
  }

  #field(field: Field, start: Phase, place: Place): Phase {
    // A user's own code answers for itself.
    if (!isDeclared(field)) return advanced(start, field.bits ?? 0);
    const fault = this.#fault(field, start, place);
    if (fault !== undefined) this.refuse(fault, place.path, field);
    const end = this.#parts(field, start, place);
    return field.bits === undefined ? end : advanced(start, field.bits);
  }

  /** Checks what lies within a field. It gives the field's end, where its size varies. */
  #parts(field: Field, start: Phase, place: Place): Phase {
    const { shape } = field;
    const inRoom = { ...place, unit: 8 };
    const whole = (end: Phase, unit: number): Phase =>
      isOn(end, unit) ? end : this.refuse("its fields may end inside a byte", place.path, field);
    switch (shape.kind) {
      case "text":
        return this.#afterCount(shape.length, shape.charset?.bits ?? 8, start, place);
      case "bytes":
        return this.#afterCount(shape.length, 8, start, place);
      case "enumeration":
      case "interpreted":
        return this.#field(shape.base, start, place);
      case "group":
        return this.fields(shape.fields, start, place, []);
      case "area":
        whole(this.fields(shape.fields, start, inRoom, ["raw", "slack"]), 8);
        return this.#afterCount(shape.length, 8, start, place);
      case "tagged":
        return Object.values(shape.variants)
          .map((fields) => this.fields(fields, start, place, ["raw", "variant"]))
          .reduce(either, start);
      case "array":
        return this.#afterItems(shape.item, shape.count, start, place);
      case "list":
        return this.#afterItems(shape.item, undefined, this.#field(shape.prefix, start, place), place);
      case "repeat": {
        const end = this.#afterItems(shape.item, undefined, start, place);
        return shape.endsByValue ? end : { at: 0, step: place.unit };
      }
      case "optional":
        return either(start, this.#field(shape.part, start, place));
      case "frontCoded":
        return whole(this.fields(shape.fields, afterAnyNumber(start, 8), place, []), 8);
      case "wordRecords":
        this.#field(shape.control, afterAnyNumber(start, 36), { ...place, path: `${place.path}[].control` });
        return afterAnyNumber(start, 36);
      case "backLinked":
        for (const [name, part] of Object.entries(shape.fields))
          whole(this.fields({ [name]: part }, afterAnyNumber(start, 8), inRoom, []), 8);
        return start;
      default:
        return afterAnyNumber(start, 8);
    }
  }

  #afterCount(count: Count, bits: number, start: Phase, { unit }: Place): Phase {
    const fillsRoom = typeof count === "object" && "leaving" in count && isOn(start, bits) && unit % bits === 0;
    if (!fillsRoom || (count.leaving * 8) % bits !== 0) return afterAnyNumber(start, bits);
    return { at: (START.step - ((count.leaving * 8) % START.step)) % START.step, step: unit };
  }

  #afterItems(item: Field, count: Count | undefined, start: Phase, place: Place): Phase {
    const inner = { ...place, path: `${place.path}[]` };
    let phase = start;
    for (let known = 0; phase.step !== known;) {
      known = phase.step;
      phase = either(phase, this.#field(item, phase, inner));
    }
    return item.bits && count !== undefined ? this.#afterCount(count, item.bits, start, place) : phase;
  }

  #fault({ shape }: Field, start: Phase, place: Place): string | undefined {
    if (BYTEWISE.includes(shape.kind) && !isOn(start, 8)) return "it may start inside a byte";
    if ("item" in shape && shape.item.bits === 0) return "its items take no room";
    switch (shape.kind) {
      case "text": {
        const { length, charset, pad = 0 } = shape;
        if (!isWithin(pad, 0, 2 ** (charset?.bits ?? 8) - 1)) return `${pad} is not a code that could pad it`;
        return (charset && charsetFault(charset)) ?? this.#countFault(length, place);
      }
      case "bytes":
        return this.#countFault(shape.length, place);
      case "area":
        if (!isWithin(shape.fill ?? 0, 0, 255)) return "its fill is not a byte";
        return this.#countFault(shape.length, place);
      case "array":
        return this.#countFault(shape.count, place);
      case "list":
        return isCounter(shape.prefix, false) ? undefined : "its count must be an unsigned integer, or digits";
      case "interpreted":
        return conversionFault(shape.conversion, shape.base);
      case "tagged": {
        const { cases = [], variants } = shape;
        const stray = cases.find(({ variant }) => variant !== null && !Object.hasOwn(variants, variant));
        if (stray !== undefined) return `it has no variant "${stray.variant}"`;
        return this.#testFault(
          cases.flatMap(({ when }) => when),
          place.earlier,
        );
      }
      case "repeat":
        return this.#testFault(shape.until ?? [], shape.item);
      case "optional":
        return this.#testFault(shape.when, place.earlier);
      case "frontCoded": {
        const tested = this.#testFault(shape.until ?? [], new Map(Object.entries(shape.fields)));
        return tested ?? this.#countFault(shape.keyLength, place);
      }
      case "wordRecords": {
        const control = new Map(Object.entries("fields" in shape.control.shape ? shape.control.shape.fields : {}));
        const counters = [shape.recordWords, ...shape.views.flatMap(({ remainder }) => remainder ?? [])];
        return [
          counterFault(shape.words, place.earlier, false),
          ...counters.map((name) => counterFault(name, control, false)),
          ...shape.views.map(
            ({ when, charset }) => this.#testFault(when, control) ?? (charset && charsetFault(charset)),
          ),
        ].find(Boolean);
      }
      case "backLinked":
        return counterFault(shape.used, place.earlier, false);
      case "keywordList":
        return place.unit === 8 ? undefined : "it is not for a structure of words";
      case "keywordListEnd":
      case "keywordCall":
        return place.earlier.get(shape.list)?.shape.kind === "keywordList"
          ? undefined
          : `"${shape.list}" is not a keyword list earlier in its group`;
      default:
        return undefined;
    }
  }

  #countFault(count: Count, { earlier }: Place): string | undefined {
    const isWhole = (value: unknown, least: number): boolean => isWithin(value as number, least, 2 ** 32);
    if (!isObject(count as unknown) || typeof count === "number")
      return isWhole(count, 0) ? undefined : `${String(count)} is not a length`;
    if ("leaving" in count) return isWhole(count.leaving, 0) ? undefined : `it cannot leave ${count.leaving} bytes`;
    if (!isWhole(count.plus ?? 0, -(2 ** 32))) return `it cannot add ${count.plus} to its length`;
    if ("option" in count) return this.numberOptionFault(count.option);
    return "from" in count ? counterFault(count.from, earlier, true) : `its length needs "from", "option" or "leaving"`;
  }

  #testFault(conditions: Conditions, subject: ReadonlyMap<string, Field> | Field): string | undefined {
    for (const condition of conditions) {
      if ("option" in condition) {
        if (!Object.hasOwn(this.options, condition.option)) return `"${condition.option}" is not declared as an option`;
        continue;
      }
      const fault = conditionFault(condition, subject);
      if (fault !== undefined) return fault;
    }
    return undefined;
  }
}

export function checkSoundness({ name, fields, charset, declaration }: Layout): void {
  const { options = {}, size, words } = declaration;
  const unit = words === undefined ? 8 : 36;
  const check = new Check(name, options);
  const textFault =
    charset.bits < 8
      ? `${charset.name} has characters of ${charset.bits} bits; give it to each text`
      : charsetFault(charset);
  if (textFault !== undefined) check.refuse(textFault, "", "charset");
  const sizeFault = isObject(size) ? check.numberOptionFault(String(size.option)) : undefined;
  if (sizeFault !== undefined) check.refuse(sizeFault, "", "size");
  if (!isOn(check.fields(fields, START, { path: "", unit }, [...META_KEYS, "$padding"]), unit))
    check.refuse(`its fields may end inside a ${unit === 8 ? "byte" : "word"}`, "", "fields");
}
