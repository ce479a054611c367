import type { StreamParser } from "@codemirror/language";

/** A flag of the dialect and its value, which is empty for a switch. */
export type Option = [flag: string, value: string];

export interface Example {
  title: string;
  /** Text by path. */
  files: Record<string, string>;
  /** Default: the first file. */
  entries?: string[];
  defines?: string[];
  includeDirs?: string[];
  /** Default: the dialect's `defaultOptions`. */
  options?: Option[];
}

export interface Builtin {
  /** Without the sigil. */
  name: string;
  /** What follows the name, such as `{NAME}{VALUE}`. */
  parameters: string;
  help: string;
}

/** All that the page knows of one dialect: the default export of `dialects/NAME.ts`. */
export interface DialectSupport {
  /**
   * Highlighting. The tokens that have a style are `keyword`, `macroName`, `variableName.special`
   * (a parameter), `comment`, `escape`, `string`, `number`, `operator`, `bracket` and `meta`.
   * A bracket matches only a bracket that is the same kind of token.
   */
  syntax: StreamParser<unknown>;
  /** Offered in completion, with the names that `definitions` finds. */
  builtins: Builtin[];
  /** A global pattern. In each match, the first group that took part is a name, without the sigil. */
  definitions?: RegExp;
  /** Matches text that a project's main file holds or includes; it helps to choose one from a folder. */
  mainFile?: RegExp;
  defaultOptions?: Option[];
  /** The first opens when the dialect is chosen, so keep it to one file and the default settings. */
  examples: [Example, ...Example[]];
}

const modules = import.meta.glob<DialectSupport>("./dialects/*.ts", { eager: true, import: "default" });

export const DEFAULT_DIALECT = "brace";

const plainText: DialectSupport = {
  syntax: {
    token(stream): null {
      stream.skipToEnd();
      return null;
    },
  },
  builtins: [],
  examples: [{ title: "Empty", files: { "main.txt": "" } }],
};

/** A dialect with no file of its own still works, as plain text. */
export function supportFor(dialect: string): DialectSupport {
  return modules[`./dialects/${dialect}.ts`] ?? plainText;
}
