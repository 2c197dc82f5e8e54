import { UsageError } from "../../../codecs/errors.ts";
import { isObject } from "../../../codecs/json.ts";
import type { System } from "../../access/system.ts";
import { addContainer } from "../../media/containers/index.ts";
import type { Container } from "../../media/medium.ts";
import { addSystem } from "../../registry.ts";
import { containerClash, systemClash } from "./clashes.ts";
import { Guard } from "./guard.ts";
import { containersShape, systemsShape } from "./shapes.ts";

/** Systems and containers from outside the package. A module is one if it exports either, or has them on its default export. */
export interface Plugin {
  readonly systems?: readonly System[];
  readonly containers?: readonly Container[];
}

/** As their plugins gave them, since the registries hold stand-ins. */
const added = new WeakSet<System | Container>();

/** CommonJS that was compiled from an ES module has a default export within its default export. */
function exported(module: unknown, key: keyof Plugin, depth: number = 2): unknown {
  if (!isObject(module)) return undefined;
  return module[key] ?? (depth > 0 ? exported(module.default, key, depth - 1) : undefined);
}

/** Adds all of a plugin or nothing. `label` starts every message about it, and no option may have a reserved name. */
export function addPlugin(plugin: unknown, label: string, reservedOptions: readonly string[]): void {
  const refuse = (fault: string | undefined): void => {
    if (fault !== undefined) throw new UsageError(`${label}: ${fault}`);
  };
  const given = [exported(plugin, "systems") ?? [], exported(plugin, "containers") ?? []];
  refuse(systemsShape(given[0], "systems") ?? containersShape(given[1], "containers"));
  if (given.flat().length === 0) refuse('it exports no "systems" and no "containers"');
  const systems = (given[0] as System[]).filter((system) => !added.has(system));
  const containers = (given[1] as Container[]).filter((container) => !added.has(container));
  refuse(systemClash(systems, reservedOptions) ?? containerClash(containers));

  const guard = new Guard(label);
  const guarded = [systems.map((own) => guard.system(own)), containers.map((own) => guard.container(own))] as const;
  guarded[0].forEach(addSystem);
  guarded[1].forEach(addContainer);
  for (const own of [...systems, ...containers]) added.add(own);
}

/**
 * Makes a plugin's systems and containers known to every later call. It is `--plugin`. A malformed plugin is refused
 * whole, and one that is already in use is passed over.
 */
export function usePlugin(plugin: Plugin | { readonly default: Plugin }): void {
  addPlugin(plugin, "plugin", []);
}
