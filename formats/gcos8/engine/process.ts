import { bytesArgument, refuseArgument } from "../../../codecs/arguments.ts";
import type { Fields, InputsOf } from "../../../codecs/field.ts";
import type { Input, Layout, Value } from "../../../codecs/layout.ts";
import { has } from "../../media/arguments.ts";
import { aFunction, anything, optionsArgument, type Shape } from "../../media/options.ts";
import { bpcb, privateFileList } from "../layouts/buffer-pool.ts";
import type { DomainName, Level } from "../layouts/fields.ts";
import { gfcb, ghcb, globalCloseBlock } from "../layouts/global.ts";
import { ficb } from "../layouts/information.ts";
import { bufferClcb, bufferOpcb, clcb, opcb } from "../layouts/open-close.ts";
import { frcb, rbcb, setIntervalRangeBlock } from "../layouts/reservation.ts";
import type { Status } from "../layouts/status.ts";
import type { AccessDomain, DomainParameters, OpenInDomain } from "./access-method.ts";
import { allocate, type AllocationRequest } from "./allocation.ts";
import { BufferedFile } from "./buffered-file.ts";
import { CommandBlock, orMalformed } from "./command-block.ts";
import { atOnce, attempt, type Steps } from "./dispatcher.ts";
import { perform, type Descriptors, type FunctionName } from "./functions.ts";
import { terminate } from "./global.ts";
import type { Entry, Identifiers, ProcessState } from "./model.ts";
import { settled, type Outcome, type Reply } from "./outcome.ts";

/** What Open hands to an access method. */
export interface DomainRequest extends DomainParameters {
  /** The caller, through which the method opens its files with Buffer Management. */
  readonly process: Process;
}

/** UFAS, IDS or another method that the specification names and does not describe. */
export interface AccessMethod {
  open(request: DomainRequest): AccessDomain | Status;
}

const DESCRIPTORS: Shape<Descriptors> = {
  fileList: bytesArgument,
  caller: anything,
  entry: anything,
  parameters: anything,
};

/**
 * One user of Global Data Management. `call` takes real command blocks. Each other function takes its block's
 * fields, builds the block and makes the same call, so a value that does not fit its field gets status 1/1.
 */
export class Process {
  readonly #state: ProcessState;
  readonly #openIn: OpenInDomain;

  /** @internal */
  constructor(state: ProcessState, methodNamed: (name: DomainName) => AccessMethod) {
    this.#state = state;
    this.#openIn = (name, parameters) => methodNamed(name).open({ ...parameters, process: this });
  }

  /** Gives the process a file under a file code. The result goes into an FRCB or an FICB. */
  allocate(request: AllocationRequest): Identifiers {
    return allocate(this.#state, request);
  }

  /** XCALL. The statuses and any output are stored in `block` when the call ends; DOPN also returns `entry`. */
  call(name: FunctionName, block: Uint8Array, descriptors: Descriptors = {}): Reply<{ entry?: Entry }> {
    block = bytesArgument("the block of call", block);
    descriptors = optionsArgument("call", descriptors, DESCRIPTORS);
    return this.#state.monitor.dispatcher.start(this.#state, this.#callAndReport(name, block, descriptors));
  }

  /** With `files`, a list of unique file identifiers, the pool is private unless the block says otherwise. */
  createBufferPool(block: Input<typeof bpcb>, files?: readonly (readonly number[])[]): Reply {
    return this.#run(this.#createPool(block, files));
  }

  deleteBufferPool(block: Input<typeof bpcb>): Reply {
    return this.#run(this.#typed("DDBP", bpcb, block));
  }

  reserveFile(block: Input<typeof frcb>): Reply {
    return this.#run(this.#typed("DRSF", frcb, block));
  }

  removeFile(block: Input<typeof frcb>): Reply {
    return this.#run(this.#typed("DRMF", frcb, block));
  }

  /** Opens a file with Buffer Management. */
  open(block: Omit<Input<typeof bufferOpcb>, "domain">): Reply<{ file: BufferedFile }> {
    return this.#run(this.#open(block));
  }

  /** Opens a file with a registered access method, which is handed the parameters. */
  openWith(
    domain: Exclude<DomainName, "Buffer Management">,
    level: Level = "process",
    ...parameters: unknown[]
  ): Reply<{ entry?: Entry }> {
    return this.#run(this.#typed("DOPN", opcb, { domain, level }, { parameters }));
  }

  close(entry: Entry): Reply {
    if (!has(entry)) refuseArgument("the entry of close", "what open gave", entry);
    const { domain, level } = entry;
    if (!(entry instanceof BufferedFile)) return this.#run(this.#typed("DCLS", clcb, { domain, level }, { entry }));
    return this.#run(
      this.#typed("DCLS", bufferClcb, { level, fileCode: entry.fileCode, fileId: entry.fileId }, { entry }),
    );
  }

  reserveBuffers(block: Input<typeof rbcb>): Reply {
    return this.#run(this.#typed("DRSB", rbcb, block));
  }

  removeBuffers(block: Input<typeof rbcb>): Reply {
    return this.#run(this.#typed("DRMB", rbcb, block));
  }

  globalFlush(block: Input<typeof gfcb> = {}): Reply {
    return this.#run(this.#typed("DGFL", gfcb, block));
  }

  globalClose(block: Input<typeof globalCloseBlock> = {}): Reply {
    return this.#run(this.#typed("DGCL", globalCloseBlock, block));
  }

  hereIGo(block: Input<typeof ghcb> = {}): Reply {
    return this.#run(this.#typed("DGHG", ghcb, block));
  }

  fileInformation(block: Input<typeof ficb>): Reply<{ information: Value<typeof ficb> }> {
    return this.#run(this.#information(block));
  }

  setIntervalRange(block: Input<typeof setIntervalRangeBlock>): Reply {
    return this.#run(this.#typed("DCIR", setIntervalRangeBlock, block));
  }

  /** Makes a call, and gives its outcome once any wait is over. */
  wait<Result>(call: () => Reply<Result>): Promise<Outcome<Result>> {
    return settled(aFunction("the call of wait", call)());
  }

  /** Cancels any wait, closes and removes every file, and frees the process's own pools. It can be tried again. */
  terminate(): Reply {
    this.#state.monitor.dispatcher.cancel(this.#state);
    return this.#run(atOnce(() => terminate(this.#state)));
  }

  #run<Result>(steps: Steps<Result>): Reply<Result> {
    return this.#state.monitor.dispatcher.start(this.#state, attempt(this.#state, steps));
  }

  #perform(name: FunctionName, block: CommandBlock, descriptors: Descriptors = {}): Steps<{ entry?: Entry }> {
    return perform(name, { ...descriptors, openIn: this.#openIn, process: this.#state, block });
  }

  *#callAndReport(name: FunctionName, bytes: Uint8Array, descriptors: Descriptors): Steps<Outcome<{ entry?: Entry }>> {
    const block = new CommandBlock(bytes, this.#state.monitor.packing);
    const outcome = yield* attempt(this.#state, this.#perform(name, block, descriptors));
    block.report(outcome);
    return outcome;
  }

  #build<F extends Fields>(layout: Layout<F>, fields: InputsOf<F>): CommandBlock {
    const { packing } = this.#state.monitor;
    return new CommandBlock(
      orMalformed(() => layout.encode(fields, { packing: packing.name })),
      packing,
    );
  }

  *#typed<F extends Fields>(
    name: FunctionName,
    layout: Layout<F>,
    fields: InputsOf<F>,
    descriptors?: Descriptors,
  ): Steps<{ entry?: Entry }> {
    return yield* this.#perform(name, this.#build(layout, fields), descriptors);
  }

  *#createPool(fields: Input<typeof bpcb>, files: readonly (readonly number[])[] | undefined): Steps<unknown> {
    const fileList = files && this.#build(privateFileList, { files }).bytes;
    return yield* this.#typed("DCBP", bpcb, { type: files && "private", ...fields }, { fileList });
  }

  *#open(fields: Input<typeof bufferOpcb>): Steps<{ file: BufferedFile }> {
    const { entry } = yield* this.#typed("DOPN", bufferOpcb, { ...fields, domain: "Buffer Management" });
    return { file: entry as BufferedFile };
  }

  *#information(fields: Input<typeof ficb>): Steps<{ information: Value<typeof ficb> }> {
    const block = this.#build(ficb, fields);
    yield* this.#perform("DRFI", block);
    return { information: block.decode(ficb) };
  }
}
