import { refuseArgument } from "../../codecs/arguments.ts";
import { InputError } from "../../codecs/errors.ts";

/** What the outcome of a call has in every engine. Each adds the statuses of its own manual. */
export interface EngineOutcome {
  /** Whether the call was carried out. */
  readonly ok: boolean;
  /** What came of it, in words. In every engine, "waiting" means that another user holds what it needs. */
  readonly condition: string;
  readonly message?: string;
  /** The whole outcome in a line, where the condition and the message do not make one. */
  readonly summary?: string;
}

function describe({ condition, message = condition, summary }: EngineOutcome): string {
  return summary ?? (message === condition ? message : `${condition}: ${message}`);
}

/** A failure where the program asked for an exception: from `orThrow`, or from an iterator. */
export class StatusError<Status extends EngineOutcome = EngineOutcome> extends InputError {
  override name = "StatusError";

  constructor(readonly status: Status) {
    if (typeof status?.ok !== "boolean")
      refuseArgument("the outcome", "what a call of an engine gives, awaited if it is a promise", status);
    super(describe(status));
  }
}

/** The outcome if it is a success; otherwise throws a `StatusError`. */
export function orThrow<Outcome extends EngineOutcome>(outcome: Outcome): Outcome & { readonly ok: true } {
  if (!outcome?.ok) throw new StatusError(outcome);
  return outcome as Outcome & { readonly ok: true };
}
