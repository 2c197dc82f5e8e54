import type { Charset } from "../../../codecs/charset.ts";
import type { Image } from "../../media/draft.ts";
import type { RibValues } from "../macro/keywords.ts";
import type { ControlCharacters } from "./control-characters.ts";
import type { Hardware } from "./hardware.ts";
import type { Answers, Opened, Report } from "./outcome.ts";
import type { Packs } from "./packs.ts";
import type { DeviceRequest, OpenRequest } from "./requests.ts";
import type { Sharing, User } from "./sharing.ts";

/** What an installation supplies, most of it because the manual does not. */
export interface EngineOptions {
  /** Gets each line that the operator's console would show. */
  readonly console?: (line: string) => void;
  /** The creation date of new files, such as `1980-04-09`. By default, today's. */
  readonly date?: string;
  /** For CDMODE=CC: the holes for each of the 256 bytes, with row 12 as 800 hex and row 9 as 1. */
  readonly compressedCode?: ArrayLike<number>;
  /** The canned messages by number. An underscore takes one inserted character. */
  readonly cannedMessages?: Readonly<Record<number, string>>;
  /** For CONTROL=CTL, in place of the provisional ones. */
  readonly controlCharacters?: ControlCharacters;
  /** The text that starts the first and last block of a checkpoint, in place of the provisional `// CHKPT //`. */
  readonly checkpointMark?: string;
  /** The text of a RIBEQU listing, of the CDIB's DSECT or of both, for the blocks in memory. */
  readonly equates?: string;
}

/** What all the jobs of an engine share. */
export interface Site {
  readonly options: EngineOptions;
  readonly date: string;
  readonly provisional: Set<string>;
  readonly packs: Packs;
  readonly sharing: Sharing;
  /** Where each tape was left by CLRW=NO. */
  readonly tapePositions: WeakMap<Image, number>;
  readonly tapesInUse: Set<Image>;
}

/** All that a processor is opened with. */
export interface Opening extends OpenRequest {
  readonly site: Site;
  readonly user: User;
  /** The logical file name. */
  readonly name: string;
  readonly hardware: Hardware;
}

export function askToMount({ site, name }: Opening, volume: string): void {
  site.options.console?.(`MOUNT ${volume} FOR ${name}`);
}

/** What a program without a work area finds in its buffer. */
export interface IoBuffer {
  /** The block that the latest record was read from. */
  readonly block?: Uint8Array;
  /** Where that record starts, or the next one to be written; a variable-length one with its descriptor. */
  readonly at: number;
  /** How many times a buffer was filled before this. With IOA2, the two buffers take turns. */
  readonly turn: number;
}

/** One device's access method, for one open file. */
export interface Processor {
  readonly opened: Opened;
  /** Of the program's data, if that is not EBCDIC. */
  readonly charset?: Charset;
  /** The byte that pads a record, if it is not a blank. */
  readonly pad?: number;
  readonly buffer: IoBuffer;
  /** The keywords that the label or the device has decided, with the values in force. */
  readonly settled?: RibValues;
  /** Finishes the OPEN. */
  start(): Report;
  /** Gets only the requests that its device acts on. */
  perform(request: DeviceRequest): Report;
  /** Told of the specification after each DMAPY, which it may refuse. */
  apply?(rib: RibValues): void;
  query?(): Answers;
  /** Gives up whatever the file holds. */
  release?(): void;
}

export function isVariable({ recordFormat }: Pick<Opened, "recordFormat">): boolean {
  return recordFormat.startsWith("VAR");
}
