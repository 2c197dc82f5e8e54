import { UsageError } from "../../../codecs/errors.ts";
import {
  aBoolean,
  aFunction,
  anything,
  aString,
  isEmpty,
  optionsArgument,
  someBytes,
  type Shape,
} from "../../media/options.ts";
import type { RibSpecification } from "../macro/specification.ts";
import type { AccessPath } from "./access-path.ts";
import { StatusError, type Answers, type Opened, type Outcome } from "./outcome.ts";
import {
  CHOICES,
  type Control,
  type Data,
  type InputOptions,
  type OpenOptions,
  type OutputOptions,
  type Request,
  type SelectOptions,
} from "./requests.ts";
import { valuesOf } from "./specification.ts";

/** A RIB by keyword, or as the operands of a macro call. */
export type Rib = RibSpecification | string;

const OPEN_OPTIONS: Shape<OpenOptions> = {
  initialise: aBoolean,
  extend: aBoolean,
  inputTable: someBytes,
  outputTable: someBytes,
};

/** One list for all imperatives, since a program may give one object to several. */
const OPERANDS: Shape<InputOptions | OutputOptions | SelectOptions> = {
  processing: anything,
  mode: anything,
  key: anything,
  recordNumber: anything,
  retrieval: anything,
  most: anything,
  cannedMessage: anything,
  relation: anything,
  partial: anything,
  keyOfReference: anything,
};
const CONTROL: Shape<Control> = {
  code: aString,
  immediate: anything,
  delayed: anything,
  channel: anything,
  action: anything,
  stacker: anything,
};

/** Names are searched only if none of the usual operands is there, since this is done for every record. */
function checkOperands(call: string, options: (InputOptions & OutputOptions) | undefined): void {
  if (options === undefined) return;
  const usual = options?.key ?? options?.recordNumber ?? options?.mode ?? options?.retrieval ?? options?.processing;
  if ((usual ?? options?.most ?? options?.cannedMessage) === undefined && !isEmpty(options))
    optionsArgument(call, options, OPERANDS);
}

const NO_RECORD = new Uint8Array(0);
const CHOICE_LISTS: readonly [string, readonly string[]][] = Object.entries(CHOICES);

/** For callers without types, whose misspelt word would otherwise be taken for another. */
function checkChoices(request: Request): void {
  for (const [operand, words] of CHOICE_LISTS) {
    const given = Reflect.get(request, operand) as string | undefined;
    if (given === undefined || words.includes(given)) continue;
    throw new UsageError(`${request.imperative} takes ${words.join(", ")} as its ${operand}, not ${given}`);
  }
}

/** The typed API: what a CDIB is to a program. Records pass without their descriptors. */
export class LogicalFile {
  readonly #path: AccessPath;

  /** @internal */
  constructor(path: AccessPath) {
    this.#path = path;
  }

  get name(): string {
    return this.#path.name;
  }

  get isOpen(): boolean {
    return this.#path.isOpen;
  }

  /** What OPEN told; undefined unless the file is open and present. */
  get opened(): Opened | undefined {
    return this.#path.opened;
  }

  /** CD$IMSUP: keeps errors off the console. */
  get suppressMessages(): boolean {
    return this.#path.suppressesMessages;
  }

  set suppressMessages(isOn: boolean) {
    this.#path.suppressesMessages = isOn;
  }

  /** OPEN. */
  open(rib?: Rib, options: OpenOptions = {}): Outcome {
    options = optionsArgument("file.open", options, OPEN_OPTIONS);
    return this.#issue({ ...options, imperative: "OPEN", rib: valuesOf(rib), inMemory: false });
  }

  /** CLOSE. */
  close(): Outcome {
    return this.#issue({ imperative: "CLOSE" });
  }

  /** DMINP. A key or a record number makes it random. The record of an index-only entry is empty. */
  input(options?: InputOptions): Outcome<{ readonly record: Uint8Array }> {
    checkOperands("file.input", options);
    const outcome = this.#issue({ ...options, imperative: "DMINP" });
    return outcome.ok ? { ...outcome, record: outcome.record ?? NO_RECORD } : outcome;
  }

  /** DMINP until the end of the file. Any other failure throws a `StatusError`. */
  *records(options: Pick<InputOptions, "processing" | "retrieval"> = {}): Generator<Uint8Array> {
    optionsArgument("file.records", options, OPERANDS);
    for (;;) {
      const outcome = this.input({ ...options, mode: "SEQ" });
      if (outcome.condition === "end of file") return;
      if (!outcome.ok) throw new StatusError(outcome);
      yield outcome.record;
    }
  }

  /** DMOUT. A record number makes it random. Index-only output takes a key, and ignores the record. */
  output(record: Data, options?: OutputOptions): Outcome {
    checkOperands("file.output", options);
    return this.#issue({ ...options, imperative: "DMOUT", record });
  }

  /** DMUPD. */
  update(record: Data): Outcome {
    return this.#issue({ imperative: "DMUPD", record });
  }

  /** DMDEL. */
  delete(): Outcome {
    return this.#issue({ imperative: "DMDEL" });
  }

  /** DMERS PART: discards this record and all after it. */
  erase(recordNumber: number): Outcome {
    return this.#issue({ imperative: "DMERS", recordNumber });
  }

  /** DMSEL RECORD. */
  select(options: SelectOptions): Outcome {
    checkOperands("file.select", options);
    return this.#issue({ ...options, imperative: "DMSEL" });
  }

  /** DMAPY IMMED. */
  apply(rib: Rib): Outcome {
    return this.#issue({ imperative: "DMAPY", timing: "IMMED", values: () => valuesOf(rib) });
  }

  /** DMAPY REPEAT: `rib` is called before each input or output. Without it, DMAPY END. */
  applyRepeatedly(rib?: () => Rib): Outcome {
    if (rib) aFunction("the RIB of file.applyRepeatedly", rib);
    return this.#issue({ imperative: "DMAPY", timing: rib ? "REPEAT" : "END", values: () => valuesOf(rib?.()) });
  }

  /** DMQRY IMMED. */
  query(): Outcome<{ readonly answers: Answers }> {
    let answers: Answers = {};
    const outcome = this.#issue({ imperative: "DMQRY", timing: "IMMED", receive: (given) => (answers = given) });
    return outcome.ok ? { ...outcome, answers } : outcome;
  }

  /** DMQRY REPEAT: `receive` is called after each input or output. Without it, DMQRY END. */
  queryRepeatedly(receive?: (answers: Answers) => void): Outcome {
    if (receive) aFunction("the receiver of file.queryRepeatedly", receive);
    const timing = receive ? "REPEAT" : "END";
    return this.#issue({ imperative: "DMQRY", timing, receive: (answers) => receive?.(answers) });
  }

  /** DMFEV. */
  endVolume(): Outcome {
    return this.#issue({ imperative: "DMFEV" });
  }

  /** DMCTL, by its code alone or with its operands. */
  control(control: Control | Control["code"]): Outcome {
    const operands =
      typeof control === "string"
        ? ({ code: control } as Control)
        : optionsArgument("file.control", control, CONTROL, "code");
    return this.#issue({ ...operands, imperative: "DMCTL" });
  }

  /** DMBRK. */
  breakpoint(): Outcome {
    return this.#issue({ imperative: "DMBRK" });
  }

  /** DMLAB IO: writes the label that is given, or on an input file reads one. */
  label(label?: Data): Outcome {
    return this.#issue({ imperative: "DMLAB", isEnd: false, label });
  }

  /** DMLAB END. The outcome is that of the imperative which was interrupted. */
  endLabels(): Outcome {
    return this.#issue({ imperative: "DMLAB", isEnd: true });
  }

  /** A record, key or label as text. */
  textOf(bytes: Uint8Array): string {
    return this.#path.charset.decode(someBytes("the bytes of file.textOf", bytes));
  }

  #issue(request: Request): Outcome {
    checkChoices(request);
    return this.#path.perform(request.imperative, () => request);
  }
}
