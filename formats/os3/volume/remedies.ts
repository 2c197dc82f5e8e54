// The steps that refusals name. The tests follow each of them.

export const REPAIR = "`platter repair` mends that in a copy, or says what else to do";

export const COPY_OUT = "`platter extract` gives its records, and `platter import` makes a new file of them";

export const REMOVE = "`platter extract --salvage` gives what is left of it, and `platter rm` then removes it";

export function makeWhole(image: string): string {
  return `\`platter image ${image} -o pack.tap\` and then \`platter image pack.tap -o whole.img\` make it whole`;
}

export function nameTaken(name: string): string {
  return `there is already a file named ${name}; give another name, or remove that file with \`platter rm\``;
}
