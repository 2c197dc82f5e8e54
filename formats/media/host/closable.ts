import { DISPOSE } from "../disposal.ts";

/// <reference lib="esnext.disposable" preserve="true" />

/** Holds something of the host's until `close`, or until the end of a `using` block. Closing twice is harmless. */
export interface Closable extends Disposable {
  close(): void;
}

export function closable(close: () => void): Closable {
  return { close, [DISPOSE]: close };
}
