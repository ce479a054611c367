import { autocompletion, type Completion, type CompletionSource } from "@codemirror/autocomplete";
import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";
import { supportFor } from "../dialect";
import type { Workspace } from "../workspace/workspace";

const highlighting = syntaxHighlighting(
  HighlightStyle.define([
    { tag: tags.keyword, class: "token-keyword" },
    { tag: tags.macroName, class: "token-macro" },
    { tag: tags.special(tags.variableName), class: "token-parameter" },
    { tag: tags.comment, class: "token-comment" },
    { tag: [tags.escape, tags.number, tags.meta], class: "token-literal" },
    { tag: tags.string, class: "token-string" },
    { tag: [tags.bracket, tags.operator], class: "token-punctuation" },
  ]),
);

const languages = new Map<string, StreamLanguage<unknown>>();

function languageOf(dialect: string): StreamLanguage<unknown> {
  const language = languages.get(dialect) ?? StreamLanguage.define(supportFor(dialect).syntax);
  languages.set(dialect, language);
  return language;
}

function completions({ dialect, files, defines }: Workspace, sigil: string): Completion[] {
  const { builtins, definitions } = supportFor(dialect);
  const places = new Map(defines.map((define) => [define.split(/[=(]/)[0], "predefined"]));
  for (const file of files) {
    for (const match of definitions ? file.text.matchAll(definitions) : []) {
      places.set(match.slice(1).find(Boolean), file.name);
    }
  }
  return [
    ...builtins.map(({ name, parameters, help }) => ({
      label: sigil + name,
      detail: parameters,
      info: help,
    })),
    ...Array.from(places).flatMap(([name, detail]) =>
      name ? { label: sigil + name, detail, boost: 1 } : [],
    ),
  ];
}

function completeNames(sigil: string, workspace: () => Workspace): CompletionSource {
  const name = /[\p{L}\p{N}_@]*$/u;
  return ({ state, pos, explicit }) => {
    const before = state.sliceDoc(Math.max(0, pos - 100), pos);
    const typed = name.exec(before)?.[0] ?? "";
    const lead = before.slice(0, before.length - typed.length);
    const afterSigil = lead.endsWith(sigil) && (sigil === "" || !lead.endsWith(sigil + sigil));
    if (!explicit && (!afterSigil || typed === "")) return null;
    return {
      from: pos - typed.length - (afterSigil ? sigil.length : 0),
      options: completions(workspace(), sigil),
      validFor: (text) => text.length > sigil.length && name.exec(text.slice(sigil.length))?.index === 0,
    };
  };
}

/** Highlighting and completion for a dialect. */
export function languageSupport(dialect: string, sigil: string, workspace: () => Workspace): Extension {
  return [
    languageOf(dialect),
    highlighting,
    // With no sigil every word offers completions, and Enter must still start a new line.
    autocompletion({ override: [completeNames(sigil, workspace)], icons: false, selectOnOpen: sigil !== "" }),
  ];
}
