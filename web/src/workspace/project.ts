// Guesses how a set of files is meant to be expanded.
import { supportFor } from "../dialect";
import type { Dialect } from "../engine/api";
import {
  baseNameOf,
  createWorkspace,
  extensionOf,
  type SourceFile,
  stemOf,
  type Workspace,
} from "./workspace";

function filesOf(dialect: Dialect, files: SourceFile[]): SourceFile[] {
  return files.filter((file) => dialect.extensions.includes(extensionOf(file.name).toLowerCase()));
}

function looksMain(dialect: string, file: SourceFile): boolean {
  const pattern = supportFor(dialect).mainFile;
  return pattern !== undefined && file.text.search(pattern) >= 0;
}

/** The first of the items whose scores, compared in order, are highest. */
function best<T>(items: T[], scores: (item: T) => (number | boolean)[]): T | undefined {
  const ranked = items.map((item) => ({ item, scores: scores(item).map(Number) }));
  ranked.sort((a, b) => b.scores.map((score, at) => score - (a.scores[at] ?? 0)).find(Boolean) ?? 0);
  return ranked[0]?.item;
}

/** A recognised main file decides; then the number of files that suit; the current dialect wins a tie. */
function chooseDialect(files: SourceFile[], dialects: Dialect[], current: string): Dialect | undefined {
  return best(dialects, (dialect) => {
    const own = filesOf(dialect, files);
    const hasMain = own.some((file) => looksMain(dialect.name, file));
    return [hasMain, own.length, dialect.name === current];
  });
}

/** Loosely, how any of the languages names another file. A wrong match only sways a guess. */
const INCLUSION = /(?:input|incl[a-z]+|subfile)\s*[{"<]?(?:[^\s{}"<>]*\/)?([^\s{}"<>/]+)/g;

/** For each file, the others that it names directly. */
function inclusions(files: SourceFile[]): Map<SourceFile, SourceFile[]> {
  const byName = new Map(
    files.flatMap((file) => [stemOf, baseNameOf].map((part) => [part(file.name), file] as const)),
  );
  const named = (file: SourceFile): SourceFile[] =>
    Array.from(file.text.matchAll(INCLUSION), ([, name = ""]) => byName.get(name) ?? []).flat();
  return new Map(files.map((file) => [file, named(file).filter((other) => other !== file)]));
}

/** The file called `main` may itself be included by another, so the head of the inclusions comes first. */
function chooseMain(files: SourceFile[], dialect: Dialect): SourceFile | undefined {
  const own = filesOf(dialect, files);
  const candidates = own.length > 0 ? own : files;
  const graph = inclusions(candidates);
  const included = new Set([...graph.values()].flat());
  const marked = new Set(candidates.filter((file) => looksMain(dialect.name, file)));
  return best(candidates, (file) => {
    const reached = new Set([file]);
    for (const next of reached) for (const other of graph.get(next) ?? []) reached.add(other);
    return [
      [...reached].some((other) => marked.has(other)),
      !included.has(file),
      /^(main|index|paper|thesis)$/i.test(stemOf(file.name)),
      -file.name.split("/").length,
      reached.size,
      file.text.length,
    ];
  });
}

export function guessWorkspace(files: SourceFile[], dialects: Dialect[], current: string): Workspace {
  const dialect = chooseDialect(files, dialects, current);
  const main = dialect && chooseMain(files, dialect);
  if (!main) throw new Error("There is no text file in what you chose.");
  const others = files.filter((file) => file !== main).sort((a, b) => a.name.localeCompare(b.name));
  return { ...createWorkspace(dialect.name, { files: {} }), files: [main, ...others], entries: [main.name] };
}
