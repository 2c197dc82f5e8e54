import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

function firstOnPath(...programs: string[]) {
  const script = programs.map((program) => `command -v ${program}`).join(" || ");
  return spawnSync("sh", ["-c", script], { encoding: "utf8" }).stdout?.trim();
}

const chromiumPath = firstOnPath("chromium", "chromium-browser", "google-chrome");
const firefoxPath = firstOnPath("firefox-esr");

/** Whether each is on PATH. Tests that need one use `skipIf(!hasChromium)`. */
export const [hasChromium, hasFirefox] = [Boolean(chromiumPath), Boolean(firefoxPath)];

/** The page as the build leaves it in the package. */
export const WORKBENCH_URL = pathToFileURL(resolve("dist/workbench.html")).href;

export const launchChromium = () =>
  chromium.launch({
    executablePath: chromiumPath,
    args: [
      "--disable-gpu",
      "--disable-software-rasterizer",
      "--disable-quic",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
      // No test looks at the browser's own controls, which take long to start and to draw.
      "--kiosk",
      "--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,SpareRendererForSitePerProcess,RenderDocument,PaintHolding,OptimizationHints,MediaRouter,NetworkTimeServiceQuerying",
    ],
  });

/** Playwright drives only its own build of Firefox, so this goes through Puppeteer and WebDriver BiDi. */
export async function launchFirefox(downloads: string) {
  const { launch } = await import("puppeteer-core");
  return launch({
    browser: "firefox",
    executablePath: firefoxPath,
    timeout: 120_000,
    extraPrefsFirefox: {
      "browser.download.folderList": 2,
      "browser.download.dir": downloads,
      "browser.download.alwaysOpenPanel": false,
      // Firefox's own services must not try the network.
      "network.dns.disabled": true,
    },
  });
}
