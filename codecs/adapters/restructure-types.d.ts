// restructure ships no types; this is the part that the adapter uses.
declare module "restructure" {
  type Members<Stream> = Record<string, { encode(stream: Stream, value: unknown): void }>;

  export class Struct<Stream> {
    constructor(fields: Members<Stream>);
    size(): number;
    encode(stream: Stream, values: Readonly<Record<string, unknown>>): void;
  }

  export class VersionedStruct<Stream> {
    constructor(versionKey: string, versions: Record<string, Members<Stream>>);
    size(): number;
    encode(stream: Stream, values: { readonly version: number; readonly [member: string]: unknown }): void;
  }

  export class Array<Stream, Context> {
    constructor(item: { encode(stream: Stream, value: unknown, context: Context): void });
    encode(stream: Stream, items: Iterable<unknown>, context: Context): void;
  }
}
