// Takes the place of binary-parser.ts in a bundle for browsers, by "browser" in package.json. That halves the bundle,
// and spares a strict page the report of a refused `eval`.

export function compileDecoder(): undefined {
  return undefined;
}
