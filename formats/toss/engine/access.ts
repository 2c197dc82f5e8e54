import type { Charset } from "../../../codecs/charset.ts";
import { FileUse, type OpenSettings } from "./file-use.ts";
import type { OpenFile } from "./open-file.ts";
import type { Transaction } from "./transaction.ts";

/** One OPEN, with the transaction of the task that made it. */
export class Access extends FileUse {
  constructor(
    id: number,
    file: OpenFile,
    readonly transaction: Transaction,
    settings: OpenSettings,
    charset: Charset,
  ) {
    super(id, file, settings, charset);
  }
}
