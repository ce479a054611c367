import type { VNode } from "preact";
import { supportFor } from "../dialect";
import { dialects } from "../engine/client";
import { ChoiceOptions, Options } from "../panes/options";
import { Button } from "../ui/button";
import { Icon } from "../ui/icon";
import { Popover } from "../ui/popover";
import type { Desk } from "../workspace/desk";
import { loadLessons } from "./lessons";
import { Share } from "./share";
import { WorkspaceMenu } from "./workspace-menu";

function DialectSelect({ desk }: { desk: Desk }): VNode {
  const current = desk.session.workspace.value.dialect;
  const names = new Set([...dialects.value.map(({ name }) => name), current]);
  return (
    <div class="inline-field" title={desk.session.dialect.value?.summary}>
      <label for="dialect">Dialect</label>
      <select
        id="dialect"
        value={current}
        onChange={(event) => desk.chooseDialect(event.currentTarget.value)}
      >
        {Array.from(names, (name) => (
          <option key={name} value={name}>
            {name}
          </option>
        ))}
      </select>
    </div>
  );
}

function ExampleSelect({ desk }: { desk: Desk }): VNode {
  const { dialect } = desk.session.workspace.value;
  const { examples } = supportFor(dialect);
  const open = (chosen: string): void => {
    const example = examples.find(({ title }) => title === chosen);
    if (example) desk.openExample(dialect, example);
  };
  return (
    <select
      class="examples"
      aria-label="Examples"
      value={desk.example.value?.title ?? ""}
      onChange={(event) => open(event.currentTarget.value)}
    >
      <option value="" disabled>
        Examples…
      </option>
      {examples.map(({ title }) => (
        <option key={title} value={title}>
          {title}
        </option>
      ))}
    </select>
  );
}

export function Toolbar({ desk, onPresent }: { desk: Desk; onPresent(): void }): VNode {
  const { session } = desk;
  const { defines, undefines, includeDirs, limits } = session.workspace.value;
  const isSet = defines.length + undefines.length + includeDirs.length + Object.keys(limits).length > 0;
  return (
    <>
      <div class="settings">
        <DialectSelect desk={desk} />
        <ExampleSelect desk={desk} />
        <ChoiceOptions session={session} />
        <Popover
          button={{ label: "Options", icon: "options", class: isSet ? "quiet has-dot" : "quiet" }}
          title="Options"
        >
          {() => <Options key={session.generation.value} session={session} />}
        </Popover>
      </div>
      <span class="spacer" />
      {loadLessons && (
        <a class="button quiet" href="#lesson=">
          <Icon name="book" />
          <span class="label">Lessons</span>
        </a>
      )}
      <Popover button={{ label: "Workspace", icon: "folder", class: "quiet" }} title="Workspace">
        {(close) => <WorkspaceMenu desk={desk} close={close} />}
      </Popover>
      <Button label="Present" icon="present" class="quiet" onClick={onPresent} />
      <Share session={session} />
    </>
  );
}
