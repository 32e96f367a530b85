import type { VNode } from "preact";
import { AcceptButton, AcknowledgeButton } from "../anomalies/Decisions.tsx";
import { attackReach } from "../anomalies/attackReach.ts";
import { placesOf, showing, whereIs } from "../anomalies/finding.ts";
import type { IncidentFragment, ShownTickFragment } from "../generated/operations.ts";
import { Sentence } from "../model/Sentence.tsx";
import { useModel } from "../model/useModel.ts";
import { address } from "../state/address.ts";
import { useStore } from "../state/Store.ts";
import { counted, KIND_NAMES, multiple } from "../ui/format.ts";
import { Icon } from "../ui/Icon.tsx";
import { Link } from "../ui/Link.tsx";
import { Mark } from "../ui/Mark.tsx";
import { signedTime } from "../ui/time.ts";
import { nextChecks } from "./nextChecks.ts";
import { ViolationList } from "./ViolationList.tsx";

export type ShownFinding = ShownTickFragment["anomalies"][number];

interface Props {
  readonly gridId: string;
  readonly tick: ShownTickFragment;
  readonly finding: ShownFinding;
  readonly incident: IncidentFragment | undefined;
  /** Whether it begins unfolded. */
  readonly open: boolean;
}

const MOST_LINKS = 8;

/** One anomaly: what was found, what it hides, what to check next, and the decisions that can be made on it. */
export function Finding({ gridId, tick, finding, incident, open }: Props): VNode {
  const current = useStore(address);
  const { names } = useModel();
  const isAttack = "affected" in finding;
  const places = isAttack && attackReach(finding) === "wide" ? [] : placesOf(finding).slice(0, MOST_LINKS);
  return (
    <article aria-label={KIND_NAMES[finding.kind]}>
      <details class="finding" open={open}>
        <summary class="row">
          <Mark name={finding.kind} />
          <strong>{KIND_NAMES[finding.kind]}</strong>
          <span class="muted digest-place">{whereIs(finding, names)}</span>
          {incident?.acknowledged && (
            <span class="muted row" role="img" aria-label="Acknowledged" title="Acknowledged">
              <Icon name="check" />
            </span>
          )}
          <span class="figure muted small" title="The evidence, as a multiple of its alarm threshold">
            {multiple(finding.score)}
          </span>
          <Icon name="next" />
        </summary>
        <div class="finding-body">
          <p>
            <Sentence text={finding.message} />
          </p>
          {places.length > 0 && (
            <p class="chips">
              {places.map((place) => (
                <Link
                  key={place.id}
                  to={{ ...current, ...showing(finding, place) }}
                  current={current[place.part] === place.id}
                >
                  {place.part === "sensor" ? names.label(place) : names.phrase(place)}
                </Link>
              ))}
            </p>
          )}
          {isAttack && <Stakes finding={finding} />}
          {incident?.acknowledged && (
            <p class="muted small">
              Acknowledged by {incident.acknowledged.by}, <time>{signedTime(incident.acknowledged.at)}</time>
              {incident.note && `: ${incident.note}`}
            </p>
          )}
          {isAttack && tick.accepted && (
            <p class="muted small">
              Accepted as real by {tick.accepted.by}, <time>{signedTime(tick.accepted.at)}</time>.
            </p>
          )}
          <div class="row wrap">
            {incident && !incident.acknowledged && (
              <AcknowledgeButton primary gridId={gridId} incidents={[{ id: incident.id, message: finding.message }]} />
            )}
            {isAttack && !tick.accepted && <AcceptButton gridId={gridId} time={tick.time} />}
            {"sensors" in finding && incident && incident.tickCount > 1 && (
              <Link to={{ grid: gridId, view: "upkeep" }}>
                Wrong in {counted(incident.tickCount, "tick")}: see Upkeep
              </Link>
            )}
          </div>
          <h4>What to check next</h4>
          <ol class="checks">
            {nextChecks(finding).map((check) => (
              <li key={check}>{check}</li>
            ))}
          </ol>
        </div>
      </details>
    </article>
  );
}

function Stakes({
  finding: { hiddenViolations, inventedViolations },
}: {
  finding: Extract<ShownFinding, { affected: unknown }>;
}): VNode {
  return (
    <>
      <h4>What it hides</h4>
      {hiddenViolations.length > 0 ? (
        <ViolationList violations={hiddenViolations} />
      ) : (
        <p class="muted">No overload and no voltage violation.</p>
      )}
      {inventedViolations.length > 0 && (
        <>
          <h4>What it invents</h4>
          <ViolationList violations={inventedViolations} />
        </>
      )}
    </>
  );
}
