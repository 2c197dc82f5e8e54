// Objects that do their work when they are first read, for the packed modules.

export type Exports = Record<string | symbol, unknown>;

/** The key under which a module that may not have run yet gives its real exports. */
const WHOLE = Symbol();

/** The prototype of the exports of a module that has run. */
export const PLAIN_EXPORTS: object = {
  __proto__: null,
  get [WHOLE](): object {
    return this;
  },
};

/** Stands for what `load` gives, and calls that at the first look-up. */
export function deferred(load: () => Exports): Exports {
  let loaded: Exports | undefined;
  function get(_: Exports, key: string | symbol): unknown {
    loaded ??= load();
    return key === WHOLE ? loaded : loaded[key];
  }
  return new Proxy({}, { get });
}

/** For those who list a module's exports, or call it. */
export function whole(exports: Exports): Exports {
  return exports[WHOLE] as Exports;
}

type LazyMember = [name: string, valueOf: () => unknown];

/** Each part is a member that is worked out when first read, or an object whose members are taken over unread. */
export function lazyObject(...parts: readonly (LazyMember | object | undefined)[]): object {
  const made = {};
  for (const part of parts) {
    if (Array.isArray(part)) {
      const [name, valueOf] = part as LazyMember;
      let value: unknown;
      Object.defineProperty(made, name, { get: () => (value ??= valueOf()), enumerable: true, configurable: true });
    } else Object.defineProperties(made, Object.getOwnPropertyDescriptors(part ?? {}));
  }
  return made;
}
