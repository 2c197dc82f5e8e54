import { InputError } from "./errors.ts";

export interface SyntaxFault {
  readonly index: number;
  readonly reason: string;
}

const SPACE = /[ \t\r\n]*/y;
const SCALAR = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[0-9a-fA-F]{4})/y;

/** Finds the first fault of a text that `JSON.parse` refused, since Node 20 does not always say where it is. */
class FaultFinder {
  #at = 0;
  readonly #closers: string[] = [];

  constructor(private readonly text: string) {}

  find(): SyntaxFault {
    for (let fault = this.#value(); ; fault = this.#afterValue()) if (fault !== undefined) return fault;
  }

  #skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.#at;
    const matched = pattern.test(this.text);
    if (matched) this.#at = pattern.lastIndex;
    return matched;
  }

  #accept(character: string): boolean {
    this.#skip(SPACE);
    const matched = this.text[this.#at] === character;
    if (matched) this.#at++;
    return matched;
  }

  #expected(what: string): SyntaxFault {
    const found = this.#at < this.text.length ? `found ${JSON.stringify(this.text[this.#at])}` : "the text ends";
    return { index: this.#at, reason: `expected ${what}, but ${found}` };
  }

  #restOfString(): SyntaxFault | undefined {
    while (this.text[this.#at] !== '"') {
      if (!(this.text.charCodeAt(this.#at) >= 0x20)) return this.#expected("a closing quote");
      if (this.text[this.#at] !== "\\") this.#at++;
      else if (!this.#skip(ESCAPE)) return { index: this.#at, reason: "this is no JSON escape; a backslash is \\\\" };
    }
    this.#at++;
    return undefined;
  }

  #key(): SyntaxFault | undefined {
    if (!this.#accept('"')) return this.#expected("a key in double quotes");
    return this.#restOfString() ?? (this.#accept(":") ? undefined : this.#expected('":"'));
  }

  /** Opens arrays and objects until a whole value has been passed. */
  #value(): SyntaxFault | undefined {
    for (;;) {
      const closer = this.#accept("{") ? "}" : this.#accept("[") ? "]" : undefined;
      if (closer === undefined) break;
      if (this.#accept(closer)) return undefined;
      this.#closers.push(closer);
      const fault = closer === "}" ? this.#key() : undefined;
      if (fault !== undefined) return fault;
    }
    if (this.#accept('"')) return this.#restOfString();
    return this.#skip(SCALAR) ? undefined : this.#expected("a value");
  }

  #afterValue(): SyntaxFault | undefined {
    const closer = this.#closers.at(-1);
    this.#skip(SPACE);
    if (closer === undefined) return this.#expected("nothing more");
    if (this.#accept(",")) return (closer === "}" ? this.#key() : undefined) ?? this.#value();
    if (!this.#accept(closer)) return this.#expected(`"," or "${closer}"`);
    this.#closers.pop();
    return undefined;
  }
}

export function findSyntaxFault(text: string): SyntaxFault {
  return new FaultFinder(text).find();
}

/** A place in a text, from 1. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** The position just after `text`, which starts at `start`. */
export function positionAfter(text: string, start: Position = { line: 1, column: 1 }): Position {
  const lines = text.split(/\r\n|\r|\n/);
  const last = lines[lines.length - 1].length;
  return { line: start.line + lines.length - 1, column: lines.length === 1 ? start.column + last : last + 1 };
}

export function syntaxError(name: string, { line, column }: Position, reason: string): InputError {
  return new InputError(`${name} is not valid JSON at line ${line}, column ${column}: ${reason}`);
}

/** Far more than any of our formats needs, and far less than the stack holds. */
export const DEEPEST_JSON = 100;
export const TOO_DEEP = `arrays and objects nest more than ${DEEPEST_JSON} deep`;

/** Where a JSON text nests too deep, or -1. */
export function tooDeepAt(text: string): number {
  let [depth, inString] = [0, false];
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') inString = !inString;
    else if (inString) at += Number(character === "\\");
    else if (character === "]" || character === "}") depth--;
    else if ((character === "[" || character === "{") && ++depth > DEEPEST_JSON) return at;
  }
  return -1;
}

/** `JSON.parse`, with line and column in its error. `firstLine` is for a text that is one line of a file. */
export function parseJson(text: string, name: string, firstLine: number = 1): unknown {
  const refusal = ({ index, reason }: SyntaxFault): InputError =>
    syntaxError(name, positionAfter(text.slice(0, index), { line: firstLine, column: 1 }), reason);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    throw refusal(findSyntaxFault(text));
  }
  const index = tooDeepAt(text);
  if (index >= 0) throw refusal({ index, reason: TOO_DEEP });
  return value;
}
