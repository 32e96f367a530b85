import type { VNode } from "preact";
import { describeBranch, describeBus, type Network } from "../network/network.ts";
import { Mark } from "../ui/Mark.tsx";
import { SCALES } from "./colouring.ts";
import type { Point } from "./Projection.ts";
import { MARK_NAMES, marksAt, type Scene, type Spot } from "./scene.ts";

interface Props {
  readonly spot: Spot;
  readonly point: Point;
  readonly network: Network;
  readonly scene: Scene;
  readonly within: HTMLElement;
}

export function Tooltip({ spot, point: [x, y], network, scene, within }: Props): VNode {
  const [bus, branch] = [network.buses[spot.at], network.branches[spot.at]];
  const isBus = spot.part === "bus";
  // It opens towards the middle, where there is room.
  const side = (at: number, size: number): string => (at < size / 2 ? "0.9rem" : "calc(-100% - 0.9rem)");
  const translate = `${side(x, within.clientWidth)} ${side(y, within.clientHeight)}`;
  return (
    <div class="tooltip" role="tooltip" style={{ left: `${x}px`, top: `${y}px`, translate }}>
      <strong>{isBus ? `Bus ${bus.id}` : `Branch ${branch.id}`}</strong>
      <p class="muted">{isBus ? describeBus(bus) : describeBranch(network, branch)}</p>
      {isBus && !Number.isNaN(scene.values[spot.at]) && (
        <p>{SCALES[scene.colouring].describe(scene.values[spot.at])}</p>
      )}
      {marksAt(scene, spot).map((name) => (
        <p key={name} class="row">
          <Mark name={name} /> {MARK_NAMES[name]}
        </p>
      ))}
    </div>
  );
}
