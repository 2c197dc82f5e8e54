// What a program can name in generated C and Kaitai files.
import { parse } from "yaml";

function cNames(text: string) {
  const longNames = new Map(
    [...text.matchAll(/^#define (\w{64,}) ([a-z]\w+)$/gim)].map(([, long, short]) => [short, long]),
  );
  const declared = [...text.matchAll(/^static inline [^{]*\)|^#define \w+ .*/gm)].map(([line]) => line.trim());
  return declared.map((line) => line.replace(/\w+/g, (word) => longNames.get(word) ?? word));
}

function kaitaiNames(text: string) {
  const { types = {}, enums = {}, ...root } = parse(text);
  const attributes = Object.entries<{ seq?: { id: string }[]; instances?: object }>({ root, ...types }).flatMap(
    ([type, { seq = [], instances = {} }]) =>
      [...seq.map(({ id }) => id), ...Object.keys(instances)].map((id) => `${type}.${id}`),
  );
  const codes = Object.entries<object>(enums).flatMap(([name, members]) =>
    Object.entries(members).map(([code, id]) => `${name}::${id} = ${code}`),
  );
  return [...attributes, ...codes];
}

export function bindingNames(files: Iterable<readonly [string, string]>) {
  return [...files].flatMap(([file, text]) =>
    (file.endsWith(".h") ? cNames(text) : kaitaiNames(text)).map((name) => `${file}: ${name}`),
  );
}
