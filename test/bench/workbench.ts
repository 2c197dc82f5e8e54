// How long the workbench takes to open an image, in Chromium: from choosing the file to the first frame that shows it.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { launchChromium, WORKBENCH_URL } from "../support/browser.ts";
import { fullPack } from "./inputs.ts";
import { median, memory, milliseconds, printTable, type Line } from "./table.ts";

const OPENINGS = [
  { work: "Open a diskette in the workbench", image: () => "samples/bank.imd", title: "BANK83", goal: 1 },
  { work: "Open a full 80 MB pack in it", image: fullPack, title: "BENCH", goal: 5 },
];

const peakOf = (process: number): number =>
  Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${process}/status`, "utf8"))?.[1]) / 1024;

/** In a fresh browser. `processorSeconds` are those of all its processes, and the memory is that of the page's. */
async function sample(path: string, title: string) {
  const browser = await launchChromium();
  try {
    const [page, system] = [await browser.newPage(), await browser.newBrowserCDPSession()];
    const processes = async () => (await system.send("SystemInfo.getProcessInfo")).processInfo;
    const processorTime = async () => (await processes()).reduce((sum, { cpuTime }) => sum + cpuTime, 0);
    await page.goto(WORKBENCH_URL);
    const timing = await page.evaluateHandle(() => ({
      seconds: new Promise<number>((resolve) => {
        let start = 0;
        addEventListener("change", () => (start = performance.now()), { capture: true });
        const drawn = () => setTimeout(() => resolve((performance.now() - start) / 1000));
        const check = () => document.querySelector(".report, .refusal") && requestAnimationFrame(drawn);
        new MutationObserver(check).observe(document.querySelector("main")!, { childList: true });
      }),
    }));
    const before = await processorTime();
    await page.setInputFiles("#open", path);
    const seconds = await timing.evaluate((own) => own.seconds);
    const processorSeconds = (await processorTime()) - before;
    assert.equal(await page.locator(".report h1").innerText(), title);
    const renderers = (await processes()).filter(({ type }) => type === "renderer");
    return { seconds, processorSeconds, megabytes: Math.max(...renderers.map(({ id }) => peakOf(id))) };
  } finally {
    await browser.close();
  }
}

export async function printWorkbench(rounds: number = 5): Promise<void> {
  const lines: Line[] = [];
  for (const { work, image, title, goal } of OPENINGS) {
    const samples = [];
    for (let round = 0; round < rounds; round++) samples.push(await sample(image(), title));
    const seconds = median(samples.map((own) => own.seconds));
    const processorSeconds = median(samples.map((own) => own.processorSeconds));
    const peak = Math.max(...samples.map(({ megabytes }) => megabytes));
    const cells = [work, milliseconds(seconds), milliseconds(processorSeconds), memory(peak), `≤ ${goal} s`];
    lines.push({ cells, isReached: seconds <= goal });
  }
  printTable(["Work", "Time", "Processor time", "Memory", "Goal"], lines);
}
