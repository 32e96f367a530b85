import type { VNode } from "preact";
import { DecisionButton } from "../anomalies/Decisions.tsx";
import { placesOf, showing } from "../anomalies/finding.ts";
import type { FindingFragment, ShownTickFragment } from "../generated/operations.ts";
import { address } from "../state/address.ts";
import { useStore } from "../state/Store.ts";
import { counted, figure, KIND_NAMES, multiple } from "../ui/format.ts";
import { Link, PlaceLink } from "../ui/Link.tsx";
import { Mark } from "../ui/Mark.tsx";
import { clockTime, offsetAt, signedTime, zoned } from "../ui/time.ts";
import { Verdict } from "../ui/Verdict.tsx";

const MOST_LINKS = 8;

export function TickPanel({ tick }: { tick: ShownTickFragment }): VNode {
  const { time, statusReason, anomalies, flagged, accepted, estimate, fit, unobservableBuses } = tick;
  const attack = anomalies.filter(({ kind }) => kind === "FALSE_DATA_INJECTION");
  const others = anomalies.filter(({ kind }) => kind !== "FALSE_DATA_INJECTION");
  const unobservable = unobservableBuses.map(({ id }) => id);
  return (
    <section aria-label="Tick">
      <header class="tick-head">
        <h2>
          <time dateTime={time}>{clockTime(time)}</time>
        </h2>
        <span class="muted">
          {zoned(time).toFormat("ccc d LLL yyyy")}, {offsetAt(time)}
        </span>
        <span class="push">
          <Verdict tick={tick} />
        </span>
      </header>
      {statusReason && <p class="reservation">{statusReason}</p>}
      {attack.map((finding) => (
        <Finding key="attack" finding={finding} />
      ))}
      {flagged && !accepted && (
        <div class="indented">
          <DecisionButton tick={time} />
        </div>
      )}
      {accepted && (
        <p class="indented muted">
          Accepted as real by {accepted.by}, <time>{signedTime(accepted.at)}</time>.
        </p>
      )}
      {others.map((finding, index) => (
        <Finding key={index} finding={finding} />
      ))}
      {anomalies.length === 0 && estimate && <p>No anomaly was found in this scan.</p>}
      <LinkList label="Unobservable" part="bus" ids={unobservable} />
      <LinkList label="Open branches" part="branch" ids={estimate?.openBranches ?? []} />
      {estimate && (
        <p class="muted small">
          {estimate.kind === "AUGMENTED" ? "Estimated from the scan and the prior." : "Estimated from this scan alone."}
          {estimate.filledBuses.length > 0 &&
            ` ${counted(estimate.filledBuses.length, "bus", "buses")} filled in from the prior.`}
          {fit && ` χ² is ${figure(fit.chiSquare, 0)} on ${counted(fit.degreesOfFreedom, "degree")} of freedom.`}
          {tick.evidence.falseDataInjection === null && " History is still too short to test for false data."}
        </p>
      )}
    </section>
  );
}

function Finding({ finding }: { finding: FindingFragment }): VNode {
  const current = useStore(address);
  return (
    <article class="finding" aria-label={KIND_NAMES[finding.kind]}>
      <h3 class="row">
        <Mark name={finding.kind} /> {KIND_NAMES[finding.kind]}
        <span class="figure push muted small">{multiple(finding.score)} its threshold</span>
      </h3>
      <p class="indented">{finding.message}</p>
      <p class="indented chips">
        {placesOf(finding)
          .slice(0, MOST_LINKS)
          .map((place) => (
            <Link
              key={place.id}
              to={{ ...current, ...showing(finding, place) }}
              current={current[place.part] === place.id}
            >
              {place.part === "sensor" ? place.id : `${place.part} ${place.id}`}
            </Link>
          ))}
      </p>
    </article>
  );
}

function LinkList({
  label,
  part,
  ids,
}: {
  label: string;
  part: "bus" | "branch";
  ids: readonly string[];
}): VNode | null {
  return ids.length === 0 ? null : (
    <p class="chips">
      <span class="muted">{label}</span>
      {ids.slice(0, MOST_LINKS).map((id) => (
        <PlaceLink key={id} part={part} id={id} />
      ))}
      {ids.length > MOST_LINKS && <span class="muted">and {figure(ids.length - MOST_LINKS, 0)} more</span>}
    </p>
  );
}
