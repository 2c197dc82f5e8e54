// The structures that every language is tried on, with their vectors.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { vectorsOf } from "../../../codecs/bindings/vectors.ts";
import { layoutFrom, type Layout } from "../../../codecs/index.ts";
import { catalogue } from "../../../formats/index.ts";
import { randomDeclaration } from "../../support/declarations.ts";
import { scratch } from "../../support/files.ts";
import { outcomeOf } from "../../support/outcomes.ts";
import { seeded } from "../../support/random.ts";

const SEED = Number(process.env.PLATTER_SEED ?? 1983);

/** Text that would end a comment, a string or a line in one of the languages. */
export const AWKWARD_TEXT = `*/ oops(); /* """ ''' \\ ??/ #{1} \${x} é 中 \n#error "line"\n\\`;

const AWKWARD_NAMES = [
  ...["class", "int", "struct", "self", "None", "true", "on", "not", "def", "bytes", "layout", "kit", "Constructor"],
  ...["my-name", "my_name", "myName", "my name", "myname", "9 lives", "size", "value", "uint8_t", "NULL", "_io"],
  ...['say "*/"', "naïve", "中", "long".repeat(20), `${"long".repeat(20)}er`],
];

const described = { meaning: AWKWARD_TEXT, evidence: { level: "provisional", basis: AWKWARD_TEXT } };
const byte = (name: string) => ({ name, type: "uint", bits: 8, ...described });
const codeNames = Object.fromEntries(AWKWARD_NAMES.entries());

const awkward = layoutFrom({
  version: 1,
  name: "test.awkward",
  title: AWKWARD_TEXT,
  options: { class: { meaning: AWKWARD_TEXT, choices: ["if", "a b", "a-b"] }, charSet2: { minimum: 0, maximum: 3 } },
  sampleOptions: { class: "if", charSet2: 2 },
  fields: [
    ...AWKWARD_NAMES.map(byte),
    { ...byte("codes"), names: codeNames },
    { name: "letter", type: "text", length: 2, names: { '"\\': "*/", "??": "class" }, default: '"\\' },
    { name: "sized", type: "bytes", length: { option: "charSet2" } },
    { name: "group", type: "group", ...described, fields: AWKWARD_NAMES.slice(0, 18).map(byte) },
    {
      ...{ name: "union", type: "tagged", size: 1, ...described },
      cases: [
        { when: [{ field: "letter", is: ['"\\'] }], variant: "raw bytes" },
        { when: [{ option: "class", is: ["a b"] }], variant: "default" },
        { when: [{ field: "class", isNot: [0] }], variant: "*/" },
      ],
      variants: ["raw bytes", "default", "*/"].map((name) => ({ name, fields: [byte("int")] })),
    },
  ],
});

/** Structures whose own names are taken, or become one. */
const namesakes = [
  "string",
  "int",
  "class.class",
  "kit.kit",
  "platter.bits",
  "test.a-b",
  "test.a.b",
  `x.${"long".repeat(14)}`,
].map((name) => layoutFrom({ version: 1, name, fields: [byte("size"), byte("read")] }));

const generated = Array.from({ length: 120 }, (_, at) => ({
  ...randomDeclaration(seeded(SEED * 1000 + at)),
  name: `made.number-${at}`,
}))
  .map((declaration) => ({ ...declaration, sampleOptions: { width: 2, kind: "one" } }))
  .flatMap((declaration) => outcomeOf(() => layoutFrom(declaration)).result ?? []);

export const named: Layout[] = [...catalogue, awkward, ...namesakes];
export const subjects: Layout[] = [...named, ...generated];
export const vectorsFor = (layout: Layout) => vectorsOf(layout, SEED);
export const random = seeded(SEED);

export const STRICT = ["-Wall", "-Wextra", "-pedantic", "-Werror"];
/** A trap makes the same checks as a message would, and is quicker to compile. */
export const SANITIZERS = [
  "-fsanitize=address,undefined",
  "-fno-sanitize-recover=all",
  "-fsanitize-undefined-trap-on-error",
];

/** Puts files in a folder that goes when the test ends. */
export function written(files: Iterable<readonly [string, string]>) {
  const at = scratch();
  for (const [name, text] of files) {
    mkdirSync(dirname(at(name)), { recursive: true });
    writeFileSync(at(name), text);
  }
  return at;
}
