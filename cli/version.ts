import { createRequire } from "node:module";

// Not an import, for which the compiler would put a second package.json into dist/.
export const { version } = createRequire(import.meta.url)("#manifest") as { version: string };
