// What becomes of the numbers that records bear in an input.
import { InputError } from "../../../codecs/errors.ts";
import type { ImportRequest, System } from "../../access/system.ts";
import type { InputRecords } from "../../records/input/collector.ts";
import { numbersFor } from "../changes.ts";

type Numbered = Pick<ImportRequest, "records" | "numbers">;

/** The records in the order of their numbers, which an extract by index is not in. */
export function keptNumbers({ batch, numbers }: InputRecords, system: System): Numbered {
  const lacking = numbers?.findIndex(Number.isNaN) ?? (batch.count > 0 ? 0 : -1);
  if (lacking >= 0)
    throw new InputError(
      `${batch.place(lacking)} has no number to keep; it needs "number", or "$number" beside a layout's fields`,
    );
  const given = numbers ?? [];
  const order = given.map((_, at) => at).sort((left, right) => given[left] - given[right]);
  const records = order.every((from, at) => from === at) ? batch : batch.inOrder(order);
  const ascending = order.map((from) => given[from]);
  return { records, numbers: numbersFor(system, records, ascending) };
}

/** The records as they come, with a warning if that gives them other numbers than they bear. */
export function newNumbers(
  { batch, numbers = [] }: InputRecords,
  system: System,
  warn: (message: string) => void,
): Numbered {
  const moved = numbers.flatMap((number, at) => (Number.isNaN(number) || number === at + 1 ? [] : [at]));
  if (moved.length > 0) {
    const [first] = moved;
    const remedy = system.keepsNumbers === true ? "; --keep-numbers keeps them" : "";
    warn(
      `${moved.length} of ${batch.count} records get new numbers, as ${numbers[first]} becomes ${first + 1}${remedy}`,
    );
  }
  return { records: batch };
}
