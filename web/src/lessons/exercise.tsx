import { effect, untracked, useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { Session } from "../session/session";
import { messageOf, plural } from "../text";
import { Button } from "../ui/button";
import type { SourceFile, Workspace } from "../workspace/workspace";
import { check, type Result } from "./check";
import type { Exercise } from "./lesson";
import { changedFiles, Live, useSession } from "./live";
import { Markdown } from "./markdown";
import { progressOf, saveProgress } from "./progress";
import { Results } from "./results";

interface Checked {
  work: Workspace;
  results?: Result[];
  /** Why the engine could not answer. */
  failure?: string;
}

function withDraft(start: Workspace, draft: SourceFile[]): Workspace {
  return { ...start, files: start.files.map((file) => draft.find(({ name }) => name === file.name) ?? file) };
}

/** Saves each edit, and takes up those made in another tab, so that neither writes over the other. */
function keepSaved(session: Session, start: Workspace, lesson: string): () => void {
  const saved = (): Workspace => withDraft(start, progressOf(lesson).files);
  const differ = (one: Workspace, other: Workspace): boolean => changedFiles(one, other).length > 0;
  const stopSaving = effect(() => {
    const work = session.workspace.value;
    untracked(() => differ(work, saved()) && saveProgress(lesson, { files: changedFiles(work, start) }));
  });
  const stopFollowing = effect(() => {
    const work = saved();
    if (differ(work, session.workspace.peek())) session.update({ files: work.files });
  });
  return () => {
    stopSaving();
    stopFollowing();
  };
}

function verdict({ work, results, failure }: Checked, now: Workspace): string {
  if (!results) return failure ?? "Checking…";
  if (work !== now) return "Your text has changed since the last check.";
  const passed = results.filter((result) => result.passed).length;
  const tests = plural(results.length, "test");
  return passed === results.length
    ? `Solved: ${passed} of ${tests} passed.`
    : `Not yet: ${passed} of ${tests} passed.`;
}

/** Hints one at a time, and then the solution. */
function Help({ exercise: { hints, solution } }: { exercise: Exercise }): VNode | null {
  const shown = useSignal(0);
  const total = hints.length + Math.min(1, solution.length);
  const next = shown.value === 0 ? "Show a hint" : "Show another hint";
  const isLast = shown.value >= hints.length && solution.length > 0;
  if (total === 0) return null;
  return (
    <div class="help">
      <div aria-live="polite">
        {hints.slice(0, shown.value).map((tokens, index) => (
          <div key={index} class="aside lesson-text">
            <strong>Hint</strong>
            <Markdown tokens={tokens} />
          </div>
        ))}
        {shown.value > hints.length && (
          <div class="aside lesson-text solution">
            <strong>One solution</strong>
            {solution.map(({ name, text }) => (
              <div key={name}>
                {solution.length > 1 && <code>{name}</code>}
                <pre data-file={name}>{text}</pre>
              </div>
            ))}
          </div>
        )}
      </div>
      <Button
        label={isLast ? "Show a solution" : next}
        unavailable={shown.value === total}
        onClick={() => shown.value++}
      />
    </div>
  );
}

export function ExerciseBox({ lesson, exercise }: { lesson: string; exercise: Exercise }): VNode {
  const { start, tests } = exercise;
  const session = useSession(() => withDraft(start, progressOf(lesson).files));
  const checked = useSignal<Checked | undefined>(undefined);
  const running = useRef<AbortController | undefined>(undefined);
  useEffect(() => keepSaved(session, start, lesson), []);
  useEffect(() => () => running.current?.abort(), []);
  const runTests = async (): Promise<void> => {
    running.current?.abort();
    running.current = new AbortController();
    const { signal } = running.current;
    const work = session.workspace.peek();
    checked.value = { work };
    const outcome: Checked = await check(exercise, work, signal).then(
      (results) => ({ work, results }),
      (error) => ({ work, failure: messageOf(error) }),
    );
    if (signal.aborted) return;
    checked.value = outcome;
    if (outcome.results?.every(({ passed }) => passed)) saveProgress(lesson, { solved: true });
  };
  const message = checked.value && verdict(checked.value, session.workspace.value);
  return (
    <div class="exercise">
      <Live session={session} start={start} name="Exercise" />
      <div class="check-bar">
        <Button label="Check my answer" class="primary" onClick={runTests} />
        <p class={message?.startsWith("Solved") ? "verdict is-solved" : "verdict"} role="status">
          {message ?? (progressOf(lesson).solved && "You have solved this before.")}
        </p>
      </div>
      <Results tests={tests} results={checked.value?.results} />
      <Help exercise={exercise} />
    </div>
  );
}
