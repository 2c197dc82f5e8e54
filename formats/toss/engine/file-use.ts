import type { Charset } from "../../../codecs/charset.ts";
import { EncodeError } from "../../../codecs/errors.ts";
import { dataBytes } from "../../media/options.ts";
import { growthFor } from "../volume/blocking.ts";
import { Currency, type IndexCurrency } from "./currency.ts";
import { INSTRUCTIONS, objectionTo, type Instruction } from "./instructions.ts";
import { Pending, type LiveIndex } from "./live-index.ts";
import type { OpenFile } from "./open-file.ts";
import { DONE, failure, type Failure, type Status } from "./outcome.ts";
import {
  isEdm,
  logsFunctions,
  type FileOrganisation,
  type FileParameters,
  type OpenMode,
  type Package,
  type Sharability,
} from "./parameters.ts";

/** A record or a key. Text is encoded in the engine's character set, and padded with spaces. */
export type Data = Uint8Array | string;

/** How a task has opened a file. */
export interface OpenSettings {
  /** The package that serves the file: ADM for L and X files, whatever else the Monitor has. */
  readonly handler: Package;
  readonly organisation: FileOrganisation;
  readonly mode: OpenMode;
  readonly sharability: Sharability;
  readonly parameters: FileParameters;
  readonly indexes: readonly LiveIndex[];
  readonly fileCode: number | undefined;
}

/** The state of one OPEN: what it allows, and where it stands in its file. */
export class FileUse {
  isOpen = true;
  controlWord = 0;
  status: Status = DONE;
  readonly isEdm: boolean;
  readonly isProtected: boolean;
  readonly logsImages: boolean;
  readonly logsFunctions: boolean;
  /** Whether what a change removes stays until the transaction ends. */
  readonly defers: boolean;
  readonly pending = new Pending();
  readonly allowed: ReadonlySet<Instruction>;
  /** EDM keeps up every index, and SDM only those that were opened (M23A 6.2). */
  readonly maintained: readonly LiveIndex[];
  readonly currency: Currency;
  /** The currency at the last COMMIT, if a rollback restores it. */
  readonly committed: Currency;
  /** The records that each enlargement adds (M23A 2.6.1). */
  readonly growth: number;
  /** Where the file may gain a section. */
  readonly volumes: readonly string[];

  constructor(
    /** Names the file in the transaction log. */
    readonly id: number,
    readonly file: OpenFile,
    readonly settings: OpenSettings,
    private readonly charset: Charset,
  ) {
    const { handler, organisation, mode, sharability, parameters, indexes } = settings;
    const { logging, growthFactor = 0 } = parameters;
    this.isEdm = isEdm(handler);
    this.isProtected = sharability === "PROT" && handler !== "ADM";
    this.logsImages = logging === "transaction" || logging === "both";
    this.logsFunctions = logsFunctions(logging);
    this.defers = this.isEdm && (this.isProtected || this.logsImages || this.logsFunctions);
    this.allowed = new Set(
      Object.values(INSTRUCTIONS).filter((row) => objectionTo(row, handler, organisation, mode) === undefined),
    );
    this.maintained = file.eFile === undefined ? indexes : file.indexes;
    this.currency = new Currency(indexes);
    this.committed = new Currency(indexes);
    this.growth = growthFor(file.data.capacity, growthFactor);
    this.volumes = this.isEdm ? volumesIn(parameters) : [];
  }

  /** The currency of an index, by its number among those opened. */
  index(number: number): IndexCurrency | Failure {
    const found = this.currency.indexes[number - 1] as IndexCurrency | undefined;
    if (found !== undefined) return found;
    const [own, opened] = [this.file.indexes.length, this.currency.indexes.length];
    return Number.isInteger(number) && number >= 1 && number <= own
      ? failure("index not opened", `there is no index ${number}: ${this.file.name} was opened with ${opened}`)
      : failure("index not in the file", `there is no index ${number}: ${this.file.name} has ${own}`);
  }

  /** The bytes of a whole record. */
  record(given: Data): Uint8Array | Failure {
    const { recordLength, name } = this.file;
    const bytes =
      typeof given === "string" ? this.charset.encode(given.padEnd(recordLength)) : dataBytes("a record", given);
    if (bytes.length === recordLength) return bytes;
    return failure(
      "incorrect length",
      `the record has ${bytes.length} bytes, and those of ${name} have ${recordLength}`,
    );
  }

  /** A whole key, given alone or at its place in a record. */
  key(index: LiveIndex, given: Data): Uint8Array | Failure {
    if (typeof given === "string") {
      const bytes = this.#keyText(given.padEnd(index.keyLength));
      return bytes instanceof Uint8Array ? this.key(index, bytes) : bytes;
    }
    given = dataBytes("a key", given);
    if (given.length === index.keyLength) return given;
    return given.length === this.file.recordLength ? index.keyIn(given).slice() : wrongKeyLength(index, given);
  }

  /** The key in the buffer that READ .IXDIR is to fill, which may be longer or shorter than a record (M23A 6.6). */
  keyInBuffer(index: LiveIndex, buffer: Uint8Array): Uint8Array | Failure {
    const holdsKey = index.key.items.every(({ offset, length }) => offset + length <= buffer.length);
    return holdsKey ? index.keyIn(buffer).slice() : this.key(index, buffer);
  }

  /** The leading bytes of a key, or all of them. Text is not padded. */
  keyPrefix(index: LiveIndex, given: Data): Uint8Array | Failure {
    const bytes = typeof given === "string" ? this.#keyText(given) : dataBytes("a key", given);
    if (!(bytes instanceof Uint8Array)) return bytes;
    if (bytes.length > index.keyLength) return this.key(index, bytes);
    return bytes.length > 0 ? bytes : wrongKeyLength(index, bytes);
  }

  #keyText(text: string): Uint8Array | Failure {
    try {
      return this.charset.encode(text);
    } catch (error) {
      if (error instanceof EncodeError) return failure("incorrect key value", `in the key, ${error.reason}`);
      throw error;
    }
  }
}

export function volumesIn({ sections = [] }: FileParameters): string[] {
  return sections.flatMap(({ volume }) => volume ?? []);
}

function wrongKeyLength({ keyLength }: LiveIndex, given: Uint8Array): Failure {
  return failure("incorrect key length", `the key has ${given.length} bytes, and those of the index have ${keyLength}`);
}
