// The types and enums of one .ksy file.
import { printable } from "../../json.ts";
import { Scope } from "../target.ts";
import type { Node } from "./yaml.ts";

/** Words of the expression language, and a name that JavaScript's objects have already. */
const RESERVED = ["and", "as", "bitsizeof", "constructor", "false", "not", "or", "sizeof", "true"];

/** Names that differ only in their underscores become one in camel case. */
export function idScope(): Scope {
  return new Scope(
    (name) => RESERVED.includes(name),
    "_field",
    (name) => name.replaceAll("_", ""),
  );
}

/** The compiler copies a `doc` into comments and docstrings as it is, so nothing in it may end one. */
export function safeText(text: string): string {
  return printable(text)
    .replaceAll("\\", "\uff3c")
    .replace(/\*(?=\/)|\/(?=\*)|"(?="|$)|\?(?=[?>])/g, "$& ");
}

export class Definitions {
  readonly types: Record<string, Node> = {};
  readonly enums: Record<string, Node> = {};
  readonly #names = idScope();
  readonly #shared = new Map<string, string>();

  type(wanted: string, type: Node): string {
    const name = this.#names.claim(wanted);
    this.types[name] = type;
    return name;
  }

  /** A type that is the same wherever it has this name. */
  sharedType(wanted: string, type: Node): string {
    const name = this.#shared.get(wanted) ?? this.type(wanted, type);
    this.#shared.set(wanted, name);
    return name;
  }

  enum(wanted: string, codes: readonly (readonly [number, string])[]): string {
    const name = this.#names.claim(wanted);
    this.enums[name] = Object.fromEntries(codes);
    return name;
  }

  /** Bit fields have no sign, and stop at 32 bits in JavaScript, so the value is made from two halves. */
  wideInteger(bits: number, signed: boolean): string {
    const [high, low] = [Math.max(2, Math.ceil(bits / 2)), bits - Math.max(2, Math.ceil(bits / 2))];
    const upper = signed ? `(high >= ${2 ** (high - 1)} ? high - ${2 ** high} : high)` : "high";
    const seq = [
      { id: "high", type: `b${Math.min(high, bits)}` },
      ...(low > 0 ? [{ id: "low", type: `b${low}` }] : []),
    ];
    const value =
      bits === 1 ? "-high.to_i" : low > 0 ? `${upper} * ${2 ** low} + low${low === 1 ? ".to_i" : ""}` : upper;
    return this.sharedType(`${signed ? "int" : "uint"}${bits}`, { seq, instances: { value: { value } } });
  }

  littleEndianInteger(bits: number): string {
    const terms = Array.from({ length: bits / 8 }, (_, at) => `digits[${at}] * ${256 ** at}`);
    const seq = [{ id: "digits", type: "b8", repeat: "expr", "repeat-expr": bits / 8 }];
    return this.sharedType(`uint${bits}_le`, { seq, instances: { value: { value: terms.join(" + ") } } });
  }
}
