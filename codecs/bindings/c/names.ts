// C's identifiers, comments and literals.
import { runtimes } from "#binding-runtimes";
import { printable } from "../../json.ts";
import { Scope, snakeCase } from "../target.ts";

/** What C99 promises to tell apart. */
const LONGEST_NAME = 63;

/** The keywords of C and C++, and macros that are in lower case. */
const KEYWORDS: ReadonlySet<string> = new Set(
  `alignas alignof and and_eq asm assert auto bitand bitor bool break case catch char char16_t char32_t char8_t class
  co_await co_return co_yield compl complex concept const const_cast consteval constexpr constinit continue decltype
  default delete do double dynamic_cast else enum errno explicit export extern false far float for friend goto i386 if
  imaginary inline int interface linux long mutable namespace near new noexcept noreturn not not_eq nullptr operator or
  or_eq private protected public register reinterpret_cast requires restrict return short signed sizeof static
  static_assert static_cast stderr stdin stdout struct switch template this thread_local throw true try typedef typeid
  typename typeof union unix unsigned using virtual void volatile wchar_t while xor xor_eq`.split(/\s+/),
);

/** The members of one struct. In C++ none may have the name of a type that the struct uses. */
export function memberScope(prefix: string): Scope {
  return new Scope((name) => KEYWORDS.has(name) || /_t$|^platter_/.test(name) || name.startsWith(`${prefix}_`));
}

export function memberName(scope: Scope, key: string): string {
  return scope.claim(snakeCase(key).slice(0, LONGEST_NAME - 6));
}

/** The names that all the headers share. */
export class GlobalNames {
  readonly #scope = new Scope((name) => KEYWORDS.has(name) || /_t$|^(U?INT\w*|SIZE|PTRDIFF)_M(AX|IN)$/.test(name), "_");

  constructor() {
    for (const name of new Set(
      Object.values(runtimes.c)
        .join()
        .match(/\bplatter_\w+/gi),
    ))
      this.#scope.claim(name);
  }

  /** `stem`, and as much of the end of `path` as keeps the name short enough. */
  claim(stem: string, path: string = ""): string {
    const words = path.split("_").filter(Boolean);
    const joined = (): string => [stem, ...words].join("_");
    const limit = joined().length <= LONGEST_NAME ? LONGEST_NAME : LONGEST_NAME - 3;
    while (words.length > 1 && joined().length > limit) words.shift();
    const name = this.#scope.claim(joined().slice(0, limit).replace(/_$/, ""));
    return name.length <= LONGEST_NAME ? name : this.#scope.claim(joined().slice(0, LONGEST_NAME - 6));
  }

  constant(stem: string, path: string): string {
    return this.claim(stem.toUpperCase(), path.toUpperCase());
  }

  /** Keeps a name that a release gave, whatever its length. */
  claimWhole(name: string): string {
    return this.#scope.claim(name);
  }
}

/** Nothing in it can end the comment, join lines or make a trigraph. */
export function comment(text: string): string {
  return `/* ${printable(text).replace(/\*(?=\/)|\/(?=\*)|\?(?=\?)/g, "$& ")} */`;
}

export function stringLiteral(codes: ArrayLike<number>): string {
  const spelt = Array.from(codes, (code) => {
    const character = String.fromCharCode(code);
    return /[\w $/.,:;=+-]/.test(character) ? character : `\\${code.toString(8).padStart(3, "0")}`;
  });
  return `"${spelt.join("")}"`;
}

export function indented(lines: readonly string[]): string[] {
  return lines.map((line) => (line === "" ? "" : `  ${line}`));
}

export function block(opening: string, lines: readonly string[], closing: string = "}"): string[] {
  return [`${opening} {`.trimStart(), ...indented(lines), closing];
}

/** A function, which marks as used those of its parameters that it does not mention. */
export function functionLines(
  type: string,
  name: string,
  parameters: readonly string[],
  body: readonly string[],
): string[] {
  const text = body.join("\n").replace(/"[^"]*"/g, "");
  const unused = parameters
    .map((parameter) => parameter.replace(/.*\W/, ""))
    .filter((word) => !new RegExp(`(?<![.>\\w])${word}\\b`).test(text));
  return [
    "",
    ...block(`static inline ${type}${type.endsWith("*") ? "" : " "}${name}(${parameters.join(", ") || "void"})`, [
      ...unused.map((word) => `(void)${word};`),
      ...body,
    ]),
  ];
}
