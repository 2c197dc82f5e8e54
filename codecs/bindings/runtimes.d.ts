// The build writes this module, from the files in `runtime/`.

/** The hand-written files that go out with the generated ones, by their paths in each language's folder. */
export const runtimes: Readonly<Record<"c" | "python", Readonly<Record<string, string>>>>;
