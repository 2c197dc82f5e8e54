/// <reference lib="esnext.disposable" preserve="true" />

/** Early releases of Node 20 lack the symbol. Compilers that lower `using` then look for this one. */
export const DISPOSE: typeof Symbol.dispose = Symbol.dispose ?? Symbol.for("Symbol.dispose");
