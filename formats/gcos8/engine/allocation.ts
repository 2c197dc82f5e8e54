import { UsageError } from "../../../codecs/errors.ts";
import { packingNamed } from "../../../codecs/words36.ts";
import { imageArgument } from "../../media/arguments.ts";
import { Draft, mediumOf, type Image } from "../../media/draft.ts";
import { aBoolean, anything, aString, optionsArgument, type Shape } from "../../media/options.ts";
import type { LocalFileId } from "../layouts/fields.ts";
import { frcb } from "../layouts/reservation.ts";
import type { Identifiers, Monitor, ProcessState, Volume } from "./model.ts";
import { isName, localKey, uniqueKey } from "./structures.ts";

/** What the job control would put in a process's peripheral allocation table. */
export interface AllocationRequest {
  /** 1 to 8 ASCII characters. */
  readonly fileCode: string;
  /** The whole payload is the file. Processes share a file by giving the same object. */
  readonly image: Image;
  /** Copy B of a duplicated file. */
  readonly duplicate?: Image;
  /** The engine's by default. */
  readonly packing?: string;
  /** True for a plain medium in any case. */
  readonly readOnly?: boolean;
  /** The file must be reserved before it is opened. */
  readonly protected?: boolean;
  /** By default, files are numbered as they are first allocated. Give a DUFI if a journal is to outlast the run. */
  readonly localFileId?: LocalFileId;
  readonly uniqueFileId?: readonly number[];
}

const REQUEST: Shape<AllocationRequest> = {
  fileCode: aString,
  image: imageArgument,
  duplicate: imageArgument,
  packing: anything,
  readOnly: aBoolean,
  protected: anything,
  localFileId: anything,
  uniqueFileId: anything,
};

const LONGEST_FILE_CODE = 8;

function shapeOf(image: Image): string {
  const medium = mediumOf(image);
  return `${medium.payload.size} ${medium.kind === "tape" ? medium.blockCount : medium.kind}`;
}

function describe(monitor: Monitor, request: AllocationRequest, known: Volume | undefined): Volume {
  const number = monitor.volumes.length + 1;
  const { image, duplicate = known?.duplicate } = request;
  const { localFileId, uniqueFileId } = frcb.decode(
    frcb.encode({
      localFileId: request.localFileId ?? known?.localFileId ?? { sctAddress: number },
      uniqueFileId: request.uniqueFileId ?? known?.uniqueFileId ?? [0, number],
    }),
  );
  const packing = request.packing === undefined ? (known ?? monitor).packing : packingNamed(request.packing);
  return { image, duplicate, packing, localFileId, uniqueFileId, defects: new Set(), added: [] };
}

/** An image has one description, or two processes would buffer it apart and overwrite each other's changes. */
function volumeFor(monitor: Monitor, request: AllocationRequest): Volume {
  const known = monitor.volumes.find(({ image }) => image === request.image);
  const volume = describe(monitor, request, known);
  const { image, duplicate, packing } = volume;
  const { name } = mediumOf(image);
  const hasUnique = (other: Volume): boolean => uniqueKey(other.uniqueFileId) === uniqueKey(volume.uniqueFileId);
  const hasLocal = (other: Volume): boolean => localKey(other) === localKey(volume);
  if (known !== undefined) {
    if (hasUnique(known) && hasLocal(known) && known.duplicate === duplicate && known.packing === packing) return known;
    throw new UsageError(`${name} was allocated before with other identifiers, another duplicate or another packing`);
  }
  if (monitor.volumes.some((other) => hasUnique(other) || hasLocal(other))) {
    throw new UsageError(`an identifier of ${name} belongs to another image`);
  }
  const journals = [monitor.beforeJournal?.draft, monitor.afterJournal?.draft];
  const used = [...journals, ...monitor.volumes.flatMap((other) => [other.image, other.duplicate])];
  if (used.includes(image) || (duplicate !== undefined && [...used, image].includes(duplicate))) {
    throw new UsageError(`${name} or its duplicate is already in use as a journal or as a copy of a file`);
  }
  if (duplicate !== undefined && shapeOf(duplicate) !== shapeOf(image)) {
    throw new UsageError(`the duplicate of ${name} differs from it in size or in kind`);
  }
  monitor.volumes.push(volume);
  return volume;
}

export function allocate(process: ProcessState, request: AllocationRequest): Identifiers {
  request = optionsArgument("allocate", request, REQUEST, "fileCode", "image");
  const fileCode = request.fileCode.trimEnd();
  if (!isName(fileCode) || fileCode.length > LONGEST_FILE_CODE) {
    throw new UsageError(`a file code has 1 to ${LONGEST_FILE_CODE} ASCII characters, unlike "${fileCode}"`);
  }
  if (process.allocations.has(fileCode)) throw new UsageError(`the file code ${fileCode} is allocated already`);
  const volume = volumeFor(process.monitor, request);
  const { image, duplicate = image, localFileId, uniqueFileId } = volume;
  const mayWrite = request.readOnly !== true && image instanceof Draft && duplicate instanceof Draft;
  process.allocations.set(fileCode, { volume, mayWrite, isProtected: request.protected ?? false });
  return { localFileId: { ...localFileId }, uniqueFileId: [...uniqueFileId] };
}
