/** A movement of the paper: so many lines, or to a channel of the carriage tape. */
export type Motion = { readonly space: number } | { readonly skip: number };

/** What each control character does. The paper moves after the line, if there is one, is printed. */
export type ControlCharacters = Readonly<Record<number, (Motion & { readonly print: boolean }) | undefined>>;

/** Provisional. The low four bits count lines or name a channel, and the high four choose among these. */
const KINDS: Readonly<Record<number, { readonly isSkip: boolean; readonly print: boolean } | undefined>> = {
  0x0: { isSkip: false, print: true },
  0x1: { isSkip: true, print: true },
  0x5: { isSkip: false, print: false },
  0x6: { isSkip: true, print: false },
};

export function provisionalControl(character: number): ControlCharacters[number] {
  const [kind, count] = [KINDS[character >> 4], character & 15];
  return kind && { print: kind.print, ...(kind.isSkip ? { skip: count } : { space: count }) };
}
