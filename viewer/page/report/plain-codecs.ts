// The build puts this in the place of codecs/adapters, since a page may not generate code.
import type { Reader, Writer } from "../../../codecs/cursor.ts";
import type { Fields } from "../../../codecs/field.ts";

type Values = Record<string, unknown>;

export function compileDecoder(fields: Fields): (from: Reader) => Values {
  return (from) => {
    const [outer, values]: Values[] = [from.siblings, {}];
    from.siblings = values;
    for (const name in fields) values[name] = fields[name].read(from);
    from.siblings = outer;
    return values;
  };
}

/** Some fields encode what they have read, to see whether it gives the same bytes. */
export function compileEncoder(fields: Fields): (to: Writer, values: Values) => void {
  return (to, values) => {
    for (const name in fields) fields[name].write(to, values[name]);
  };
}
