// What becomes of the numbers that records bear in an input.
import { InputError, UsageError } from "../../../codecs/errors.ts";
import { NumberList } from "../../access/number-list.ts";
import type { RecordBatch } from "../../access/record-batch.ts";
import type { ImportRequest, System } from "../../access/system.ts";
import type { InputRecords } from "../../records/input/collector.ts";
import type { Volumes } from "../volumes.ts";

export type Numbered = Pick<ImportRequest, "records" | "numbers">;

/** The numbers of a file's records, in its order. */
export function numbersIn(volumes: Volumes, name: string): NumberList {
  const numbers = new NumberList();
  for (const { number, count } of volumes.runs(volumes.file(name), { isStreamed: true }))
    for (let index = 0; index < count; index++) numbers.push(number + index);
  return numbers;
}

export function checkCount(records: RecordBatch, numbers: readonly number[] | undefined): void {
  if (numbers !== undefined && numbers.length !== records.count)
    throw new UsageError(`there are ${records.count} records, but ${numbers.length} numbers`);
}

/** The numbers as a system takes them: checked, and left out if they only follow on from those in use. */
export function numbersFor(
  system: System,
  { records, numbers }: Numbered,
  used: NumberList = new NumberList(),
): Numbered {
  if (numbers === undefined) return { records };
  checkCount(records, numbers);
  const wrong = numbers.findIndex((number, at) => !Number.isSafeInteger(number) || number <= (numbers[at - 1] ?? 0));
  if (wrong >= 0)
    throw new InputError(
      `${records.place(wrong)} has the number ${numbers[wrong]}; numbers start from 1, and each must be above the one before`,
    );
  const last = used.at(used.length - 1);
  const inUse = new Set(numbers[0] <= last ? used.toArray() : []);
  const taken = numbers.findIndex((number) => inUse.has(number));
  if (taken >= 0)
    throw new InputError(
      `${records.place(taken)} has the number ${numbers[taken]}, which is in use; --update rewrites a record`,
    );
  const followOn = numbers.every((number, at) => number === last + at + 1);
  // Discarded records may follow the last one in use, so a system that can keep numbers is told them.
  if (system.keepsNumbers === true) return followOn && last === 0 ? { records } : { records, numbers };
  if (followOn) return { records };
  throw new UsageError(`${system.title} files have no room for gaps between records, so the numbers cannot be kept`);
}

/** The records in the order of their numbers, which an extract by index is not in. */
export function inNumberOrder({ batch, numbers }: InputRecords): Numbered {
  const lacking = numbers?.findIndex(Number.isNaN) ?? (batch.count > 0 ? 0 : -1);
  if (lacking >= 0)
    throw new InputError(
      `${batch.place(lacking)} has no number to keep; it needs "number", or "$number" beside a layout's fields`,
    );
  return batch.sortedBy(numbers ?? []);
}

/** A warning if records have got other numbers than they bore. */
export function renumbering(
  borne: readonly number[],
  numberAt: (position: number) => number,
  remedy: string,
): string[] {
  const isMoved = (number: number, at: number): boolean => !Number.isNaN(number) && number !== numberAt(at);
  const first = borne.findIndex(isMoved);
  if (first < 0) return [];
  const moved = borne.reduce((count, number, at) => count + Number(isMoved(number, at)), 0);
  const example = `as ${borne[first]} becomes ${numberAt(first)}`;
  return [`${moved} of ${borne.length} records get new numbers, ${example}${remedy}`];
}
