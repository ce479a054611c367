import { defineConfig } from "@playwright/test";
import { chromiumPath } from "./site.mjs";

export default defineConfig({
  outputDir: "../../test-results",
  workers: 1,
  forbidOnly: true,
  reporter: "list",
  timeout: 90_000,
  expect: { timeout: 15_000 },
  use: {
    launchOptions: { executablePath: chromiumPath() },
    viewport: { width: 1280, height: 800 },
    permissions: ["clipboard-read", "clipboard-write"],
    actionTimeout: 15_000,
  },
});
