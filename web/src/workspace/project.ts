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

/** A recognised main file decides; without one the current dialect stays, if any file suits it. */
function chooseDialect(files: SourceFile[], dialects: Dialect[], current: string): Dialect | undefined {
  return best(dialects, (dialect) => {
    const own = filesOf(dialect, files);
    const hasMain = own.some((file) => looksMain(dialect.name, file));
    return [hasMain, own.length > 0, dialect.name === current, own.length];
  });
}

function chooseMain(files: SourceFile[], dialect: Dialect): SourceFile | undefined {
  const own = filesOf(dialect, files);
  const marked = own.filter((file) => looksMain(dialect.name, file));
  const candidates = [marked, own, files].find((list) => list.length > 0) ?? [];
  const names = new Set(files.flatMap((file) => [baseNameOf(file.name), stemOf(file.name)]));
  const mentions = (file: SourceFile): number => {
    const words = file.text.match(/(?<=[{"</])[\w.-]+(?=[}">])/g) ?? [];
    return new Set(words.filter((word) => names.has(word))).size;
  };
  return best(candidates, (file) => [
    -file.name.split("/").length,
    /^(main|index|paper|thesis)$/i.test(stemOf(file.name)),
    mentions(file),
    file.text.length,
  ]);
}

export function guessWorkspace(files: SourceFile[], dialects: Dialect[], current: string): Workspace {
  const dialect = chooseDialect(files, dialects, current);
  const main = dialect && chooseMain(files, dialect);
  if (!main) throw new Error("There is no text file in what you chose.");
  const others = files.filter((file) => file !== main).sort((a, b) => a.name.localeCompare(b.name));
  return { ...createWorkspace(dialect.name, { files: {} }), files: [main, ...others], entries: [main.name] };
}
