// For long sequences, where fast-check's shrinking is not wanted.
export { seeded, type Random } from "../../codecs/seeded.ts";
