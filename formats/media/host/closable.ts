/// <reference lib="esnext.disposable" preserve="true" />

/** Holds something of the host's until `close`, or until the end of a `using` block. Closing twice is harmless. */
export interface Closable extends Disposable {
  close(): void;
}

/** Early releases of Node 20 lack the symbol. Compilers that lower `using` then look for this one. */
const DISPOSE: typeof Symbol.dispose = Symbol.dispose ?? Symbol.for("Symbol.dispose");

export function closable(close: () => void): Closable {
  return { close, [DISPOSE]: close };
}
