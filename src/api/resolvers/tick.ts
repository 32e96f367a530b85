import type { Band } from "../../dynwatch/history.ts";
import { reportedOpen } from "../../grid/scan.ts";
import { scanWarnings } from "../../pipeline/ticks/scanTimes.ts";
import type { TickSummary } from "../../store/tick.ts";
import { positionsNamed } from "../arguments.ts";
import type { Evidence, PriorResolvers, ScanResolvers, TickResolvers } from "../generated/schemaTypes.ts";
import { bounded, orNull, scaledList } from "../answers/numbers.ts";
import { anomalyView, branchIds, placed } from "../answers/views.ts";
import { viewEstimate } from "./estimate.ts";

export function evidenceOf({ badData, topologyError, falseDataInjection }: TickSummary["evidence"]): Evidence {
  return {
    badData: bounded(badData),
    topologyError: bounded(topologyError),
    falseDataInjection: falseDataInjection === null ? null : bounded(falseDataInjection),
  };
}

export const Tick: TickResolvers = {
  estimate: (tick, { kind }, context) => viewEstimate(tick, kind, context),
  warnings: (tick) => scanWarnings(tick),
  evidence: ({ evidence }) => evidenceOf(evidence),
  settings: ({ grid, setup }) => ({ ...setup.settings, grid }),
  revision: ({ grid, setup }) => ({ ...grid.revisions.filter(({ id }) => id === setup.revisionId)[0], grid }),

  async prior(tick, _, { parts }) {
    const prior = await parts.prior(tick);
    return prior && { ...prior, grid: tick.grid };
  },

  anomalies: async (tick, _, { parts }) =>
    (await parts.anomalies(tick)).map((found) => anomalyView(tick.grid, found, tick)),

  unobservableBuses: async (tick, _, { parts }) => placed(tick.grid, (await parts.diagnostics(tick)).unobservableBuses),

  async observableIslands(tick, _, { parts }) {
    return (await parts.diagnostics(tick)).observableIslands.map((buses) => ({ buses: placed(tick.grid, buses) }));
  },

  async referenceBuses(tick, _, { parts }) {
    return (await parts.diagnostics(tick)).references.map(({ bus }) => ({ grid: tick.grid, position: bus }));
  },

  async fit(tick, _, { parts }) {
    const { fit } = await parts.diagnostics(tick);
    return (
      fit && { ...fit, chiSquare: bounded(fit.chiSquare), criticalSensors: placed(tick.grid, fit.criticalSensors) }
    );
  },

  async sensors(tick, { ids }, { parts }) {
    const { grid } = tick;
    const positions = positionsNamed(grid, "sensor", ids, tick.setup.sensorCount);
    const [{ values }, estimate, { fit }] = await Promise.all([
      parts.scan(tick),
      parts.estimate(tick, "SNAPSHOT"),
      parts.diagnostics(tick),
    ]);
    const critical = new Set(fit?.criticalSensors);
    // A sensor that was added later lies beyond the end of each array.
    return positions.map((position) => ({
      sensor: { grid, position },
      reading: orNull(values[position] * (tick.setup.sensors.at(position)?.scale ?? NaN)),
      estimate: orNull(estimate?.sensorValues[position]),
      normalisedResidual: orNull(fit?.normalisedResiduals[position]),
      critical: fit && critical.has(position),
    }));
  },

  scan: async (tick, _, { parts }) => ({ ...(await parts.scan(tick)), tick }),
};

export const Scan: ScanResolvers = {
  values: ({ values }) => scaledList(values),
  suspect: ({ tick, suspect = [] }) => suspect.map((sensor) => tick.grid.sensors[sensor].id),
  openBranches: ({ tick, openBranches }) => branchIds(tick.grid, openBranches),
  reportedOpenBranches: ({ tick: { grid, setup }, ...scan }) =>
    branchIds(grid, reportedOpen(setup.network, setup.sensors, scan)),
};

export const Prior: PriorResolvers = {
  medianReal: ({ real }) => scaledList(real.median),
  medianImaginary: ({ imaginary }) => scaledList(imaginary.median),
  spreadReal: ({ real }) => scaledList(real.spread),
  spreadImaginary: ({ imaginary }) => scaledList(imaginary.spread),
  injections({ injection, grid }) {
    if (!injection) return null;
    const lists = ({ median, spread }: Band): (number | null)[][] =>
      [median, spread].map((values) => scaledList(values, grid.network.baseMva));
    const [[medianMw, spreadMw], [medianMvar, spreadMvar]] = [lists(injection.active), lists(injection.reactive)];
    return { medianMw, spreadMw, medianMvar, spreadMvar };
  },
};
