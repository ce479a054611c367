// Writes generated.txt by asking pdflatex what LaTeX and each package define: `node generate.mjs`.
// The head of curated.txt describes the format.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";

const CLASSES = "report book amsart beamer standalone extarticle letter".split(" ");
const PACKAGES =
  `amsgen amstext amsbsy amsopn amsmath amsfonts amssymb amsthm amscd mathtools bm mathrsfs latexsym
  stmaryrd eucal upgreek cancel braket nicefrac mleftright graphics graphicx epsfig color xcolor colortbl url hyperref
  bookmark cleveref nameref varioref xspace ifthen etoolbox calc xparse iftex ifpdf array tabularx longtable booktabs multirow
  makecell multicol enumitem enumerate paralist geometry fullpage fancyhdr setspace parskip titlesec float wrapfig caption
  subcaption subfig placeins rotating lscape pdflscape afterpage natbib cite makeidx authblk appendix verbatim fancyvrb
  alltt shortvrb comment listings algorithm algorithmic algorithmicx algpseudocode algorithm2e tikz tikz-cd pgffor pgfplots
  inputenc fontenc textcomp babel csquotes microtype lmodern times mathptmx mathpazo helvet courier pifont soul ulem
  framed lipsum relsize todonotes xy siunitx tcolorbox thmtools xifthen physics slashed xfrac mathdots accents
  amsxtra gensymb dcolumn diagbox threeparttable subfigure epstopdf lineno balance flushend lastpage ragged2e cmap xurl
  doi indentfirst anysize a4wide sectsty footmisc tocbibind palatino newtxtext letltxmacro eso-pic
  upquote environ import chngcntr changepage tabulary blindtext bbold charter fix-cm ifluatex ifxetex psfrag wasysym`.split(
    /\s+/,
  );
/** Packages that need not be installed, since curated.txt says all that they define. */
const CURATED_ONLY = ["bbm", "dsfont", "xypic"];

/** Families of names that curated.txt covers with one pattern each, or that no author would choose. */
const OMITTED =
  /^(if)?(pgf|theH|IntCalc|BigInt|tikz|pdf|XC|MT|Hy|hyper[a-z]{7}|KV|PD|cyr|CYR|Declare|Gin|lst[a-z]{12}|algocf|insert|beamer|(start|stop|end)pgf|bigintcalc|intcalc|bitset|capital|Default|use.*templat|.*autorefnam)./;
const READS_AHEAD = /ifnextchar|ifstar|testopt|futurelet|dblarg|cmd_start|peek_|afterassignment|@ifnch/;
const EXPANDABLE =
  /^\\(if.*|else|fi|or|unless|the|number|romannumeral|string|meaning|csname|expandafter|noexpand|input|endinput|jobname|fontname|detokenize|unexpanded|expanded|scantokens|.*marks?|.*revision)$/;
const TOKEN = /\\[a-zA-Z@_:]+ {0,2}|\\.|#\d|./g;

const folder = mkdtempSync(join(tmpdir(), "macrolens-table-"));
const read = (path) => readFileSync(path, "latin1");

function pdflatex(preamble, body) {
  writeFileSync(join(folder, "probe.tex"), `${preamble}\\begin{document}${body}\\end{document}`);
  const flags = ["-draftmode", "-recorder", "-no-shell-escape", "-interaction=batchmode", "probe"];
  rmSync(join(folder, "probe.aux"), { force: true });
  spawnSync("pdflatex", flags, { cwd: folder });
  const files = read(join(folder, "probe.fls")).match(/^INPUT \/.*\.(sty|cls|clo|def|tex|cfg|ldf)$/gm) ?? [];
  return [...new Set(files)].map((line) => line.slice("INPUT ".length));
}

/** The meaning of every name that the loaded files spell out. */
function probe(preamble, moreFiles = []) {
  const files = [...pdflatex(preamble, ""), ...moreFiles];
  const names = new Set();
  for (const text of files.map((file) => read(file).replace(/^%.*/gm, ""))) {
    for (const [, name] of text.matchAll(/\\([a-zA-Z@]+)/g)) names.add(name);
    for (const [, name] of text.matchAll(/\\([a-zA-Z_]+:[a-zA-Z]*)/g)) names.add(name);
    for (const [, word] of text.matchAll(/\{([a-zA-Z]+\*?)\}/g)) {
      for (const prefix of ["", "end", "the"]) names.add(prefix + word);
    }
  }
  const setup = String.raw`\newlinechar=-1 \immediate\openout15=meanings.txt
    \def\probeA#1{\ifcsname#1\endcsname\immediate\write15{#1=\expandafter\meaning\csname#1\endcsname}\fi}
    \edef\probeS{\expandafter\csname @gobble\expandafter\endcsname\string\\}
    \def\probeB#1{\probeA{#1}\probeA{#1 }\probeA{#1 code}\probeA{\probeS#1}\probeA{\probeS#1 }}`;
  pdflatex(preamble, `${setup}\n${[...names].map((name) => `\\probeB{${name}}%\n`).join("")}`);
  const lines = read(join(folder, "meanings.txt")).matchAll(/^(.+?)=(.*)$/gm);
  return { files, meanings: new Map([...lines].map(([, name, meaning]) => [name, meaning])) };
}

function parseMacro(meaning) {
  const [, parameters, body] = meaning?.match(/^(?:\\\w+ ?)*macro:(.*?)->(.*)$/) ?? [];
  return body === undefined ? undefined : { parameters, body };
}

/** The body's tokens, with each group as one `{`. */
function outerTokens(body) {
  let depth = 0;
  return (body.match(TOKEN) ?? []).filter((token) => {
    if (token === "}") depth--;
    return token === "{" ? depth++ === 0 : depth === 0 && token !== "}" && token !== " ";
  });
}

function parameterSlots({ parameters, body }) {
  const slot = (number) => {
    if (new RegExp(String.raw`\\([gex]?def|let|(re)?newcommand) \{?#${number}`).test(body)) return "f";
    return new RegExp(String.raw`\\(ifx|meaning|detokenize) \{?#${number}`).test(body) ? "l" : "m";
  };
  return [...parameters.matchAll(/#(\d)/g)].map(([, number]) => slot(number)).join("");
}

/** What a body leaves for the text after the call to supply. */
function trailingSlots(body, meanings, depth) {
  const tokens = outerTokens(body);
  if (tokens.some((token) => READS_AHEAD.test(token)) || /\\expandafter \S+ \\(else|fi)/.test(body))
    return "?";
  const last = tokens.findLastIndex((token) => token.startsWith("\\"));
  if (last < 0 || /^\\(let|[gex]?def) $/.test(tokens[last - 1]) || tokens[last - 2] === "\\let ") return "";
  if (/^\\(mathaccent|radical) $/.test(tokens[last - 6] ?? tokens[last])) return "?";
  const slots = signature(tokens[last].slice(1).replace(/ $/, ""), meanings, depth + 1);
  const given = tokens.length - 1 - last;
  return slots.includes("?") ? "?" : slots.replaceAll("o", "").slice(given);
}

const DOCUMENT_COMMAND = /^\\__cmd_start\S* \{((?:[^{}]|\{[^{}]*\})*)\}/;
const ARGUMENT_TYPES = { m: "m", s: "s", o: "o", O: "o", g: "g", G: "g", d: "q", t: "q" };

/** The signature of a command that \NewDocumentCommand made with these argument types. */
function documentSlots(types) {
  const items = types.replace(/\{[^{}]*\}|[+!]/g, "").match(/t ?\\\w+|t.|[dDrR]..|\S/g) ?? [];
  return items
    .map((item) => ARGUMENT_TYPES[item[0]] ?? "?")
    .join("")
    .replace(/q+/g, "q")
    .replace(/\?.*/, "?");
}

function signature(name, meanings, depth = 0) {
  const macro = parseMacro(meanings.get(name));
  if (!macro)
    return /^\\(math(op|bin|rel|ord|open|close|punct|inner)|(over|under)line)$/.test(meanings.get(name))
      ? "a"
      : "";
  if (depth > 8) return "?";
  const types = macro.body.match(DOCUMENT_COMMAND)?.[1];
  if (types !== undefined) return documentSlots(types) || signature(`${name} code`, meanings, depth + 1);
  const withOption = /^\\@(protected@)?testopt /.test(macro.body) && parseMacro(meanings.get(`\\${name}`));
  if (withOption) return `o${parameterSlots(withOption).slice(1)}`;
  if (!/^(#\d)*$/.test(macro.parameters) || /@mathgroup|select@group/.test(macro.body)) return "?";
  if (/^\\[\w?]+-cmd |^\\@(current|changed)@cmd/.test(macro.body)) return name.startsWith("text") ? "" : "?";
  // A test such as \ifboolexpr leaves its branches to be read later.
  return parameterSlots(macro) + (name.startsWith("if") ? "?" : trailingSlots(macro.body, meanings, depth));
}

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
  for (const name of used) if (all.has(name)) classes.set(name, "=!");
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

const locate = (file) => execFileSync("kpsewhich", [file], { encoding: "utf8" }).trim();
const article = "\\documentclass{article}";
const kernel = probe(
  article,
  ["latex.ltx", "fontmath.ltx", "fonttext.ltx", "ot1enc.def", "t1enc.def", "plain.tex"].map(locate),
);
const kernelClasses = classify(kernel.meanings, new Map());
const sections = [section("latex", [], kernelClasses, [])];
const done = new Map();
for (const name of [...PACKAGES, ...CLASSES]) {
  const isClass = CLASSES.includes(name);

  const options = name === "babel" ? "[english]" : "";
  const { files, meanings } = probe(
    isClass ? `\\documentclass{${name}}` : `${article}\\usepackage${options}{${name}}`,
  );
  const needs = files.map((file) => basename(file, ".sty")).filter((other) => done.has(other));
  const classes = classify(meanings, kernel.meanings);
  sections.push(section(name, needs, classes, [kernelClasses, ...needs.map((other) => done.get(other))]));
  done.set(name, classes);
}
sections.push(...CURATED_ONLY.map((name) => `[${name}]`));
writeFileSync(
  new URL("generated.txt", import.meta.url),
  `% Written by generate.mjs.\n${sections.join("\n")}\n`,
);
rmSync(folder, { recursive: true });
