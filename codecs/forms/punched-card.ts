import { fromHex, toHex } from "../bytes.ts";
import { ebcdic037 } from "../charsets.ts";
import type { Field } from "../field.ts";
import { converted } from "../fields/interpreted.ts";
import { closedObject, hasOnlyKeys, isObject } from "../json.ts";
import { COLUMNS, ebcdicCode, lineOf } from "../notations/card-code.ts";
import type { CardForm } from "../notations/card-forms.ts";
import { charsetPattern } from "../patterns.ts";

/** Reads the bytes of a card's holes as text, where every column is a printable character. */
export function asPunchedCard(base: Field<string>, { name, pack, unpack }: CardForm): Field<{ text: string } | string> {
  return converted(base, {
    conversion: { name: "punched-card", form: name },
    label: "holes, as text where all are printable EBCDIC",
    allowed: `up to ${COLUMNS} EBCDIC characters`,
    get schema() {
      return closedObject({ text: { type: "string", maxLength: COLUMNS, pattern: charsetPattern(ebcdic037) } }, [
        "text",
      ]);
    },
    recognises: (input): input is { text: string } =>
      isObject(input) && typeof input.text === "string" && hasOnlyKeys(input, ["text"]),
    interpret(stored) {
      const text = lineOf(unpack(fromHex(stored) ?? new Uint8Array(0)));
      return text === undefined ? undefined : { text };
    },
    store: ({ text }) => (text.length > COLUMNS ? undefined : toHex(pack(ebcdicCode().punch(ebcdic037.encode(text))))),
  });
}
