import type { Input, Value } from "../../../codecs/layout.ts";
import { mediumOf } from "../../media/draft.ts";
import type { Level } from "../layouts/fields.ts";
import type { ficb } from "../layouts/information.ts";
import type { ProcessState, SharedFile } from "./model.ts";
import { fail } from "./outcome.ts";
import { Intervals } from "./storage.ts";
import { fileInUse, localKey, opensOf, uniqueKey } from "./structures.ts";
import { intervalCount } from "./transfers.ts";

type Ficb = Value<typeof ficb>;
type Group = (file: SharedFile, process: ProcessState, level: Level) => Input<typeof ficb>;

const usage: Group = (file, process, level) => {
  const reservation = file.reservations.get(process);
  const open = opensOf(process, file).find(({ entry }) => entry.level === level);
  const isOnTape = open !== undefined && mediumOf(open.allocation.volume.image).kind === "tape";
  return {
    reservationType: reservation?.type ?? "none",
    reservationEntry: reservation?.entry ?? 0,
    usage: {
      isReserved: reservation !== undefined,
      isOpen: open !== undefined,
      inFileSet: open?.inFileSet,
      atEndOfVolume: isOnTape && open.position === intervalCount(open) - 1,
      hadError: open?.hadError,
    },
    fileId: open?.id ?? 0,
    buffers: open?.set.wanted.buffers ?? 0,
    mostLocked: open?.set.wanted.mostLocked ?? 0,
    fileSet: open?.set.id ?? 0,
  };
};

const attributes: Group = (file, { monitor }) => {
  const { intervalSize, intervalsPerBuffer } = file;
  const volume = monitor.volumes.find(({ uniqueFileId }) => uniqueKey(uniqueFileId) === file.key);
  const copy = (file.flags.copyADefective ? volume?.duplicate : undefined) ?? volume?.image;
  const count =
    volume && copy && intervalSize > 0 ? new Intervals(copy, volume.packing, intervalSize, volume.added).count : 0;
  return {
    resourceControlBlock: file.controlBlock,
    intervalSize,
    attributes: { ...file.flags, onTape: volume !== undefined && mediumOf(volume.image).kind === "tape" },
    intervalsPerBuffer,
    poolName: file.pool?.name ?? null,
    lastInterval: Math.max(0, count - 1),
  };
};

const unique: Group = ({ uniqueFileId }) => ({ uniqueFileId });
const local: Group = ({ localFileId }) => ({ localFileId });

const code: Group = (file, { allocations }) => {
  const found = [...allocations].find(([, { volume }]) => uniqueKey(volume.uniqueFileId) === file.key);
  return { fileCode: found?.[0] ?? "" };
};

function known({ monitor }: ProcessState, matches: (file: SharedFile) => boolean): SharedFile {
  return [...monitor.files].find(matches) ?? fail("file not reserved", "no process has reserved or opened the file");
}

type Search = (process: ProcessState, block: Ficb) => SharedFile;

const byCode: Search = (process, { fileCode }) => fileInUse(process, fileCode).file;
const byLocal: Search = (process, block) => known(process, (file) => localKey(file) === localKey(block));
const byUnique: Search = (process, block) => known(process, ({ key }) => key === uniqueKey(block.uniqueFileId));

/** How each request type names the file, and which of groups I to V it returns. */
const REQUESTS: Readonly<Partial<Record<number, readonly [Search, ...Group[]]>>> = {
  1: [byCode, usage, attributes, unique, local],
  2: [byLocal, attributes, unique],
  3: [byLocal, usage, attributes, unique, code],
  4: [byUnique, attributes, local],
  5: [byUnique, usage, attributes, local, code],
};

/** DRFI.F. The result holds only the fields that the request type returns. */
export function fileInformation(process: ProcessState, block: Ficb): Input<typeof ficb> {
  const {
    requestType,
    level: { name: level, code: levelCode },
  } = block;
  const [search, ...groups] =
    REQUESTS[requestType] ?? fail("illegal command block", `${requestType} is no request type`);
  // Appendix A does not give this function the status for an illegal level.
  if (level === null) fail("illegal command block", `${levelCode} is not a level`);
  const file = search(process, block);
  return Object.assign({}, ...groups.map((group) => group(file, process, level)));
}
