// The flags that say how a new file stores its records, which `import` and `cp` share.
import { KEY_SYNTAX } from "../formats/access/key-syntax.ts";
import type { FormRequest } from "../formats/api/change/plan.ts";
import type { FlagValues } from "./command.ts";
import { settingFlags } from "./images.ts";
import { loadFactorFlags, loadFactorText } from "./toss-flags.ts";

const ownFlags = {
  recordLength: { type: "integer", minimum: 1, describe: "In bytes; by default the layout's, or the longest record's" },
  blocking: { type: "integer", minimum: 1, describe: "Records in a block; the best by default" },
  organisation: { type: "string", describe: "In the system's own terms; for TOSS, s (the default), e, l or x" },
  key: {
    type: "strings",
    describe: `One for each index, the prime key first: ${KEY_SYNTAX}, or field names for the places`,
  },
  ...loadFactorFlags,
} as const;

export const newFileFlags: typeof ownFlags = { ...ownFlags, ...settingFlags("import") };

type Values = FlagValues<typeof ownFlags>;

export function formGiven({ recordLength, blocking, organisation, key }: Values): FormRequest {
  return { recordLength, blocking, organisation, keys: key };
}

/** The flags with `--static` or `--dynamic` as the setting that it stands for. */
export function withLoadFactor<Given extends Values>(flags: Given): Given {
  return { ...flags, loadFactor: loadFactorText(flags) };
}
