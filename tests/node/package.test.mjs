// The packages as a user installs them, outside the checkout.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";

const repository = fileURLToPath(new URL("../..", import.meta.url));

test("the packed npm package runs the manual's example, and its types check", (context) => {
  const folder = mkdtempSync(join(tmpdir(), "macrolens-"));
  context.after(() => rmSync(folder, { recursive: true }));
  const run = (command, ...words) => execFileSync(command, words, { cwd: folder, encoding: "utf8" }).trim();
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  const packed = run("npm", "pack", "--silent", join(repository, "wasm/pkg"));
  run("npm", "install", "--silent", "--offline", `./${packed}`);

  const [, example] = readFileSync(join(repository, "docs/library.md"), "utf8").split(/```(?:js)?/);
  const program = `${example}console.log(ok, output, diagnostics.length, state.name, state.args[0]);`;
  writeFileSync(join(folder, "use.js"), program);
  assert.equal(run("node", "use.js"), "true Hello, world! 0 greet world");

  const misuse = "\n// @ts-expect-error\nexpand({ files: 1 });";
  writeFileSync(join(folder, "use.ts"), program + misuse);
  const flags = ["--noEmit", "--strict", "--module", "nodenext", "--target", "esnext"];
  assert.equal(run(join(repository, "node_modules/.bin/tsc"), ...flags, "use.ts"), "");
});

test("the npm package has the version of the command", () => {
  const { version } = JSON.parse(readFileSync(join(repository, "wasm/pkg/package.json"), "utf8"));
  assert.ok(readFileSync(join(repository, "Cargo.toml"), "utf8").includes(`\nversion = "${version}"`));
});
