// Writes generated.txt by asking pdflatex what LaTeX and each of subjects.txt define:
// `node generate.mjs`. The head of curated.txt describes the format.
import { readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { locate, preambleOf, probe, SUBJECTS } from "./probe.mjs";
import { DOCUMENT_COMMAND, parseMacro, reaches, signature } from "./signatures.mjs";

/** Families of names that curated.txt covers with one pattern each, or that no author would choose. */
const OMITTED =
  /^(if)?(pgf|theH|IntCalc|BigInt|tikz|pdf|XC|MT|Hy|hyper[a-z]{7}|KV|PD|cyr|CYR|Declare|Gin|lst[a-z]{12}|algocf|insert|beamer|(start|stop|end)pgf|bigintcalc|intcalc|bitset|capital|Default|use.*templat|.*autorefnam)./;
const EXPANDABLE =
  /^\\(if.*|else|fi|or|unless|the|number|romannumeral|string|meaning|csname|expandafter|noexpand|input|endinput|jobname|fontname|detokenize|unexpanded|expanded|scantokens|.*marks?|.*revision)$/;
/** What a command does that reads source text as it stands. */
const READS_VERBATIM =
  /\\(dospecials|@sanitize|verbatim@start|lst@Init|FV@Scan|scantokens) |\\@makeother \\[%\\#]|\\catcode `\\[%\\]/;

function isRobust(meaning) {
  if (!parseMacro(meaning)) return !EXPANDABLE.test(meaning);
  return /^\\protected|->\\(protect|x@protect|@protected@testopt|[\w?]+-cmd) /.test(meaning);
}

/** The names that these macros use, other than their own and those they give a new meaning. */
function namesRead(entries) {
  const names = new Set();
  for (const [owner, meaning] of entries) {
    const body = parseMacro(meaning)?.body.replace(/\\([gex]?def|let|string) \\[a-zA-Z]+ /g, "") ?? "";
    for (const [, name] of body.matchAll(/\\([a-zA-Z]+) /g)) {
      if (name !== owner.replace(/^\\| $/g, "")) names.add(name);
    }
  }
  return names;
}

/** Each public name's class: its signature and marks. */
function classify(meanings, base) {
  const changed = [...meanings].filter(([name, meaning]) => base.get(name) !== meaning);
  const all = new Map([...base, ...meanings]);
  const used = namesRead(changed);
  const classes = new Map();
  for (const name of used) if (all.has(name)) classes.set(name, ".!");
  for (const [name, meaning] of changed) {
    if (!/^[a-zA-Z]+\*?$/.test(name) || (meaning === "\\relax" && name !== "relax")) continue;
    if (name.startsWith("end") && all.has(name.slice(3))) continue;
    const isNew = !base.has(name) || DOCUMENT_COMMAND.test(parseMacro(meaning)?.body ?? "");
    const slots = !isNew ? "=" : /^\\if/.test(meaning) ? "I" : signature(name, all) || "-";
    const isSetting = !parseMacro(meaning) && !/^\\(math)?char"/.test(meaning);
    const isRead =
      used.has(name) ||
      isSetting ||
      all.has(`end${name}`) ||
      (slots === "-" && !/\\/.test(meaning.split("->")[1] ?? "\\"));
    classes.set(
      name,
      slots +
        (isRead ? "!" : "") +
        (isRobust(meaning) ? "~" : "") +
        (meaning.startsWith('\\mathchar"') ? "*" : ""),
    );
  }
  return classes;
}

function section(title, needs, classes, inherited) {
  const lines = new Map();
  for (const [name, kind] of [...classes].sort(([left], [right]) => (left < right ? -1 : 1))) {
    const known = inherited.map((other) => other.get(name)).filter(Boolean);
    const isNews =
      known.length === 0 ||
      kind.includes("q") ||
      // It undoes a definition that the author made before loading it.
      (kind.startsWith("=") && !known.some((other) => other.startsWith("="))) ||
      (kind.includes("!") && !known.some((other) => other.includes("!")));
    const isGlyph = title !== "latex" && name.startsWith("text") && kind.startsWith("-");
    // Such names are for package writers. Only settings among them concern an author.
    const isInterface = /^[A-Z].{10}/.test(name) && kind !== "-!" && !kind.includes("*");
    const isRare = name.length >= 14 && !/!|\*|^-~/.test(kind);
    if (isNews && !isGlyph && !isInterface && !isRare && !OMITTED.test(name))
      lines.set(kind, `${lines.get(kind) ?? kind} ${name}`);
  }
  return [[`[${title}]`, ...needs].join(" "), ...[...lines.values()].sort()].join("\n");
}

/** Names that may read verbatim text, and of which no curated file speaks. */
function unexplained(classes, meanings, curated) {
  const isNew = ([name, kind]) => !/^[=.]/.test(kind) && !curated.has(name) && !OMITTED.test(name);
  return [...classes]
    .filter(isNew)
    .map(([name]) => name)
    .filter((name) => reaches(name, READS_VERBATIM, meanings));
}

const beside = (file) => new URL(file, import.meta.url);
const curated = new Set(
  ["curated.txt", "packages.txt"].flatMap((file) => readFileSync(beside(file), "utf8").split(/\s+/)),
);
const kernel = probe(
  "\\documentclass{article}",
  ["latex.ltx", "fontmath.ltx", "fonttext.ltx", "ot1enc.def", "t1enc.def", "plain.tex"].map(locate),
);
const kernelClasses = classify(kernel.meanings, new Map());
const sections = [section("latex", [], kernelClasses, [])];

const subjects = [...SUBJECTS.packages, ...SUBJECTS.classes, ...SUBJECTS.options].map((title) => {
  const { files, meanings } = probe(preambleOf(title));
  const loaded = files.filter((file) => /\.(sty|cls)$/.test(file)).map((file) => basename(file).slice(0, -4));
  const classes = classify(meanings, kernel.meanings);
  const suspects = unexplained(classes, new Map([...kernel.meanings, ...meanings]), curated);
  return { title, loaded, classes, suspects, size: files.length + title.split("/").length };
});

// What a package loads has fewer files than it has, and so comes before it.
const done = new Map();
for (const { title, loaded, classes, suspects } of subjects.sort((left, right) => left.size - right.size)) {
  const inherited = [...new Set(loaded)].filter((other) => done.has(other));
  const needs = inherited.filter(
    (one) => !inherited.some((other) => done.get(other).inherited.includes(one)),
  );
  const known = [kernelClasses, ...inherited.map((other) => done.get(other).classes)];
  sections.push(section(title, needs, classes, known));
  const fresh = suspects.filter((name) => !known.some((other) => other.has(name)));
  if (fresh.length > 0) console.log(`${title} may read verbatim text in: ${fresh.join(" ")}`);
  done.set(title, { inherited, classes });
}
sections.push(...SUBJECTS.described.map((name) => `[${name}]`));
writeFileSync(beside("generated.txt"), `% Written by generate.mjs.\n${sections.join("\n")}\n`);
