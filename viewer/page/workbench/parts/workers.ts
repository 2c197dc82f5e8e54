import type { JobName, Order, Reply, ResultOf } from "../../../workbench/protocol.ts";

export type Ending<Result> =
  | { readonly kind: "done"; readonly result: Result }
  | Extract<Reply, { kind: "failed" }>
  | { readonly kind: "cancelled" };

interface TrustedTypes {
  createPolicy(name: string, rules: { createScriptURL(): string }): { createScriptURL(url: string): string };
}

/** A worker that has been busy so long holds much memory, which only its end gives back at once. */
const LONG_JOB_MS = 500;

/** The one address of a script that the page's policy lets it use. */
function addressOf(script: string): string {
  const url = URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
  const { trustedTypes } = globalThis as { trustedTypes?: TrustedTypes };
  return trustedTypes?.createPolicy("worker", { createScriptURL: () => url }).createScriptURL(url) ?? url;
}

/** Runs each job in a worker of its own. The library's calls do not pause, so to cancel one is to end its worker. */
export class Workers {
  readonly #address: string;
  /** Started ahead of need. */
  #idle: Worker | undefined;

  constructor(script: string) {
    this.#address = addressOf(script);
    this.#rest(new Worker(this.#address));
  }

  run<Name extends JobName>(
    order: Order<Name>,
    signal: AbortSignal,
    onProgress: (share: number) => void,
  ): Promise<Ending<ResultOf<Name>>> {
    const worker = this.#idle ?? new Worker(this.#address);
    this.#idle = undefined;
    const start = performance.now();
    return new Promise((resolve) => {
      const end = (ending: Ending<unknown>, isFit: boolean): void => {
        signal.removeEventListener("abort", cancel);
        worker.onmessage = null;
        const isKept = isFit && performance.now() - start < LONG_JOB_MS;
        if (!isKept) worker.terminate();
        this.#rest(isKept ? worker : new Worker(this.#address));
        resolve(ending as Ending<ResultOf<Name>>);
      };
      const cancel = (): void => end({ kind: "cancelled" }, false);
      signal.addEventListener("abort", cancel);
      worker.onerror = ({ message = "the browser did not start a worker" }) =>
        end({ kind: "failed", message, isFault: true }, false);
      worker.onmessage = ({ data }: MessageEvent<Reply>) =>
        data.kind === "progress" ? onProgress(data.share) : end(data, true);
      worker.postMessage(order);
    });
  }

  #rest(worker: Worker): void {
    this.#idle?.terminate();
    this.#idle = worker;
    // A job given to a worker that has failed would wait for ever.
    worker.onerror = () => (this.#idle = undefined);
  }
}
