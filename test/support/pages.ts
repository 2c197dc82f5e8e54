import type { BrowserContext, Page, Request, ViewportSize } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { launchChromium } from "./browser.ts";

/**
 * Starts one browser for a suite. The result opens a URL for the running test, where the page must stay silent, break
 * no policy, and ask only for what `isOwn` allows. A new tab is a new process, so those of finished tests are used again.
 */
export function sharedPages(viewport: ViewportSize) {
  let context: BrowserContext;
  const spare: Page[] = [];
  beforeAll(async () => {
    context = await (await launchChromium()).newContext({ viewport });
    context.setDefaultTimeout(120_000);
    await context.addInitScript(() =>
      addEventListener("securitypolicyviolation", (event) => console.error(`violated ${event.violatedDirective}`)),
    );
  });
  afterAll(() => context.browser()?.close());

  async function putBack(page: Page) {
    await page.goto("about:blank");
    for (const event of ["console", "pageerror", "request"]) page.removeAllListeners(event);
    await Promise.all([
      page.setViewportSize(viewport),
      page.emulateMedia({ colorScheme: "light" }),
      page.mouse.move(0, 0),
    ]);
    spare.push(page);
  }

  return async (url: string, isOwn: (request: Request) => boolean) => {
    const [page, trouble] = [spare.pop() ?? (await context.newPage()), new Array<string>()];
    page.on("console", (message) => trouble.push(message.text()));
    page.on("pageerror", (error) => trouble.push(String(error.stack)));
    page.on("request", (request) => isOwn(request) || trouble.push(`asked for ${request.url()}`));
    onTestFinished(async ({ task }) => {
      await (task.result?.state === "fail" ? page.close() : putBack(page));
      expect(trouble).toEqual([]);
    });
    // A tab behind another draws once a second, and each click waits for that.
    await page.bringToFront();
    await page.goto(url);
    expect(trouble).toEqual([]);
    return page;
  };
}
