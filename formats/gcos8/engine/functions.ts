import { bpcb, privateFileList } from "../layouts/buffer-pool.ts";
import type { DomainName } from "../layouts/fields.ts";
import { gfcb, ghcb, globalCloseBlock } from "../layouts/global.ts";
import { ficb } from "../layouts/information.ts";
import { bufferClcb, bufferOpcb, clcb, opcb } from "../layouts/open-close.ts";
import { frcb, rbcb, setIntervalRangeBlock } from "../layouts/reservation.ts";
import type { OpenInDomain } from "./access-method.ts";
import { closeBuffered, closeDomain } from "./closing.ts";
import { CommandBlock } from "./command-block.ts";
import { atOnce, type Steps } from "./dispatcher.ts";
import { removeBuffers, reserveBuffers } from "./file-sets.ts";
import { globalClose, globalFlush, hereIGo } from "./global.ts";
import { fileInformation } from "./information.ts";
import type { Entry, ProcessState } from "./model.ts";
import { openBuffered, openDomain } from "./opening.ts";
import { fail } from "./outcome.ts";
import { createPool, deletePool } from "./pools.ts";
import { removeFile, reserveFile, setIntervalRange } from "./reservations.ts";
import { levelIn } from "./structures.ts";

/** What a call passes besides its command block. */
export interface Descriptors {
  /** DCBP: the private file list. */
  readonly fileList?: Uint8Array;
  /** DOPN and DCLS: the identifier of the calling domain; 0 by default. */
  readonly caller?: number;
  /** DCLS: what DOPN returned. */
  readonly entry?: Entry;
  /** DOPN: for a registered access method. */
  readonly parameters?: readonly unknown[];
}

export interface Call extends Descriptors {
  readonly openIn: OpenInDomain;
  readonly process: ProcessState;
  readonly block: CommandBlock;
}

function domainIn({ domain }: { domain: { code: number; name: DomainName | null } }): DomainName {
  return domain.name ?? fail("illegal domain", `${domain.code} is not an access method`);
}

function create({ process, block, fileList }: Call): void {
  const request = block.read(bpcb);
  const list = request.type.name === "private" ? fileList : undefined;
  createPool(process, request, list && new CommandBlock(list, block.packing).read(privateFileList).files);
}

function* open({ openIn, process, block, caller = 0, parameters = [] }: Call): Steps<Entry> {
  const head = block.read(opcb);
  const name = domainIn(head);
  if (name !== "Buffer Management") {
    const request = {
      level: levelIn(head),
      block: block.bytes,
      packing: block.packing.name,
      parameters,
    };
    return openDomain(process, name, request, caller, openIn);
  }
  const { id, set, reservation, entry } = yield* openBuffered(process, block.read(bufferOpcb), caller);
  block.update(bufferOpcb, { fileId: id, fileSet: set.id, intervalSize: reservation.file.intervalSize });
  return entry;
}

function close({ process, block, entry, caller = 0 }: Call): void {
  const head = block.read(clcb);
  const domain = domainIn(head);
  if (domain === "Buffer Management") closeBuffered(process, block.read(bufferClcb), entry, caller);
  else closeDomain(process, { domain, level: levelIn(head), block: block.bytes }, entry, caller);
}

function immediate(perform: (call: Call) => void): (call: Call) => Steps<void> {
  return (call) => atOnce(() => perform(call));
}

/** The thirteen functions, by the manual's symbols without their `.F`. */
const FUNCTIONS = {
  DCBP: immediate(create),
  DDBP: immediate(({ process, block }) => deletePool(process, block.read(bpcb))),
  DRSF: ({ process, block }: Call) => reserveFile(process, block.read(frcb)),
  DRMF: immediate(({ process, block }) => removeFile(process, block.read(frcb))),
  DOPN: open,
  DCLS: immediate(close),
  DRSB: ({ process, block }: Call) => reserveBuffers(process, block.read(rbcb)),
  DRMB: immediate(({ process, block }) => removeBuffers(process, block.read(rbcb))),
  DGFL: immediate(({ process, block }) => globalFlush(process, block.read(gfcb))),
  DGCL: immediate(({ process, block }) => globalClose(process, block.read(globalCloseBlock))),
  DGHG: immediate(({ process, block }) => hereIGo(process, block.read(ghcb))),
  DRFI: immediate(({ process, block }) => block.update(ficb, fileInformation(process, block.decode(ficb)))),
  DCIR: immediate(({ process, block }) => setIntervalRange(process, block.read(setIntervalRangeBlock))),
};

export type FunctionName = keyof typeof FUNCTIONS;

export function* perform(name: FunctionName, call: Call): Steps<{ entry?: Entry }> {
  if (!Object.hasOwn(FUNCTIONS, name)) fail("illegal function", `${name} is not a function of Global Data Management`);
  const entry = yield* FUNCTIONS[name](call);
  return entry === undefined ? {} : { entry };
}
