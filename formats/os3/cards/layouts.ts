import { bytes } from "../../../codecs/fields/bytes.ts";
import { asPunchedCard } from "../../../codecs/forms/punched-card.ts";
import { layout, type Layout } from "../../../codecs/layout.ts";
import { h16, h80, type CardForm } from "../../../codecs/notations/card-forms.ts";
import { inEmulator } from "../layouts/sources.ts";

const seen = inEmulator("CardFile.pas");

function cardLayout(form: CardForm, meaning: string): Layout {
  return layout(
    `os3.card-${form.name}`,
    {
      title: `Punched card in an .${form.name} deck`,
      source: seen,
      size: form.size,
      sample: { columns: { text: "// JOB PAYROLL" } },
    },
    { columns: asPunchedCard(bytes(form.size, meaning, seen), form) },
  );
}

export const cardLayouts: Readonly<Record<CardForm["name"], Layout>> = {
  h16: cardLayout(h16, "A little-endian word a column: row 12 in bit 15, then 11, 0 and 1 to 9"),
  h80: cardLayout(h80, "Twelve bits a column: rows 12, 11, 0 and 1 to 9"),
};
