// Lists the commands that treat a macro in an argument otherwise than its text, though macrolens
// expands it there: `node compare.mjs MACROLENS PACKAGE...`. Each may need a row in packages.txt.
//
// Every call is set in a box three times: with the text, with the macro, and with the text again.
// A command whose first and last boxes differ keeps a count, and is passed over.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { preambleOf } from "./probe.mjs";

/** Each with what goes around the call. */
const TEXTS = [
  ["Ab cd", ""],
  ["a,b", ""],
  ["12", ""],
  ["a,b", "$"],
  ["x^2", "$"],
];
const SECONDS_PER_RUN = 20;
/** `\probe` closes the groups that a call leaves open. */
const START = String.raw`\scrollmode \showboxdepth=99 \showboxbreadth=999 \begin{document}
  \newcount\probeTries \edef\probeLevel{\the\currentgrouplevel}
  \def\probeClose{\ifnum\currentgrouplevel>\probeLevel\relax \ifnum\probeTries<20 \global\advance\probeTries1
    \ifnum\currentgrouptype=14 \endgroup\else\egroup\fi \expandafter\expandafter\expandafter\probeClose\fi\fi}
  \def\probe#1#2#3{\def\mine{#2}\wlog{@call #1}\setbox0\vbox\bgroup\scantokens{#3\relax\relax\relax}\par
    \global\probeTries0 \probeClose \wlog{@box}\showbox0 \par}`;

/** The commands of a section of generated.txt that take up to three arguments, with how many. */
function commandsOf(title) {
  const table = readFileSync(new URL("generated.txt", import.meta.url), "utf8");
  const section = table.split("\n[").find((one) => one.startsWith(`${title}]`)) ?? "";
  return section.split("\n").flatMap((row) => {
    const [kind, ...names] = row.split(" ");
    const slots = kind.match(/^[sog]*([mM]{1,3}|\?)[sog?]*[!~*]*$/)?.[1];
    return slots ? names.filter((name) => /^[a-z]+$/i.test(name)).map((name) => [name, slots.length]) : [];
  });
}

function callsOf([name, count]) {
  return TEXTS.flatMap(([text, around]) =>
    Array.from({ length: count }, (_, place) => {
      const spell = (argument) =>
        `${around}\\${name}${`{${text}}`.repeat(place)}{${argument}}${`{${text}}`.repeat(count - place - 1)}${around}`;
      return { name, text, withText: spell(text), withMacro: spell("\\mine") };
    }),
  );
}

/** The boxes of each call, as far as TeX gets. One that follows an error is `undefined`. */
function boxesOf(preamble, calls) {
  const lines = calls.flatMap(({ text, withText, withMacro }, index) =>
    [withText, withMacro, withText].map((call) => `\\probe{${index}}{${text}}{${call}}\n`),
  );
  const cwd = mkdtempSync(join(tmpdir(), "macrolens-compare-"));
  writeFileSync(join(cwd, "probe.tex"), `${preamble}${START}\n${lines.join("")}\\end{document}\n`);
  const flags = ["-draftmode", "-no-shell-escape", "-interaction=batchmode", "probe"];
  spawnSync("pdflatex", flags, { cwd, stdio: "ignore", timeout: 1000 * SECONDS_PER_RUN });
  const log = readFileSync(join(cwd, "probe.log"), "latin1");
  rmSync(cwd, { recursive: true });
  const boxes = [];
  for (const part of log.split("\n@call ").slice(1)) {
    const [index, [run, shown]] = [Number.parseInt(part, 10), part.split("\n@box\n")];
    const box = shown?.split("\n! OK")[0].replace(/^\.+\\(write|pdf|special|mark).*\n/gm, "");
    boxes[index] ??= [];
    boxes[index].push(/^! /m.test(run) ? undefined : box);
  }
  return boxes;
}

function isExpanded(macrolens, preamble, { text, withMacro }) {
  const input = `${preamble}\\begin{document}\\def\\mine{${text}}${withMacro}\\end{document}`;
  return !execFileSync(macrolens, ["-l", "latex"], { input, stdio: "pipe" }).includes("\\mine");
}

const [macrolens, ...titles] = process.argv.slice(2);
for (const title of titles) {
  const preamble = title === "latex" ? "\\documentclass{article}" : preambleOf(title);
  let calls = commandsOf(title).flatMap(callsOf);
  while (calls.length > 0) {
    const boxes = boxesOf(preamble, calls);
    boxes.forEach(([first, withMacro, last], index) => {
      const differs = withMacro !== undefined && first === last && first !== withMacro;
      if (differs && isExpanded(macrolens, preamble, calls[index]))
        console.log(`${title}: ${calls[index].withMacro}, where \\mine is ${calls[index].text}`);
    });
    // A command may have ended the run. The next run starts after it.
    const { name } = calls[Math.max(boxes.length - 1, 0)];
    calls = calls.slice(calls.findLastIndex((call) => call.name === name) + 1);
  }
}
