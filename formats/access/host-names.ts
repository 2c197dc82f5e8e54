const LONGEST = 120;
const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;

/** Turns names from an image into host file names that stay in their folder and differ even where case does not count. */
export class FileNames {
  readonly #taken = new Set<string>();

  claim(name: string, ending: string = ""): string {
    const plain = name.replace(/[^\p{L}\p{N}$#@%+=,._-]/gu, "_").slice(0, LONGEST);
    const safe = plain.replace(/^[.-]+|\.+$/g, (run) => "_".repeat(run.length)).replace(WINDOWS_DEVICE, "_$&") || "_";
    let claimed = safe + ending;
    for (let copy = 2; this.#taken.has(claimed.toLowerCase()); copy++) claimed = `${safe}~${copy}${ending}`;
    this.#taken.add(claimed.toLowerCase());
    return claimed;
  }
}
