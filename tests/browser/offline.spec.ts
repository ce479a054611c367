import { cpSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, Playground, test } from "./playground";
import { DIST, serve } from "./site.mjs";

async function waitUntilCached(page) {
  await expect.poll(() => page.evaluate(() => navigator.serviceWorker.controller?.state)).toBe("activated");
}

function rewrite(path: string, from: string, to: string) {
  writeFileSync(path, readFileSync(path, "utf8").replace(from, to));
}

test("after one visit it works with the server stopped", async ({ page }) => {
  const server = await serve();
  const playground = await new Playground(page, server.url).open();
  await waitUntilCached(page);
  await server.stop();
  await (await page.context().newCDPSession(page)).send("Network.clearBrowserCache");
  await page.reload();
  await playground.type(String.raw`\def{a}{offline}\a{}`);
  await playground.expectOutput("offline");
  await playground.goToStep(2);
  await playground.button("Workspace").click();
  expect((await playground.download("Export zip")).name).toBe("main.zip");
});

test("a new release is taken up, online and then offline, with the work kept", async ({ page }, info) => {
  const folder = info.outputPath("site");
  cpSync(DIST, folder, { recursive: true });
  const server = await serve(folder);
  const playground = await new Playground(page, server.url).open();
  await waitUntilCached(page);
  await playground.type("my work");
  await page.addInitScript(() =>
    navigator.serviceWorker.addEventListener("controllerchange", () => console.log("updated")),
  );
  rewrite(join(folder, "index.html"), "<title>macrolens", "<title>next release");
  rewrite(join(folder, "service-worker.js"), '"version":"', '"version":"next');
  const updated = page.waitForEvent("console", (message) => message.text() === "updated");
  await page.reload();
  await expect(page).toHaveTitle("next release");
  await updated;
  await server.stop();
  await page.reload();
  await expect(page).toHaveTitle("next release");
  await playground.expectOutput("my work");
});

test("the first load is at most 500 KB gzipped, with all that is cached for offline use", () => {
  const files = readdirSync(DIST, { recursive: true, encoding: "utf8" })
    .map((name) => join(DIST, name))
    .filter((path) => statSync(path).isFile());
  const size = files.reduce((sum, path) => sum + gzipSync(readFileSync(path)).length, 0);
  console.log(`first load: ${size} bytes gzipped`);
  expect(files.some((path) => path.endsWith(".wasm"))).toBe(true);
  expect(size).toBeLessThanOrEqual(500_000);
});
