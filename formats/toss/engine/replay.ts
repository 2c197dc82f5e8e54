import { equalBytes } from "../../../codecs/bytes.ts";
import { InputError } from "../../../codecs/errors.ts";
import { functionLogClose, functionLogOpen, functionLogWrite } from "../layouts/function-log.ts";
import { IMAGE_AT, type LogRecord } from "../logs/function-reader.ts";
import { growthFor } from "../volume/blocking.ts";
import type { FileStore } from "../volume/record-file.ts";
import { dropFile } from "./closing.ts";
import { createFile } from "./creating.ts";
import { Pending } from "./live-index.ts";
import { OpenFile } from "./open-file.ts";
import { requestIn } from "./parameter-blocks.ts";

type Identifier = ReturnType<typeof functionLogOpen.decode>["identifier"];

/** A file that had room when the log was written may lack it in the backup, and must grow whatever its factor. */
const LEAST_GROWTH = 10;

/** Makes the changes of a function log again. Whatever does not fit the volumes is thrown. */
export class Replay {
  /** The files that were changed, by name. */
  readonly changed = new Set<string>();
  readonly #identifiers = new Map<number, Identifier>();
  readonly #files = new Map<string, OpenFile>();
  readonly #pending = new Map<number, Pending>();

  constructor(private readonly store: FileStore) {}

  open({ bytes }: LogRecord): void {
    const { file, identifier } = functionLogOpen.decode(bytes);
    this.#identifiers.set(file, identifier);
  }

  create({ bytes }: LogRecord): void {
    const request = requestIn(bytes.subarray(IMAGE_AT), "DOUT");
    const made =
      "ok" in request
        ? request
        : createFile(this.store, "EDM", request.organisation === "indexed" ? "indexed" : "standard", request);
    if ("ok" in made) throw new InputError(made.message);
    this.changed.add(made.name);
  }

  close(record: LogRecord): void {
    if (functionLogClose.get(record.bytes, 0, "option").name !== "drop") return;
    const identifier = this.#identifierIn(record);
    const { data } = this.#fileOf(identifier);
    this.#files.delete(keyOf(identifier));
    dropFile(this.store, data);
    this.changed.add(identifier.name);
  }

  /** A WRITE, REWRITE or DISCARD. */
  change(record: LogRecord): void {
    const identifier = this.#identifierIn(record);
    const file = this.#fileOf(identifier);
    const verb = record.function.replace("indexed ", "");
    const image = record.bytes.subarray(IMAGE_AT);
    const isIndexed = verb !== record.function;
    if (
      isIndexed !== (file.eFile !== undefined) ||
      (record.function !== "delete" && image.length !== file.recordLength)
    ) {
      throw new InputError(`it does not suit the records of ${file.name}`);
    }
    const pending = this.#pending.get(record.transaction) ?? new Pending();
    this.#pending.set(record.transaction, pending);
    const number = isIndexed
      ? this.#indexedPlace(file, identifier, verb, image, pending)
      : this.#standardPlace(file, identifier, record);
    const slot = file.slot(number);
    if (!(slot instanceof Uint8Array)) throw new InputError(slot.message);
    const before = file.isUsed(slot) ? slot.slice(0, file.recordLength) : undefined;
    const after = verb === "delete" ? undefined : image;
    if ((before === undefined) !== (verb === "write")) {
      throw new InputError(`record ${number} of ${file.name} is ${before === undefined ? "free" : "used"}`);
    }
    if (record.function === "indexed delete" && before !== undefined && !equalBytes(before, image)) {
      throw new InputError(`record ${number} of ${file.name} differs from the one that was discarded`);
    }
    const indexed = file.reindex(isIndexed ? file.indexes : [], number, before, after, pending);
    if (!indexed.ok) {
      const fault =
        indexed.reason === "duplicate"
          ? `has this key already, in record ${indexed.holder}`
          : "has no room in an index";
      throw new InputError(`${file.name} ${fault}`);
    }
    file.apply(number, before, after, pending);
    this.changed.add(file.name);
  }

  endTransaction({ transaction }: LogRecord): void {
    this.#pending.get(transaction)?.settle();
    this.#pending.delete(transaction);
  }

  #indexedPlace(file: OpenFile, identifier: Identifier, verb: string, image: Uint8Array, pending: Pending): number {
    if (verb === "write" && file.nextFree() === 0) grow(file, identifier, this.store);
    const [prime] = file.indexes;
    const number = verb === "write" ? file.nextFree() : prime.holderOf(prime.keyIn(image), pending);
    if (number === 0) throw new InputError(`${file.name} has no record with this prime key`);
    if (number > file.data.capacity) throw new InputError(`${file.name} is damaged: it has no record ${number}`);
    return number;
  }

  #standardPlace(file: OpenFile, identifier: Identifier, { bytes, function: logged }: LogRecord): number {
    const number = functionLogWrite.get(bytes, 0, "number");
    while (logged === "write" && number > file.data.capacity) grow(file, identifier, this.store);
    if (number < 1 || number > file.data.capacity) throw new InputError(`${file.name} has no record ${number}`);
    if (functionLogWrite.get(bytes, 0, "option").access.name === "sequential") {
      file.lrn = Math.max(file.lrn, number);
      file.saveLrn();
    }
    return number;
  }

  #identifierIn({ bytes }: LogRecord): Identifier {
    const reference = bytes[functionLogClose.offsets.file];
    const identifier = this.#identifiers.get(reference);
    if (identifier === undefined) throw new InputError(`no OPEN has given the file reference ${reference}`);
    return identifier;
  }

  /** A file is looked for only when it is to change, so the backup may lack those that were only read. */
  #fileOf(identifier: Identifier): OpenFile {
    const known = this.#files.get(keyOf(identifier));
    if (known !== undefined) return known;
    const { name, volumes, recordLength, organisation } = identifier;
    const data = this.store.find(name, volumes[0]);
    if (data === undefined) throw new InputError(`the backup has no file ${name} on a volume ${volumes[0]}`);
    if (data.recordLength !== recordLength || data.organisation !== (organisation === 0 ? "S" : "D")) {
      throw new InputError(`${name} in the backup is not of the type and record length that were logged`);
    }
    this.store.assertWritable(data);
    const file = new OpenFile(this.store, data, this.#files.size, givenVolumes(identifier, this.store));
    if (file.isCorrupt) throw new InputError(`${name} in the backup is marked corrupt`);
    this.#files.set(keyOf(identifier), file);
    return file;
  }
}

function keyOf({ name, volumes }: Identifier): string {
  return `${name} ${volumes[0]}`;
}

function givenVolumes({ volumes }: Identifier, store: FileStore): string[] {
  return volumes.filter((volume) => store.volumeNames.includes(volume));
}

/** Takes less than the growth factor asks for rather than fail. */
function grow(file: OpenFile, identifier: Identifier, store: FileStore): void {
  const volumes = givenVolumes(identifier, store);
  const wanted = growthFor(file.data.capacity, Math.max(identifier.growthFactor, LEAST_GROWTH));
  for (let records = wanted; ; records = Math.floor(records / 2)) {
    const refusal = file.enlarge(records, volumes);
    if (refusal === undefined) return;
    if (records <= 1) throw refusal;
  }
}
