import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { defineConfig, type Plugin } from "vite";

/** Tells the service worker which files make up this release, and names the release by their contents. */
function listRelease(): Plugin {
  return {
    name: "list-release",
    writeBundle({ dir = "" }): void {
      const files = readdirSync(dir, { recursive: true, withFileTypes: true })
        .filter((entry) => entry.isFile())
        .map((entry) => relative(dir, join(entry.parentPath, entry.name)).replaceAll("\\", "/"))
        .filter((file) => file !== "service-worker.js")
        .sort();
      const hash = createHash("sha256");
      for (const file of files) hash.update(readFileSync(join(dir, file)));
      const release = { version: hash.digest("hex").slice(0, 16), files };
      const script = readFileSync(join(import.meta.dirname, "service-worker.js"), "utf8");
      writeFileSync(join(dir, "service-worker.js"), `const RELEASE = ${JSON.stringify(release)};\n${script}`);
    },
  };
}

export default defineConfig({
  base: "./",
  appType: "mpa",
  plugins: [listRelease()],
  worker: { format: "es" },
  build: { assetsInlineLimit: 0, chunkSizeWarningLimit: 600, modulePreload: { polyfill: false } },
});
