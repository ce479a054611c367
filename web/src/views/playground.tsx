import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { InputPane } from "../panes/input-pane";
import { OutputPane } from "../panes/output-pane";
import { Problems } from "../panes/problems";
import { Report, ReportTotals } from "../panes/report";
import { Stepper } from "../stepper/stepper";
import { Split } from "../ui/split";
import { Desk } from "../workspace/desk";
import { chooseFromDisk } from "../workspace/transfer";
import { DropZone } from "./drop-zone";
import { Header } from "./header";
import { Present } from "./present";
import { Toolbar } from "./toolbar";

/** Made on the first visit, and kept while other views are on show. */
let theDesk: Desk | undefined;

function Panes({ desk }: { desk: Desk }): VNode {
  const { session } = desk;
  return (
    <Split
      label="Height of the editors"
      direction="column"
      initial={46}
      collapsed={!session.stepping.active.value}
    >
      <Split label="Width of the editor" direction="row" initial={50}>
        <InputPane session={session} onOpen={() => chooseFromDisk(desk, "files")} />
        <Split label="Height of the result" direction="column" initial={64}>
          <OutputPane session={session} />
          <div class="pane problems-pane">
            <div class="pane-head">
              <h2>Problems</h2>
              <ReportTotals session={session} />
            </div>
            <div class="pane-body">
              <Problems session={session} />
              <Report session={session} />
            </div>
          </div>
        </Split>
      </Split>
      <Stepper session={session} full ownsKeyboard />
    </Split>
  );
}

export function Playground({ parameters }: { parameters: URLSearchParams }): VNode | null {
  theDesk ??= new Desk();
  const desk = theDesk;
  const ready = useSignal(false);
  const presenting = useSignal(false);
  const present = (on: boolean): void => {
    presenting.value = on;
  };
  useLayoutEffect(() => {
    void desk.visit(parameters).then(() => {
      present(parameters.get("view") === "present");
      ready.value = true;
    });
  }, [parameters]);
  if (!ready.value) return null;
  if (presenting.value) return <Present session={desk.session} onLeave={() => present(false)} />;
  return (
    <div class="page">
      <Header>
        <Toolbar desk={desk} onPresent={() => present(true)} />
      </Header>
      <main class="playground">
        <Panes desk={desk} />
        <DropZone desk={desk} />
      </main>
    </div>
  );
}
