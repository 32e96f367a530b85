import "./condition.css";
import type { ComponentChildren, VNode } from "preact";
import type { GridHeadFragment, ShownTickFragment } from "../generated/operations.ts";
import { labelOf } from "../model/Names.ts";
import type { Network } from "../model/network.ts";
import { useModel } from "../model/useModel.ts";
import { address } from "../state/address.ts";
import { useStore } from "../state/Store.ts";
import { counted, figure, percent, round } from "../ui/format.ts";
import { Link } from "../ui/Link.tsx";
import { outdated, type Verdict, verdictOnData, verdictOnGrid } from "./verdicts.ts";

type Estimate = NonNullable<ShownTickFragment["estimate"]>;

interface Props {
  readonly grid: GridHeadFragment;
  readonly tick: ShownTickFragment | undefined;
  /** The tick stands for the present, and is too old for that. */
  readonly isOutdated: boolean;
}

/** How the grid is and, apart from that, how its data is. The incidents are today's, whichever tick is shown. */
export function ConditionBar({ grid, tick, isOutdated }: Props): VNode {
  const { network } = useModel();
  const { time } = useStore(address);
  const dimmed = (verdict: Verdict): Verdict => (isOutdated ? outdated(verdict) : verdict);
  const { estimate } = tick ?? {};
  const hasRatings = network.branches.some(({ rating }) => rating);
  const [open, unacknowledged] = [grid.openIncidents.totalCount, grid.unacknowledged.totalCount];
  const totals = estimate?.totals;
  const caveat = estimate?.reconstructed ? "reconstructed" : totals?.undeterminedBusCount ? "of what is seen" : null;
  const total = (name: string, value: number | undefined, note = caveat): VNode => (
    <Tile name={name} value={value === undefined ? "–" : `${round(value)} MW`}>
      {note}
    </Tile>
  );
  const lossShare = totals?.generationMw
    ? `${figure((100 * totals.lossesMw) / totals.generationMw, 1)}% of generation`
    : null;
  return (
    <section class="condition" aria-label="Condition">
      <VerdictTile name="Grid" verdict={tick && dimmed(verdictOnGrid(tick, hasRatings))}>
        {estimate && (
          <Link to={{ grid: grid.id, time, view: "tables", table: "branches" }}>
            {heaviestLoading(network, estimate)}
          </Link>
        )}
      </VerdictTile>
      <VerdictTile name="Data" verdict={tick && dimmed(verdictOnData(tick))}>
        {tick && basisOf(tick)}
      </VerdictTile>
      {total("Load", totals?.loadMw)}
      {total("Generation", totals?.generationMw)}
      {total("Losses", totals?.lossesMw, caveat ?? lossShare)}
      <Tile
        name="Incidents now"
        value={<Link to={{ grid: grid.id, view: "anomalies", state: "open" }}>{figure(open, 0)} open</Link>}
      >
        <Link to={{ grid: grid.id, view: "anomalies", state: "unacknowledged" }}>
          {figure(unacknowledged, 0)} unacknowledged
        </Link>
      </Tile>
    </section>
  );
}

function heaviestLoading({ branches }: Network, { loadingsPercent }: Estimate): string {
  const heaviest = loadingsPercent.reduce<number>(
    (best, one, at) => ((one ?? -1) > (loadingsPercent[best] ?? -1) ? at : best),
    0,
  );
  const [loading, branch] = [loadingsPercent.at(heaviest), branches.at(heaviest)];
  if (loading != null && branch) return `Highest loading ${percent(loading)}, branch ${labelOf(branch)}`;
  return branches.some(({ rating }) => rating) ? "No loading is known" : "The model has no ratings";
}

function basisOf({ estimate, anomalies, unobservableBuses }: ShownTickFragment): string {
  if (!estimate) return "The scan is stored";
  if (estimate.reconstructed) return "What you see is reconstructed";
  if (unobservableBuses.length > 0) return `${counted(unobservableBuses.length, "bus", "buses")} unobservable`;
  return anomalies.length > 0 ? "The estimate allows for what was found" : "The readings agree";
}

interface TileProps {
  readonly name: string;
  readonly value: ComponentChildren;
  readonly tone?: Verdict["tone"];
  readonly children: ComponentChildren;
}

function Tile({ name, value, tone, children }: TileProps): VNode {
  return (
    <div class={tone ? `tile verdict ${tone}` : "tile"} role="group" aria-label={name}>
      <h3>{name}</h3>
      <strong>{value}</strong>
      <p>{children}</p>
    </div>
  );
}

function VerdictTile({ verdict, ...rest }: Omit<TileProps, "value"> & { verdict: Verdict | undefined }): VNode {
  return <Tile value={verdict?.words ?? "–"} tone={verdict?.tone ?? "plain"} {...rest} />;
}
