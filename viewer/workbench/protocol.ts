// What passes between the page and its worker. A job gets all that it needs, so a worker may be ended at any time.
import { PlatterError } from "../../codecs/errors.ts";
import { jobs } from "./jobs/index.ts";
import type { OnProgress } from "./jobs/outcome.ts";

export type JobName = keyof typeof jobs;
export type RequestOf<Name extends JobName> = Parameters<(typeof jobs)[Name]>[0];
export type ResultOf<Name extends JobName> = Awaited<ReturnType<(typeof jobs)[Name]>>;

export interface Order<Name extends JobName = JobName> {
  readonly job: Name;
  readonly request: RequestOf<Name>;
}

export type Reply =
  | { readonly kind: "progress"; readonly share: number }
  | { readonly kind: "done"; readonly result: unknown }
  /** `isFault`: the cause lies in Platter or the browser, and not in what the user gave. */
  | { readonly kind: "failed"; readonly message: string; readonly isFault: boolean };

/** Progress is told in so many steps at most. */
const STEPS = 100;

/** Carries out an order. The last reply says how it ended. */
export async function serve({ job, request }: Order, reply: (reply: Reply) => void): Promise<void> {
  let told = 0;
  const onProgress: OnProgress = (share) => {
    const step = Math.min(Math.floor(share * STEPS), STEPS);
    if (step > told) reply({ kind: "progress", share: (told = step) / STEPS });
  };
  try {
    reply({ kind: "done", result: await jobs[job](request as never, onProgress) });
  } catch (error) {
    const isFault = !(error instanceof PlatterError);
    reply({ kind: "failed", message: isFault ? String(error) : error.message, isFault });
  }
}
