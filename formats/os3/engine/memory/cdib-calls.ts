import { readUint } from "../../../../codecs/bytes.ts";
import type { Value } from "../../../../codecs/layout.ts";
import { cdib, CDIB_ID } from "../../layouts/cdib.ts";
import type { FunctionName } from "../../layouts/codes.ts";
import { cdibCodes, type CdibCodes } from "../../macro/cdib-codes.ts";
import { codeTable } from "../../macro/code-table.ts";
import type { Keyword, RibValues } from "../../macro/keywords.ts";
import { resolveRib, storeIndirect, type ResolvedRib } from "../../macro/resolve.ts";
import type { AccessPath } from "../access-path.ts";
import { CLASS_OF, type Assignment } from "../assignments.ts";
import { halt, Halt, outcomeOf, type Answers, type Outcome } from "../outcome.ts";
import type { Control, OpenRequest, Request } from "../requests.ts";
import type { Site } from "../site.ts";
import { APPLICABLE, keywordUse, QUERYABLE } from "../support.ts";
import { Areas, type Purpose } from "./areas.ts";
import { operandsIn } from "./operands.ts";
import { Program, type Registers } from "./program.ts";
import { postStatus } from "./status.ts";

/** A program as an emulator has it at the moment of a call. */
export interface Machine {
  /** Address 0 is its first byte. */
  readonly memory: Uint8Array;
  readonly registers: Registers;
  /** For CD$IFCB: what the file control block at an address assigns. Its layout is not in the manual. */
  readonly fileControlBlock?: (address: number) => Assignment | undefined;
}

/** One imperative on its way. */
interface Call {
  readonly machine: Machine;
  readonly program: Program;
  readonly block: Uint8Array;
  readonly path: AccessPath;
  readonly flags: Value<typeof cdib>["flags"];
}

const TABLE_SIZE = 256;

function controlIn(block: Uint8Array): Control {
  const [code, first, second] = operandsIn(block, "DMCTL");
  if (code === undefined) halt("invalid control structure", "DMCTL has no code");
  if (code === "SS") return { code, stacker: first };
  if (code === "PRTOV") return { code, channel: first, action: second === "REPORT" ? second : "SKIP" };
  if (code !== "SK" && code !== "SP") return { code };
  return { code, immediate: first, delayed: typeof second === "number" ? second : undefined };
}

function provisionalCodes(equates: string | undefined, { provisional }: CdibCodes): string {
  if (equates === undefined) return "the function codes, the function control bytes and most RIB codes";
  const lacking = provisional.size === 0 ? "" : `${[...provisional].join(", ")}, `;
  return `${lacking}the function control bytes, and any RIB code that the equates lack`;
}

function assignmentInCore({ machine: { fileControlBlock }, block }: Call): Assignment {
  if (fileControlBlock === undefined) {
    halt("table missing", "the manual lacks the file control block; give fileControlBlock to read it");
  }
  const assignment = fileControlBlock(readUint(block, cdib.offsets.independent, 4));
  return assignment ?? halt("file not assigned", "the file control block assigns nothing");
}

/** Turns a CDIB and its areas into requests, and outcomes back into bytes. */
export class CdibCalls {
  /** Of each file whose user labels are being processed: register 0 of the interrupted call, and the direction. */
  readonly #interrupted = new Map<AccessPath, { readonly register0: number; readonly isInput: boolean }>();
  readonly #unposted = new WeakMap<Outcome, (status: Outcome) => void>();
  /** A repeated DMAPY or DMQRY finds its RIB with the registers of the later call. */
  #program = new Program(new Uint8Array(0), []);
  #codes: CdibCodes | undefined;
  #provisional: string | undefined;

  constructor(
    private readonly site: Site,
    private readonly pathOf: (name: string) => AccessPath,
  ) {}

  call(machine: Machine): Outcome {
    const program = (this.#program = new Program(machine.memory, machine.registers));
    const block = machine.memory.subarray(program.addressIn(1)).subarray(0, cdib.size);
    if (block.length < cdib.size || block[cdib.offsets.id] !== CDIB_ID || block[cdib.offsets.length] !== cdib.size) {
      return outcomeOf({ condition: "invalid control structure", message: "register 1 points to no CDIB" }, "DMINP");
    }
    const { options, provisional } = this.site;
    const codes = (this.#codes ??= cdibCodes(options.equates));
    provisional.add((this.#provisional ??= provisionalCodes(options.equates, codes)));
    const path = this.pathOf(cdib.get(block, 0, "filename"));
    const flags = codes.layout.get(block, 0, "flags");
    path.suppressesMessages = flags.suppressMessages;
    const imperative = codes.layout.get(block, 0, "function").name;
    const outcome =
      imperative === null
        ? path.outcomeOf({ condition: "invalid imperative", message: "the function code is unknown" }, "DMINP")
        : this.#carryOut(imperative, { machine, program, block, path, flags });
    const post = (status: Outcome): void => postStatus(codes.layout, block, status, path);
    if (outcome.condition === "waiting") this.#unposted.set(outcome, post);
    else post(outcome);
    return outcome;
  }

  /** Tells the CDIB of a call that had to wait, if `waiting` came from one, that its turn will never come. */
  abandon(waiting: Outcome, failure: Outcome): void {
    this.#unposted.get(waiting)?.(failure);
  }

  #carryOut(imperative: FunctionName, call: Call): Outcome {
    const { program, path } = call;
    let purpose: Purpose = imperative === "DMOUT" ? "OUTF" : "input";
    const outcome = path.perform(imperative, () => {
      const request = this.#request(imperative, call);
      if (request.imperative === "DMINP" && (request.retrieval ?? path.rib.RETR) === "REP") purpose = "replacement";
      if (request.imperative === "DMLAB" && request.isEnd) {
        program.registers[0] = this.#interrupted.get(path)?.register0 ?? program.registers[0];
      }
      return request;
    });
    if (outcome.condition === "labels required") {
      this.#interrupted.set(path, { register0: program.registers[0], isInput: outcome.labels?.input === true });
    } else if (!path.isInLabels) this.#interrupted.delete(path);
    try {
      if (path.opened !== undefined) this.#areas(call).store(outcome.conditionCode === 1 ? {} : outcome, purpose);
      return outcome;
    } catch (error) {
      if (!(error instanceof Halt)) throw error;
      return path.outcomeOf(error.report, imperative);
    }
  }

  #areas({ program, path }: Call): Areas {
    const opened = path.opened ?? halt("file not open", "the file is not open");
    return new Areas(program, path.rib, opened, path.buffer, program.addressIn(0));
  }

  #request(imperative: FunctionName, call: Call): Request {
    const { program, block, path } = call;
    if (imperative === "OPEN") return this.#openRequest(call);
    const [areas, register0] = [this.#areas(call), program.addressIn(0)];
    const isDisk = path.device === "disk";
    switch (imperative) {
      case "DMINP": {
        const [retrieval, processing, mode] = isDisk ? operandsIn(block, imperative) : [];
        const isMoved = (processing ?? path.rib.PROC) !== "INDO" && (retrieval ?? path.rib.RETR) !== "REP";
        const most = isMoved && path.opened?.readable === true ? areas.roomForInput() : undefined;
        return { imperative, retrieval, processing, mode, most, ...areas.arguments };
      }
      case "DMOUT": {
        const [processing, mode] = isDisk ? operandsIn(block, imperative) : [];
        const record = (processing ?? path.rib.PROC) === "INDO" ? new Uint8Array(0) : areas.record();
        return { imperative, record, processing, mode, cannedMessage: call.flags.cannedMessages, ...areas.arguments };
      }
      case "DMUPD":
        return { imperative, record: areas.record() };
      case "DMERS":
        return { imperative, recordNumber: areas.arguments.recordNumber };
      case "DMSEL": {
        const [relation, option, processing] = operandsIn(block, imperative);
        const [partial, keyOfReference] = ["PKEY", "KREF"].map((name) => (option === name ? register0 : undefined));
        return { imperative, relation, processing, partial, keyOfReference, ...areas.arguments };
      }
      case "DMAPY": {
        const [timing = "IMMED"] = operandsIn(block, imperative);
        const applicable = APPLICABLE[path.device ?? "disk"];
        return { imperative, timing, values: () => this.#values(register0, (name) => applicable.includes(name)) };
      }
      case "DMQRY": {
        const [timing = "IMMED"] = operandsIn(block, imperative);
        return { imperative, timing, receive: (answers) => this.#answer(register0, answers) };
      }
      case "DMCTL":
        return { imperative, ...controlIn(block) };
      case "DMLAB": {
        const isEnd = operandsIn(block, imperative)[0] === "END";
        return {
          imperative,
          isEnd,
          label: !isEnd && this.#interrupted.get(path)?.isInput === false ? areas.label() : undefined,
        };
      }
      default:
        return { imperative };
    }
  }

  #openRequest(call: Call): OpenRequest {
    const { program, path, flags } = call;
    const { initialise, extend, fcbInCore } = flags;
    const assignment = fcbInCore ? assignmentInCore(call) : path.assignment;
    const isHeeded = (keyword: Keyword): boolean =>
      assignment === undefined ? keyword === "OPTN" : keywordUse(keyword, CLASS_OF[assignment.device]) === "acted on";
    const rib = program.addressIn(0) === 0 ? {} : this.#values(program.addressIn(0), isHeeded);
    const [inputTable, outputTable] = (["ITBL", "OTBL"] as const).map((keyword) => {
      const address = isHeeded(keyword) ? rib[keyword] : undefined;
      return address === undefined ? undefined : program.area(address, TABLE_SIZE, keyword);
    });
    if (isHeeded("SKAD") && rib.SKAD !== undefined) program.word(rib.SKAD, "SKAD");
    return { imperative: "OPEN", rib, inMemory: true, assignment, initialise, extend, inputTable, outputTable };
  }

  #resolve(address: number): ResolvedRib {
    const { memory, registers } = this.#program;
    const rib = resolveRib(memory, address, registers, codeTable(this.site.options.equates));
    return rib ?? halt("invalid control structure", `there is no RIB at ${address.toString(16).toUpperCase()} hex`);
  }

  /** A keyword that is not heeded may hold anything. An address of zero cancels its keyword. */
  #values(address: number, isHeeded: (keyword: Keyword) => boolean): RibValues {
    const { values, cancelled, invalid } = this.#resolve(address);
    const wrong = invalid.find((keyword) => isHeeded(keyword) && keyword !== "NUMREC");
    if (wrong !== undefined) halt("invalid specification", `the RIB has no valid value for ${wrong}`);
    return { ...Object.fromEntries(cancelled.map((keyword) => [keyword, undefined])), ...values };
  }

  #answer(address: number, answers: Answers): void {
    const { places } = this.#resolve(address);
    for (const keyword of QUERYABLE) {
      const [place, value] = [places.get(keyword), answers[keyword]];
      if (place === undefined || value === undefined) continue;
      storeIndirect(this.#program.memory, place, keyword, value, codeTable(this.site.options.equates));
    }
  }
}
