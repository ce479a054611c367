import type { VNode } from "preact";
import type { ReportEntry } from "../engine/api";
import type { Session } from "../session/session";
import { formatNumber } from "../text";
import { LongList } from "../ui/long-list";
import { Prose } from "../ui/prose";
import { LocationLink } from "./links";

const OPEN_UP_TO = 12;

function Group({
  session,
  title,
  entries,
}: {
  session: Session;
  title: string;
  entries: ReportEntry[];
}): VNode {
  return (
    <details open={entries.length <= OPEN_UP_TO}>
      <summary>
        {title} <span class="count">{formatNumber(entries.length)}</span>
      </summary>
      <LongList class="plain" items={entries}>
        {({ name, detail, location }, index) => (
          <li key={index}>
            <code class="token-macro">{name}</code> <Prose text={detail} />{" "}
            {location && <LocationLink session={session} location={location} />}
          </li>
        )}
      </LongList>
    </details>
  );
}

/** What the dialect has to say about a run, such as the macros that it removed and kept. */
export function Report({ session }: { session: Session }): VNode | null {
  const report = session.expansion.value?.report ?? [];
  if (report.length === 0) return null;
  const titles = [...new Set(report.map((entry) => entry.group))];
  return (
    <section class="report" aria-label="Report">
      {titles.map((title) => (
        <Group
          key={title}
          session={session}
          title={title}
          entries={report.filter(({ group }) => group === title)}
        />
      ))}
    </section>
  );
}
