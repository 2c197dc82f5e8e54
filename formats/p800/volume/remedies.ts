// The steps that refusals name. The tests follow each of them.

export const REPAIR = "`platter repair` mends that in a copy, or says what else to do";

export const COPY_OUT = "`platter extract` gives its records, and `platter import` makes a new file of them";

export function copyAnew(image: string): string {
  return `\`platter image ${image} -o backup.tap\` and then \`platter image backup.tap -o new.img\` copy its files to a new disc`;
}
