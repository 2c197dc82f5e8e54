import type { System } from "../access/system.ts";
import { ibmDiskette } from "./diskette/system.ts";
import { labelledTape } from "../access/labelled-tape/system.ts";
import { recordFile } from "./record-file/system.ts";

export const labelledSystems: readonly System[] = [labelledTape, ibmDiskette, recordFile];
