import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { formatNumber } from "../text";
import { Button } from "./button";

const PAGE = 100;

interface LongListProps<T> {
  class: string;
  items: T[];
  /** Draws one `li`. */
  children(item: T, index: number): VNode;
}

/** A list that draws a hundred items at a time, so that a huge one cannot hold up typing. */
export function LongList<T>({ items, children, ...props }: LongListProps<T>): VNode {
  const shown = useSignal(PAGE);
  const showMore = (): void => {
    shown.value += PAGE;
  };
  return (
    <ul class={props.class}>
      {items.slice(0, shown.value).map(children)}
      {items.length > shown.value && (
        <li>
          <Button
            class="link"
            label={`Show more (${formatNumber(items.length - shown.value)} left)`}
            onClick={showMore}
          />
        </li>
      )}
    </ul>
  );
}
