import type { BuiltIn, SampleName } from "../../workbench/built-in.ts";

export function sampleBytes({ samples }: BuiltIn, name: SampleName): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(atob(samples[name]), (character) => character.charCodeAt(0));
}

/** Its name says what it is, wherever it is shown or saved. */
export function sampleFile(builtIn: BuiltIn, name: SampleName): File {
  return new File([sampleBytes(builtIn, name)], `synthetic-${name}`);
}
