import { refuseArgument } from "../../../codecs/arguments.ts";
import { UsageError } from "../../../codecs/errors.ts";
import { untilDone } from "../../access/waiting.ts";
import { imageArgument } from "../../media/arguments.ts";
import { DISPOSE } from "../../media/disposal.ts";
import {
  aBoolean,
  aFunction,
  aNumber,
  anything,
  aString,
  objectWith,
  oneOf,
  optionsArgument,
  type Shape,
} from "../../media/options.ts";
import { cdib } from "../layouts/cdib.ts";
import type { FunctionName } from "../layouts/codes.ts";
import { cdibCodes } from "../macro/cdib-codes.ts";
import { SLOT_FORMS } from "../miram/foreign.ts";
import { AccessPath } from "./access-path.ts";
import { CLASS_OF, type Assignment, type Device } from "./assignments.ts";
import { LogicalFile } from "./logical-file.ts";
import { CdibCalls, type Machine } from "./memory/cdib-calls.ts";
import { storeImperative, type Operands } from "./memory/operands.ts";
import { DONE, orThrow, outcomeOf, type Failure, type Outcome } from "./outcome.ts";
import type { Site } from "./site.ts";
import { valuesOf } from "./specification.ts";

const aDeck = objectWith("a Deck", "cards");

const ASSIGNMENT: Shape<Assignment> = {
  device: aString,
  overrides: anything,
  faults: aFunction,
  volumes: (what, given) => [given].flat().map((image) => imageArgument(what, image)),
  file: aString,
  create: aBoolean,
  slots: oneOf(SLOT_FORMS),
  sequence: aNumber,
  reelBytes: aNumber,
  hopper: aDeck,
  stacker: aDeck,
  selectStacker: aDeck,
  listing: objectWith("a Listing", "print"),
};

const NEEDED: Readonly<Record<Device, readonly string[]>> = {
  disk: ["volumes"],
  tape: ["volumes"],
  reader: ["hopper"],
  punch: ["stacker"],
  "read-punch": [],
  printer: ["listing"],
};

function checkedAssignment(name: string, given: Assignment): Assignment {
  if (name === "" || name.length > cdib.sizes.filename) {
    throw new UsageError(`a logical file name has 1 to ${cdib.sizes.filename} characters, unlike "${name}"`);
  }
  const call = `the assignment of ${name}`;
  const { device } = optionsArgument(call, given, ASSIGNMENT, "device");
  if (!Object.hasOwn(CLASS_OF, device)) {
    throw new UsageError(`${name}: the device is one of ${Object.keys(CLASS_OF).join(", ")}, not ${device}`);
  }
  const assignment = optionsArgument(call, given, ASSIGNMENT, ...NEEDED[device]);
  if ("volumes" in assignment) {
    const images = [assignment.volumes].flat();
    if (images.length === 0 || new Set(images).size < images.length) {
      throw new UsageError(`${name} needs at least one volume, and none twice`);
    }
  }
  valuesOf(assignment.overrides);
  return assignment;
}

function closeFully(path: AccessPath): Outcome {
  const file = new LogicalFile(path);
  let outcome = outcomeOf(DONE, "CLOSE");
  while (file.isOpen) outcome = path.isInLabels ? file.endLabels() : file.close();
  return outcome;
}

/** CD$LINK has two bytes, and a file is found by its name, so the links may come round again. */
const MOST_LINKS = 0xffff;

/** One program, with the devices that job control gives it. It holds its own block locks. */
export class Job {
  readonly #site: Site;
  readonly #paths = new Map<string, AccessPath>();
  readonly #cdibCalls: CdibCalls;

  /** @internal */
  constructor(site: Site) {
    this.#site = site;
    this.#cdibCalls = new CdibCalls(site, (name) => this.#path(name));
  }

  /** Ties a logical file name to a device, from its next OPEN on. */
  assign(name: string, assignment: Assignment): LogicalFile {
    assignment = checkedAssignment(aString("the name of job.assign", name), assignment);
    this.#path(name).assignment = assignment;
    return this.file(name);
  }

  /** The typed API of a logical file, which need not be assigned. */
  file(name: string): LogicalFile {
    return new LogicalFile(this.#path(aString("the name of job.file", name)));
  }

  /**
   * The byte-level API: carries out the imperative in the CDIB that register 1 points to. It changes the memory and
   * the registers as OS/3 would, and the outcome has the condition code. While that is "waiting", nothing has changed.
   */
  call(machine: Machine): Outcome {
    if (!ArrayBuffer.isView(machine?.memory) || typeof machine.registers?.length !== "number")
      refuseArgument("the machine of job.call", "{ memory, registers }, with a Uint8Array as its memory", machine);
    return this.#cdibCalls.call(machine);
  }

  /** Like the function `setImperative`, with the function codes of the engine's `equates`. */
  setImperative<Name extends FunctionName>(
    memory: Uint8Array,
    address: number,
    imperative: Name,
    ...operands: Extract<Operands<Name>, readonly unknown[]>
  ): void {
    storeImperative(cdibCodes(this.#site.options.equates).layout, memory, address, imperative, operands);
  }

  /** Runs one imperative as OS/3 would: where it must wait, it is issued again in its turn. */
  wait<Result>(imperative: () => Outcome<Result>): Promise<Outcome<Result>> {
    return untilDone(imperative, (waiting) => this.#sleep(waiting as Failure));
  }

  /** Ends the job's waits and closes its files, with no more user labels. */
  close(): Outcome {
    const { sharing } = this.#site;
    sharing.cancel(this);
    const outcomes = [...this.#paths.values()].map(closeFully);
    for (const path of this.#paths.values()) sharing.leave(path);
    return outcomes.find(({ ok }) => !ok) ?? outcomeOf(DONE, "CLOSE");
  }

  [DISPOSE](): void {
    orThrow(this.close());
  }

  async #sleep(waiting: Failure): Promise<Failure | undefined> {
    const turn = await this.#site.sharing.turn(this);
    if (turn === "granted") return undefined;
    const condition = turn === "deadlock" ? turn : "wait cancelled";
    const from = waiting.flags.includes("errorInOpen") ? "OPEN" : "DMINP";
    const failure = outcomeOf({ condition, message: waiting.message }, from, "disk") as Failure;
    this.#cdibCalls.abandon(waiting, failure);
    return failure;
  }

  #path(given: string): AccessPath {
    const name = given.toUpperCase();
    const path = this.#paths.get(name) ?? new AccessPath(this.#site, this, name, (this.#paths.size % MOST_LINKS) + 1);
    this.#paths.set(name, path);
    return path;
  }
}
