import type { ComponentChildren, VNode } from "preact";
import { type Address, hrefOf, visit } from "../state/address.ts";

interface Props {
  readonly to: Address;
  readonly class?: string;
  readonly title?: string;
  readonly current?: boolean;
  readonly children: ComponentChildren;
}

/** A real link, which can be copied or opened in another tab, and which a plain click follows without a reload. */
export function Link({ to, current, ...rest }: Props): VNode {
  const follow = (event: MouseEvent): void => {
    if (event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    visit(to);
  };
  return <a href={hrefOf(to)} aria-current={current ? "true" : undefined} onClick={follow} {...rest} />;
}
