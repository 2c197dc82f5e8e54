import type { Charset } from "../../../codecs/charset.ts";
import { charsetNamed, iso646 } from "../../../codecs/charsets.ts";
import { findByName } from "../../../codecs/nearest.ts";
import type { Settings } from "../../access/system.ts";
import { SECTOR_ORDERS, type SectorOrder } from "./disc/form.ts";
import type { Volume } from "./model.ts";

export function charsetIn(settings: Settings): Charset {
  return settings.charset === undefined ? iso646 : charsetNamed(String(settings.charset));
}

/** The user that the settings single out, as the volumes spell it. */
export function userIn(settings: Settings, volumes: readonly Volume[]): string | undefined {
  const users = volumes.flatMap(({ directories }) => directories.map(({ user }) => user));
  return settings.user === undefined ? undefined : findByName("user", String(settings.user), users, String);
}

export function orderIn(settings: Settings): SectorOrder | undefined {
  return SECTOR_ORDERS.find((order) => order === settings.sectorOrder);
}
