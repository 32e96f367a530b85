import type { ComponentChildren, VNode } from "preact";
import { address, type Address, type Place, selecting } from "../state/address.ts";
import { useStore } from "../state/Store.ts";
import { Link } from "../ui/Link.tsx";
import { useModel } from "./useModel.ts";

/** The address that shows a place on the diagram, at the time that is shown now. */
export function onDiagram(current: Address, place: Place): Address {
  const kept = current.view === undefined ? current : { grid: current.grid, time: current.time };
  return { ...kept, ...selecting(place) };
}

export function PlaceLink({ part, id, children }: Place & { children?: ComponentChildren }): VNode {
  const { names } = useModel();
  return (
    <Link to={onDiagram(useStore(address), { part, id })} title={names.describe({ part, id }) ?? undefined}>
      {children ?? names.label({ part, id })}
    </Link>
  );
}
