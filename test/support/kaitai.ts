import { createRequire } from "node:module";
import { parse } from "yaml";

const require = createRequire(import.meta.url);
const runtime = require("kaitai-struct");

/** What the Kaitai compiler writes for a .ksy text. */
export async function kaitaiSource(ksy: string, language = "javascript"): Promise<string> {
  const compiled = await require("kaitai-struct-compiler").compile(language, parse(ksy), null, false);
  return Object.values<string>(compiled)[0];
}

/** A parser made of its JavaScript. */
export async function compileKaitai(ksy: string) {
  const exports: Record<string, new (stream: unknown, ...others: unknown[]) => Record<string, unknown>> = {};
  new Function("exports", "require", "module", await kaitaiSource(ksy))(exports, require, { exports });
  const [Structure] = Object.values(exports);
  return {
    Structure,
    KaitaiStream: runtime.KaitaiStream,
    parse: (bytes: Uint8Array, ...params: number[]) =>
      new Structure(new runtime.KaitaiStream(bytes.slice().buffer), null, null, ...params),
  };
}
