/** The commands that people run on image after image, and that therefore should start soonest. */
export const READING_COMMANDS = ["identify", "ls", "validate", "extract"] as const;
