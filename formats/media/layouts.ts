import type { Layout } from "../../codecs/layout.ts";

/** The structures of the containers and of standard labels. */
export const mediaLayouts: readonly Layout[] = [];
