const [BEFORE, WIDTH] = [40, 120];

/** As much of a record's text as fits a line, around the character `at`. What does not print becomes a dot. */
export function excerpt(text: string, at: number): string {
  const start = Math.max(0, Math.min(at - BEFORE, text.length - WIDTH));
  const shown = text.slice(start, start + WIDTH).replace(/\p{C}/gu, ".");
  return `${start > 0 ? "..." : ""}${shown}${text.slice(start + WIDTH).trim() === "" ? "" : "..."}`.trimEnd();
}
