import type { VNode } from "preact";
import type { ViolationFragment } from "../generated/operations.ts";
import type { Network } from "../model/network.ts";
import { onDiagram } from "../model/PlaceLink.tsx";
import { useModel } from "../model/useModel.ts";
import { address, type Place } from "../state/address.ts";
import { useStore } from "../state/Store.ts";
import { capitalised, figure, percent } from "../ui/format.ts";
import { Link } from "../ui/Link.tsx";
import { Mark } from "../ui/Mark.tsx";

const MOST_OF_A_KIND = 3;

export function placeOfViolation({ bus, branch }: ViolationFragment): Place {
  return branch ? { part: "branch", id: branch.id } : { part: "bus", id: bus?.id ?? "" };
}

/** The worst few of each kind. All the nodes of one voltage level share a voltage, so one of them stands for the rest. */
function worstOf(violations: readonly ViolationFragment[], { buses, busAt }: Network): ViolationFragment[] {
  const levels = new Set<string>();
  const distinct = violations.filter(({ kind, bus }) => {
    const { substation = null, baseKv } = buses.at(busAt.get(bus?.id ?? "") ?? Infinity) ?? {};
    return substation === null || levels.size < levels.add([kind, substation, baseKv].join()).size;
  });
  return ["OVERLOAD", "UNDERVOLTAGE", "OVERVOLTAGE"].flatMap((kind) =>
    distinct.filter((one) => one.kind === kind).slice(0, MOST_OF_A_KIND),
  );
}

/** Each is a way to its place. */
export function ViolationList({ violations }: { violations: readonly ViolationFragment[] }): VNode {
  const current = useStore(address);
  const { names, network } = useModel();
  const listed = worstOf(violations, network);
  return (
    <ul class="digest">
      {listed.map((violation) => {
        const { kind, excessPercent } = violation;
        const place = placeOfViolation(violation);
        const quantity = kind === "OVERLOAD" ? "loading" : "v";
        return (
          <li key={`${kind} ${place.id}`} title={names.inText(violation.message)}>
            <Link to={{ ...onDiagram(current, place), quantity }} current={current[place.part] === place.id}>
              <Mark name={kind} />
              <span class="digest-name">{capitalised(names.phrase(place))}</span>
              <span class="muted digest-place">{names.locate(place)}</span>
              <strong class="figure">
                {kind === "OVERLOAD"
                  ? percent(100 + excessPercent)
                  : `${figure(excessPercent, 1)}% too ${kind === "OVERVOLTAGE" ? "high" : "low"}`}
              </strong>
            </Link>
          </li>
        );
      })}
      {violations.length > listed.length && (
        <li class="muted small more">and {figure(violations.length - listed.length, 0)} more</li>
      )}
    </ul>
  );
}
