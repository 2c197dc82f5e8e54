import { fromHex, toHex } from "../../../codecs/bytes.ts";
import { ebcdic037 } from "../../../codecs/charsets.ts";
import { bytes } from "../../../codecs/fields/bytes.ts";
import { interpreted, type Interpretation } from "../../../codecs/fields/interpreted.ts";
import { isObject } from "../../../codecs/json.ts";
import { layout, type Layout } from "../../../codecs/layout.ts";
import { inEmulator } from "../layouts/sources.ts";
import { COLUMNS, ebcdicCode, lineOf } from "./code.ts";
import { h16, h80, type CardForm } from "./forms.ts";

const seen = inEmulator("CardFile.pas");

function asText({ pack, unpack }: CardForm): Interpretation<string, { text: string }> {
  return {
    label: "holes, as text where all are printable EBCDIC",
    allowed: `up to ${COLUMNS} EBCDIC characters`,
    schema: {
      type: "object",
      properties: { text: { type: "string", maxLength: COLUMNS } },
      required: ["text"],
      additionalProperties: false,
    },
    recognises: (input): input is { text: string } => isObject(input) && typeof input.text === "string",
    interpret(stored) {
      const text = lineOf(unpack(fromHex(stored) ?? new Uint8Array(0)));
      return text === undefined ? undefined : { text };
    },
    store: ({ text }) => (text.length > COLUMNS ? undefined : toHex(pack(ebcdicCode().punch(ebcdic037.encode(text))))),
  };
}

function cardLayout(form: CardForm, meaning: string): Layout {
  return layout(
    `os3.card-${form.name}`,
    {
      title: `Punched card in an .${form.name} deck`,
      source: seen,
      size: form.size,
      sample: { columns: { text: "// JOB PAYROLL" } },
    },
    { columns: interpreted(bytes(form.size, meaning, seen), asText(form)) },
  );
}

export const cardLayouts: Readonly<Record<CardForm["name"], Layout>> = {
  h16: cardLayout(h16, "A little-endian word a column: row 12 in bit 15, then 11, 0 and 1 to 9"),
  h80: cardLayout(h80, "Twelve bits a column: rows 12, 11, 0 and 1 to 9"),
};
