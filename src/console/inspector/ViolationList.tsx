import type { VNode } from "preact";
import type { ViolationFragment } from "../generated/operations.ts";
import { onDiagram } from "../model/PlaceLink.tsx";
import { useModel } from "../model/useModel.ts";
import { address, type Place } from "../state/address.ts";
import { useStore } from "../state/Store.ts";
import { capitalised, figure, percent } from "../ui/format.ts";
import { Link } from "../ui/Link.tsx";
import { Mark } from "../ui/Mark.tsx";

const MOST_LISTED = 6;

export function placeOfViolation({ bus, branch }: ViolationFragment): Place {
  return branch ? { part: "branch", id: branch.id } : { part: "bus", id: bus?.id ?? "" };
}

/** The worst few, each a way to its place. */
export function ViolationList({ violations }: { violations: readonly ViolationFragment[] }): VNode {
  const current = useStore(address);
  const { names } = useModel();
  return (
    <ul class="digest">
      {violations.slice(0, MOST_LISTED).map((violation) => {
        const { kind, excessPercent } = violation;
        const place = placeOfViolation(violation);
        const quantity = kind === "OVERLOAD" ? "loading" : "v";
        return (
          <li key={`${kind} ${place.id}`} title={names.inText(violation.message)}>
            <Link to={{ ...onDiagram(current, place), quantity }} current={current[place.part] === place.id}>
              <Mark name={kind} />
              <span class="digest-name">{capitalised(names.phrase(place))}</span>
              <span class="muted digest-place">{names.describe(place)}</span>
              <strong class="figure">
                {kind === "OVERLOAD"
                  ? percent(100 + excessPercent)
                  : `${figure(excessPercent, 1)}% too ${kind === "OVERVOLTAGE" ? "high" : "low"}`}
              </strong>
            </Link>
          </li>
        );
      })}
      {violations.length > MOST_LISTED && (
        <li class="muted small more">and {figure(violations.length - MOST_LISTED, 0)} more</li>
      )}
    </ul>
  );
}
