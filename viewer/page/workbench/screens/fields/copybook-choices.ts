import { KIND_SYNTAX } from "../../../../../formats/records/copybook/kinds.ts";
import { BINARY_SIZES, FOLDED_SIGNS, type CopybookOptions } from "../../../../../formats/records/copybook/options.ts";
import { ARRAY_STORAGES, FLOAT_ENCODINGS } from "../../../../../formats/records/layout/definition.ts";
import { group, listBox, optional, textBox, tickBox, wordsBox, type Control } from "../../parts/form.ts";

const AS_IBM = "As IBM’s compilers";

/** What a copybook does not say. */
export function copybookChoices(): Control<CopybookOptions> {
  return group({
    record: textBox({ label: "Only this record", flag: "record" }, "an 01 level or FD"),
    kinds: wordsBox({ label: "Kinds of record", flag: "kind" }, KIND_SYNTAX),
    arrays: listBox({ label: "Arrays", flag: "arrays" }, optional("As the records show", ARRAY_STORAGES)),
    float: listBox({ label: "Floats", flag: "float" }, optional(AS_IBM, FLOAT_ENCODINGS)),
    binarySizes: listBox({ label: "Binary sizes", flag: "binarySizes" }, optional(AS_IBM, BINARY_SIZES)),
    zonedSign: listBox({ label: "Zoned signs", flag: "zonedSign" }, optional("As the system’s", FOLDED_SIGNS)),
    littleEndian: tickBox({ label: "Low byte first", flag: "littleEndian" }),
    decimalComma: tickBox({ label: "Decimal comma", flag: "decimalComma" }),
    keepFiller: tickBox({ label: "Keep each FILLER", flag: "keepFiller" }),
  });
}
