import { readdirSync } from "node:fs";

/** The names of the images in `samples/`. */
export const sampleImages = readdirSync("samples").filter((name) => /\.(img|imd|tap|aws|het|h16|h80|gcos)$/.test(name));
