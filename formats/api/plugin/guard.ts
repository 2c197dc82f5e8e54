// Stand-ins for a plugin's objects, so that its faults are put down to it and not to Platter.
import { PlatterError } from "../../../codecs/errors.ts";
import { PluginError } from "../../access/plugin-error.ts";
import type { Region } from "../../access/regions.ts";
import type { System, VolumeSet } from "../../access/system.ts";
import type { Container, Medium } from "../../media/medium.ts";
import { catalogue } from "../../registry.ts";
import * as shapes from "./shapes.ts";
import type { Shape } from "./shapes.ts";

/** Takes what a function of the plugin gave. `path` names the call: `acme.open()`. */
type OnResult = (result: unknown, path: string) => unknown;

/** An object's own keys, and those of its class. */
function keysOf(owner: object | null): string[] {
  if (owner === null || owner === Object.prototype) return [];
  const own = Object.getOwnPropertyNames(owner).filter((key) => key !== "constructor");
  return [...new Set([...own, ...keysOf(Object.getPrototypeOf(owner) as object | null)])];
}

export class Guard {
  /** `plugin` starts each message. */
  constructor(private readonly plugin: string) {}

  system(system: System): System {
    const change = this.#shaped(shapes.changeShape);
    const set: OnResult = (result, path) => this.#volumeSet(result, path, system.name);
    return this.#standIn(system, system.name, {
      probe: this.#shaped(shapes.probeShape),
      open: set,
      salvage: (result, path) => (result === undefined ? result : set(result, path)),
      create: change,
      importFile: change,
      removeFile: change,
      editFile: change,
      renameFile: change,
      formOf: this.#shaped(shapes.formShape),
    });
  }

  container(container: Container): Container {
    const guarded: Container = this.#standIn(container, container.name, {
      open: (result, path) => this.#medium(result, path, guarded),
      assemble: this.#each(),
      write: this.#each(),
    });
    return guarded;
  }

  #volumeSet(set: unknown, path: string, system: string): VolumeSet {
    const listed = new Set(catalogue);
    // A dump that named any other structure could not be encoded.
    const isListed: Shape = (region) => {
      const { layout } = region as Region & { gap?: undefined };
      return layout === undefined || listed.has(layout) ? undefined : `${system}.layouts lacks ${layout.name}`;
    };
    return this.#standIn(this.#shaped(shapes.volumeSetShape)(set, path) as VolumeSet, path, {
      records: this.#each(shapes.runShape),
      regions: this.#each((region, at) => shapes.regionShape(region, at) ?? isListed(region, at)),
    });
  }

  #medium(given: unknown, path: string, container: Container): Medium {
    const medium = this.#shaped(shapes.mediumShape)(given, path) as Medium;
    const payload = this.#standIn(medium.payload, `${path}.payload`);
    // Containers are compared by identity, so the medium must point to the one that is registered.
    return { ...this.#standIn(medium, path, { frames: this.#each() }), payload, container } as Medium;
  }

  #standIn<Owner extends object>(owner: Owner, path: string, results: { [K in keyof Owner]?: OnResult } = {}): Owner {
    const standIn = {};
    for (const key of keysOf(owner) as (keyof Owner & string)[]) {
      const member: unknown = Reflect.get(owner, key);
      const [called, onResult = (result: unknown): unknown => result] = [`${path}.${key}()`, results[key]];
      const call = (...args: unknown[]): unknown =>
        this.#blaming(called, () => onResult(Reflect.apply(member as () => unknown, owner, args), called));
      const get = (): unknown => (typeof member === "function" ? call : owner[key]);
      Object.defineProperty(standIn, key, { get, enumerable: true });
    }
    return standIn as Owner;
  }

  #shaped(shape: Shape): OnResult {
    return (result, path) => {
      if (result instanceof Promise) {
        result.catch(() => undefined);
        throw new PluginError(`${this.plugin}: ${path} gave a promise; it must not be async`);
      }
      const fault = shape(result, path);
      if (fault !== undefined) throw new PluginError(`${this.plugin}: ${fault}`);
      return result;
    };
  }

  /** A generator does its work, and so fails, only as it is read. */
  #each(item: Shape = () => undefined): OnResult {
    return (items, path) =>
      this.#read(this.#shaped(shapes.iterableShape)(items, path) as Iterable<unknown>, path, this.#shaped(item));
  }

  *#read(items: Iterable<unknown>, path: string, checked: OnResult): Generator<unknown> {
    let position = 0;
    try {
      for (const item of items) yield checked(item, `${path}[${position++}]`);
    } catch (error) {
      throw this.#blamed(error, path);
    }
  }

  #blaming(path: string, work: () => unknown): unknown {
    try {
      return work();
    } catch (error) {
      throw this.#blamed(error, path);
    }
  }

  #blamed(error: unknown, path: string): PlatterError {
    if (error instanceof PlatterError) return error;
    return new PluginError(`${this.plugin}: ${path} failed with ${String(error)}`, { cause: error });
  }
}
