import { createRequire } from "node:module";
import { parse } from "yaml";

const require = createRequire(import.meta.url);
const runtime = require("kaitai-struct");

/** Compiles a .ksy text with the Kaitai compiler, and returns a parser made of the JavaScript that it wrote. */
export async function compileKaitai(ksy: string) {
  const compiled: Record<string, string> = await require("kaitai-struct-compiler").compile(
    "javascript",
    parse(ksy),
    null,
    false,
  );
  const exports: Record<string, new (stream: unknown) => Record<string, unknown>> = {};
  new Function("exports", "require", "module", Object.values(compiled)[0])(exports, require, { exports });
  const [Structure] = Object.values(exports);
  return {
    Structure,
    KaitaiStream: runtime.KaitaiStream,
    parse: (bytes: Uint8Array) => new Structure(new runtime.KaitaiStream(bytes.slice().buffer)),
  };
}
