import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import { Session } from "../session/session";
import { messageOf } from "../text";
import { decodeLink } from "../workspace/link";
import { Compact } from "./compact";
import { PlaygroundLink } from "./playground-link";

async function openLink(link: string): Promise<Session> {
  const snapshot = await decodeLink(link);
  const session = new Session(snapshot.workspace);
  session.activeName.value = snapshot.activeFile;
  session.stepping.restore(snapshot);
  return session;
}

/** The view for an iframe. It neither reads nor writes the visitor's saved work. */
export function Embed({ parameters }: { parameters: URLSearchParams }): VNode {
  const opened = useSignal<Session | string | undefined>(undefined);
  useEffect(() => {
    const opening = openLink(parameters.get("share") ?? "").catch(messageOf);
    void opening.then((outcome) => {
      opened.value = outcome;
    });
    return () => {
      opened.value = undefined;
      void opening.then((outcome) => outcome instanceof Session && outcome.dispose());
    };
  }, [parameters]);
  const session = opened.value;
  return (
    <main class="page embed">
      <h1 class="visually-hidden">macrolens</h1>
      {typeof session === "string" && (
        <p class="loading" role="alert">
          {session}
        </p>
      )}
      {session instanceof Session && (
        <Compact session={session} readOnly={parameters.has("readonly")} ownsKeyboard>
          <PlaygroundLink session={session} />
        </Compact>
      )}
    </main>
  );
}
