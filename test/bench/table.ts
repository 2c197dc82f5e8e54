/** One line of a table, and whether its goal was reached. */
export interface Line {
  readonly cells: readonly string[];
  readonly isReached: boolean;
}

export const milliseconds = (seconds: number): string => `${Math.round(seconds * 1000).toLocaleString("en")} ms`;
export const memory = (megabytes: number): string => `${Math.round(megabytes)} MB`;

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((left, right) => left - right);
  return (sorted[Math.floor((sorted.length - 1) / 2)] + sorted[Math.floor(sorted.length / 2)]) / 2;
}

/** Prints Markdown, each line as soon as it is measured. A missed goal makes the exit code 1. */
export function printTable(headings: readonly string[], lines: Iterable<Line>): void {
  const print = (cells: readonly string[]): void => console.log(`| ${cells.join(" | ")} |`);
  console.log();
  print([...headings, "Reached"]);
  print(new Array(headings.length + 1).fill("---"));
  for (const { cells, isReached } of lines) {
    print([...cells, isReached ? "yes" : "**no**"]);
    if (!isReached) process.exitCode = 1;
  }
}
