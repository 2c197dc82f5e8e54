import type { Settings } from "../../access/system.ts";

export function optionalNumber(setting: Settings[string]): number | undefined {
  return setting === undefined ? undefined : Number(setting);
}
