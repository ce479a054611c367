import { readdirSync, readFileSync } from "node:fs";
import { parse } from "smol-toml";

/** Text as it is, or the bytes of `{ hex }`. */
export const contents = (given) =>
  typeof given === "string" ? given : Buffer.from(given.hex.replaceAll(/\s/g, ""), "hex");

/** Each case file of a dialect, as its name and its cases. */
export function caseFiles(dialect) {
  const folder = new URL(`../cases/${dialect}/`, import.meta.url);
  const read = (file) => [file, parse(readFileSync(new URL(file, folder), "utf8")).case];
  return readdirSync(folder).sort().map(read);
}

export const caseInputs = (dialect) =>
  caseFiles(dialect)
    .flatMap(([, cases]) => cases)
    .filter((given) => given.input)
    .map((given) => Buffer.from(contents(given.input)));
