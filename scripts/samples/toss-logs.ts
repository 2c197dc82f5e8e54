import { Draft, imageBytes, openImage } from "../../formats/index.ts";
import { blankLogTape, createVolume, Engine, orThrow, type EngineOptions } from "../../formats/toss/index.ts";

const NAME = "BALANCES";

function account(number: string, holder: string, balance: number): string {
  return number + holder.padEnd(12) + String(balance).padStart(6, "0");
}

function emptyVolume(name: string): Draft {
  return new Draft(openImage(imageBytes(createVolume({ device: "MEMORY", name, sectors: 64 })), name));
}

function backup(): Draft {
  const draft = emptyVolume("BRANCH");
  const keys = [{ items: [{ offset: 0, length: 4 }] }, { items: [{ offset: 4, length: 12 }], duplicates: true }];
  const task = new Engine(draft).task();
  const { file } = orThrow(task.open({ name: NAME, recordLength: 22, sections: [{ records: 30 }], keys }, "SOUT"));
  for (const record of [account("1001", "BAKERY", 500), account("1002", "DAIRY", 200), account("1003", "MILL", 0)]) {
    orThrow(file.writeIndexedSequential(record));
  }
  orThrow(file.close());
  return draft;
}

/** Two transactions that are committed, and between them one that is rolled back. */
function dayOfWork(logVolumes: readonly Draft[], options: EngineOptions): void {
  const task = new Engine([backup(), ...logVolumes], options).task();
  const { file } = orThrow(task.open({ name: NAME, logging: "both" }, "INOUT", "PROT"));
  orThrow(file.rewriteIndexed(account("1001", "BAKERY", 350)));
  orThrow(file.rewriteIndexed(account("1002", "DAIRY", 350)));
  orThrow(task.commit());
  orThrow(file.discardIndexed("1002"));
  orThrow(task.rollback());
  orThrow(file.discardIndexed("1003"));
  orThrow(file.writeIndexed(account("1004", "SMITHY", 75)));
  orThrow(file.close());
}

/** A backup of an E-file, and the logs of the work done since: on a tape, and on a volume of their own. */
export function samples(): Record<string, Uint8Array> {
  const [tape, disk] = [blankLogTape(), emptyVolume("LOGS")];
  dayOfWork([], { functionLog: { tape } });
  dayOfWork([disk], { functionLog: { volume: "LOGS", blocks: 15 }, transactionLog: { volume: "LOGS", segments: 1 } });
  return {
    "toss-backup.img": backup().toBytes(),
    "toss-function-log.tap": tape.toBytes(),
    "toss-logs.img": disk.toBytes(),
  };
}
