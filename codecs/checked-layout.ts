import { checkOptionNames, refuseArgument } from "./arguments.ts";
import { checkCharset } from "./charset.ts";
import { iso646 } from "./charsets.ts";
import { Unsound } from "./errors.ts";
import { checkFields, type Fields, type InputsOf } from "./field.ts";
import { isObject } from "./json.ts";
import { Layout, type LayoutDeclaration } from "./layout.ts";
import { checkSoundness } from "./soundness.ts";

const HEADING_KEYS = ["title", "source", "size", "words", "charset", "options", "notes", "sample", "sampleOptions"];

function checkHeading(name: string, heading: LayoutDeclaration<unknown>): void {
  if (typeof name !== "string") refuseArgument("the name of a layout", "a string", name);
  checkOptionNames(`the layout ${name}`, heading, HEADING_KEYS);
  const { source, charset = iso646, size, words } = heading;
  if (!isObject(source as unknown)) refuseArgument(`the source of ${name}`, "a citation or evidence", source);
  checkCharset(`the charset of ${name}`, charset);
  if (typeof size === "object" && words !== undefined) throw new Unsound("it has both a size and words", name, "size");
}

/**
 * Declares a structure. Its name is `system.structure`, and its fields follow one another with no gaps. One that could
 * not give back the bytes that it read is refused.
 */
export function layout<F extends Fields>(
  name: string,
  declaration: LayoutDeclaration<NoInfer<InputsOf<F>>>,
  fields: F,
): Layout<F> {
  checkHeading(name, declaration);
  checkFields(`the fields of ${name}`, fields);
  const made = new Layout(name, declaration, fields);
  checkSoundness(made as Layout);
  return made;
}
