// restructure ships no types; this is the part that the adapter uses.
declare module "restructure" {
  export class Struct<Stream> {
    constructor(fields: Record<string, { encode(stream: Stream, value: unknown): void }>);
    size(): number;
    encode(stream: Stream, values: Readonly<Record<string, unknown>>): void;
  }
}
