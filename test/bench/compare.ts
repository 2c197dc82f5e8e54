import type { Sample } from "./processes.ts";
import type { Row } from "./rows.ts";
import { median, memory, milliseconds, printTable, type Line } from "./table.ts";

/** The contenders take turns, and each round starts with the next, so that a change in the machine's load hits all. */
function compare({ work, goal: [measure, goal, when], rounds: usual, contenders: prepare }: Row, rounds = usual): Line {
  const contenders = prepare();
  const samples = contenders.map((): Sample[] => []);
  for (let round = 0; round < rounds; round++) {
    for (let turn = round; turn < round + contenders.length; turn++) {
      samples[turn % contenders.length].push(contenders[turn % contenders.length].sample());
    }
  }
  const [own, ...peers] = contenders.map(({ name }, place) => {
    const times = samples[place].map(({ seconds }) => seconds);
    const peak = Math.max(...samples[place].map(({ megabytes }) => megabytes));
    return { name, times, figures: `${milliseconds(median(times))}, ${memory(peak)}` };
  });
  const [fastest] = peers.sort((left, right) => median(left.times) - median(right.times));
  const ratios = own.times.map((time, round) => (time / fastest.times[round]) ** (measure === "time" ? 1 : -1));
  const ratio = median(ratios);
  return {
    cells: [
      work,
      own.figures,
      peers.map(({ name, figures }) => `${name}: ${figures}`).join("; "),
      `${measure} × ${ratio.toFixed(2)} (${Math.min(...ratios).toFixed(2)} to ${Math.max(...ratios).toFixed(2)})`,
      `${measure === "rate" ? "≥" : "≤"} ${goal} ${when ?? ""}`.trimEnd(),
    ],
    isReached: (when === undefined ? [ratio] : ratios).every((own) => (measure === "rate" ? own >= goal : own <= goal)),
  };
}

export function printComparisons(rows: readonly Row[], rounds?: number): void {
  function* lines(): Generator<Line> {
    for (const row of rows) yield compare(row, rounds);
  }
  printTable(["Work", "Platter", "Peers", "Ratio (range)", "Goal"], lines());
}
