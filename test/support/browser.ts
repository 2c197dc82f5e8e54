import { spawnSync } from "node:child_process";
import { chromium } from "playwright-core";

const found = spawnSync(
  "sh",
  ["-c", "command -v chromium || command -v chromium-browser || command -v google-chrome"],
  { encoding: "utf8" },
);
const executablePath = found.stdout?.trim();

/** Whether Chromium is on PATH. Tests that need it use `skipIf(!hasChromium)`. */
export const hasChromium = Boolean(executablePath);

export const launchChromium = () =>
  chromium.launch({
    executablePath,
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
    ],
  });
