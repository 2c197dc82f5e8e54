import { runtimes } from "#binding-runtimes";
import { Inexpressible, layoutRemark, Scope, snakeCase, withRawTail, type Target } from "../target.ts";
import { accessorLines } from "./accessors.ts";
import { CHARSETS_HEADER, charsetsHeader } from "./charsets.ts";
import { comment, GlobalNames } from "./names.ts";
import { Header } from "./part.ts";
import { writeStruct } from "./struct.ts";

/** A header of one of these names would hide the system's. */
const SYSTEM_HEADERS =
  /^(assert|ctype|errno|features|float|limits|locale|math|signal|std\w+|strings?|time|unistd|wchar)$/;

/** The reason, if a writer cannot express something. */
function attempt<Result>(write: () => Result): Result | Inexpressible {
  try {
    return write();
  } catch (error) {
    if (error instanceof Inexpressible) return error;
    throw error;
  }
}

export function cTarget(): Target {
  const names = new GlobalNames();
  const charsets = charsetsHeader(names);
  const files = new Map([...Object.entries(runtimes.c), [CHARSETS_HEADER, charsets.text]]);
  const prefixes = new Scope((name) => SYSTEM_HEADERS.test(name) || files.has(`${name}.h`), "_struct");
  return {
    add(given, onRaw) {
      const layout = given.asDeclared;
      const prefix = prefixes.claim(snakeCase(layout.name));
      const guard = names.constant(`platter_${prefix}`, "h");
      const size = Number.isNaN(layout.size) ? [] : [`#define ${names.constant(prefix, "size")} ${layout.size}`];
      const whole = attempt(() => accessorLines(layout, layout.fields, prefix, names));
      const head = whole instanceof Inexpressible ? withRawTail(layout) : undefined;
      const accessors = head === undefined ? whole : attempt(() => accessorLines(layout, head, prefix, names));
      const accessorText = accessors instanceof Inexpressible ? "" : accessors.join("\n");
      const header = new Header(layout, prefix, names, new Map(charsets.functions));
      const struct = attempt(() =>
        writeStruct(header, (path) => accessorText.includes(`#define ${`${prefix}${path}`.toUpperCase()} `)),
      );
      if (struct instanceof Inexpressible) {
        if (accessors instanceof Inexpressible) throw accessors;
        onRaw(
          whole instanceof Inexpressible
            ? `its end is given as bytes, since ${whole.message}`
            : `it has no struct, since ${struct.message}`,
        );
      }
      const sized =
        size.length === 0 ? "Each takes the size of the structure in bytes." : "The caller gives all its bytes.";
      const remark = comment(`Single fields, in place. ${sized} Out of range, a getter gives 0 and a setter -1.`);
      const lines = [
        comment(`${layout.name}: ${layoutRemark(layout)}`),
        `#ifndef ${guard}\n#define ${guard}\n\n#include "${CHARSETS_HEADER}"\n`,
        ...size,
        ...(struct instanceof Inexpressible ? [] : header.lines.map((line) => line.replaceAll("&*value", "value"))),
        ...(accessorText === "" ? [] : ["", remark, accessorText]),
        "\n#endif\n",
      ];
      files.set(`${prefix}.h`, lines.join("\n").replace(/\n{3,}/g, "\n\n"));
    },
    files: () => files,
  };
}
