import type { System } from "../access/system.ts";
import { ibmDiskette } from "./diskette/system.ts";
import { recordFile } from "./record-file/system.ts";
import { labelledTape } from "./tape/system.ts";

export const labelledSystems: readonly System[] = [labelledTape, ibmDiskette, recordFile];
