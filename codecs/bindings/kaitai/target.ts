import type { Fields } from "../../field.ts";
import type { Layout } from "../../layout.ts";
import {
  Inexpressible,
  layoutRemark,
  Scope,
  snakeCase,
  withRawTail,
  type NumberedOption,
  type Target,
} from "../target.ts";
import { idScope, safeText } from "./definitions.ts";
import { Expressions } from "./expressions.ts";
import { formReading } from "./forms.ts";
import { KaitaiWriter } from "./writer.ts";
import { yaml, type Node } from "./yaml.ts";

function optionDoc({ meaning, least, most, choices }: NumberedOption): string {
  const values = choices?.map((choice, at) => `${at + 1} for ${choice}`).join(", ") ?? `${least} to ${most}`;
  return safeText(`${meaning || "An option"}: ${values}; -1 if it is not known.`);
}

/**
 * The file of a layout and, if it has options, a second that takes them as parameters. The Web IDE cannot give
 * parameters, so the first has them as instances to edit.
 */
function filesOf(
  layout: Layout,
  fields: Fields,
  ids: readonly [string, () => string],
  onRaw: (reason: string) => void,
): [string, string][] {
  const scope = idScope();
  const taken = new Set(Object.keys(fields).map(snakeCase));
  const expressions = new Expressions(layout, (name) => scope.claim(taken.has(name) ? `${name}_given` : name));
  const writer = new KaitaiWriter(layout, expressions, formReading, onRaw);
  const start = {
    path: "",
    earlier: { attributes: new Map(), way: "" },
    phase: 0,
    bit: 0,
    isInWords: layout.declaration.words !== undefined,
  };
  const { seq, instances } = writer.sequence(fields, start, scope).type as { seq: Node[]; instances: Node };
  const { types, enums } = writer.definitions;
  const isUsed = ({ id }: { id: string }): boolean =>
    new RegExp(`_root\\.${id}\\b`).test(JSON.stringify([seq, instances, types]));
  const options = expressions.options.filter(isUsed);
  const sizing = typeof layout.declaration.size === "object" ? " Give it the bytes of one structure, and no more." : "";
  const file = (id: string, params: Node[] | undefined, more: Node): [string, string] => {
    const meta = {
      id,
      title: safeText(layout.title),
      license: "MIT",
      "ks-version": "0.9",
      endian: "be",
      "bit-endian": "be",
    };
    return [
      `${id}.ksy`,
      yaml({
        meta,
        doc: safeText(layoutRemark(layout) + sizing),
        params,
        seq,
        instances: { ...more, ...instances },
        types,
        enums,
      }),
    ];
  };
  const editable = options.map((option) => [option.id, { value: -1, doc: `Edit this. ${optionDoc(option)}` }]);
  const plain = file(ids[0], undefined, Object.fromEntries(editable));
  return options.length === 0
    ? [plain]
    : [
        plain,
        file(
          ids[1](),
          options.map((option) => ({ id: option.id, type: "s4", doc: optionDoc(option) })),
          {},
        ),
      ];
}

export function kaitaiTarget(): Target {
  const files = new Map<string, string>();
  const names = new Scope();
  return {
    add(given, onRaw) {
      const layout = given.asDeclared;
      const id = names.claim(snakeCase(layout.name));
      const write = (fields: Fields, reasons: string[]): void => {
        const made = filesOf(layout, fields, [id, () => names.claim(`${id}_with_options`)], (reason) =>
          reasons.push(reason),
        );
        for (const [name, text] of made) files.set(name, text);
        reasons.forEach(onRaw);
      };
      try {
        write(layout.fields, []);
      } catch (error) {
        const fields = error instanceof Inexpressible ? withRawTail(layout) : undefined;
        if (fields === undefined) throw error;
        write(fields, [`its end is given as bytes, since ${(error as Inexpressible).message}`]);
      }
    },
    files: () => files,
  };
}
