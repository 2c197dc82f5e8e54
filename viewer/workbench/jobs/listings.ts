// Reads a hex listing: for a structure in it, or for its bytes.
import type { JsonObject } from "../../../codecs/json.ts";
import { structuresText } from "../../../formats/api/memory/structures.ts";
import { decodeStructure, type StructureRequest } from "../../../formats/api/structures.ts";
import type { WordOrder } from "../../../formats/records/listings/hex-listing.ts";
import { parseHexListing, readListing, type ListingOptions } from "../../../formats/records/listings/read-listing.ts";
import { structureNamed } from "../../../formats/registry.ts";
import { outputOf, type Outcome } from "./outcome.ts";

export interface Listing {
  readonly text: string;
  readonly order?: WordOrder;
}

export interface ListingRequest
  extends Listing, Pick<StructureRequest, "scan" | "follow" | "address" | "origin" | "count" | "registers"> {
  readonly structure: string;
  readonly charset?: string;
}

export interface DecodedListing extends Outcome {
  /** The first of the structures. The output has them all. */
  readonly values: readonly JsonObject[];
  readonly count: number;
}

const NAME = "the listing";
const MOST_SHOWN = 200;

/** The options for a listing's reader, and what it then has to say. */
function listening(order: WordOrder | undefined): { options: ListingOptions; warnings: string[]; notes: string[] } {
  const [warnings, notes] = [new Array<string>(), new Array<string>()];
  return { options: { order, warn: (text) => warnings.push(text), note: (text) => notes.push(text) }, warnings, notes };
}

export function decodeListing({ text, order, structure, charset, ...query }: ListingRequest): DecodedListing {
  const layout = structureNamed(structure);
  const { options, warnings, notes } = listening(order);
  const dump = readListing(text, NAME, { ...options, words: layout.declaration.words !== undefined });
  const decoded = decodeStructure(dump, layout, { ...query, name: NAME, options: charset ? { charset } : {} });
  const values = [...decoded.values()];
  const json = structuresText(values, query.count === undefined && query.scan !== true);
  return {
    values: values.slice(0, MOST_SHOWN),
    count: values.length,
    outputs: [outputOf(layout.name, ".json", json)],
    remarks: { warnings: [...warnings, ...decoded.warnings], notes: [...notes, ...decoded.notes] },
  };
}

export function listingBytes({ text, order }: Listing): Outcome {
  const { options, warnings, notes } = listening(order);
  const bytes = parseHexListing(text, NAME, options);
  return { outputs: [outputOf("listing", ".bin", [bytes])], remarks: { warnings, notes } };
}
