import type { VNode } from "preact";
import { request } from "../requests/request.ts";
import { useQuery } from "../requests/useQuery.ts";
import {
  RetirementsDocument,
  type SensorChangeInput,
  type SensorCondition,
  type SensorFaultFragment,
  UpdateSensorDocument,
} from "../generated/operations.ts";
import { PlaceLink } from "../model/PlaceLink.tsx";
import { Sentence } from "../model/Sentence.tsx";
import { useModel } from "../model/useModel.ts";
import { AdminButton } from "../ui/AdminButton.tsx";
import { Dialog } from "../ui/Dialog.tsx";
import { Fault } from "../ui/Fault.tsx";
import { Table } from "../ui/Table.tsx";
import { signedTime } from "../ui/time.ts";
import { PAGE_SIZE, usePages } from "../ui/usePages.tsx";
import { FaultPlot } from "./plots.tsx";

const CONDITION_NAMES: Readonly<Record<SensorCondition, string>> = {
  REVERSED: "Reversed",
  WRONG_RATIO: "Wrong ratio",
  OFFSET: "Offset",
  STUCK: "Stuck",
  NOISY: "Noisy",
  SILENT: "Silent",
};

const short = (value: number): string => String(Number(value.toPrecision(4))).replace("-", "−");

/** A fault's cure as a button's words, with what will then happen and what to mind. */
function cureOf({ sensor, cure }: SensorFaultFragment): { name: string; effect: string; change: SensorChangeInput } {
  const { id, unit } = sensor;
  if (cure.scale !== null) {
    const effect = `Its readings will be multiplied by ${short(cure.scale)}, and no longer by ${short(sensor.scale)}. If the meter is mended on site, set the scale back.`;
    return { name: `Set scale to ${short(cure.scale)}`, effect, change: { id, scale: cure.scale } };
  }
  if (cure.stdDev !== null) {
    const effect = `Its readings will count for less: their noise is taken as ${short(cure.stdDev)} ${unit}, not ${short(sensor.stdDev)} ${unit}.`;
    return { name: `Set noise to ${short(cure.stdDev)} ${unit}`, effect, change: { id, stdDev: cure.stdDev } };
  }
  return {
    name: "Take out of service",
    effect: "Its readings will be ignored until you put it back.",
    change: { id, inService: false },
  };
}

function ChangeButton({ gridId, name, effect, change }: ReturnType<typeof cureOf> & { gridId: string }): VNode {
  const { names } = useModel();
  const work = (): Promise<unknown> => request(UpdateSensorDocument, { grid: gridId, change });
  return (
    <AdminButton
      dialog={({ onClose }) => (
        <Dialog
          title={`Change ${names.phrase({ part: "sensor", id: change.id })}?`}
          action={{ name, work }}
          onClose={onClose}
        >
          <p>{effect}</p>
          <p class="muted">This holds for scans that arrive from now on. Stored ticks do not change.</p>
        </Dialog>
      )}
    >
      {name}…
    </AdminButton>
  );
}

export function SensorFaultCard({ gridId, fault }: { gridId: string; fault: SensorFaultFragment }): VNode {
  const { names } = useModel();
  const place = { part: "sensor", id: fault.sensor.id } as const;
  return (
    <article class="diagnosis" aria-label={names.label(place)}>
      <div>
        <h3 class="row">
          <PlaceLink {...place} /> <span class="badge warning">{CONDITION_NAMES[fault.condition]}</span>
        </h3>
        <p class="muted small">{names.describe(place)}</p>
        <p>
          <Sentence text={fault.message} />
        </p>
        <ChangeButton gridId={gridId} {...cureOf(fault)} />
      </div>
      <FaultPlot fault={fault} />
    </article>
  );
}

/** The sensors whose readings are ignored, each with the way back. */
export function OutOfService({ gridId }: { gridId: string }): VNode {
  const { sensors = [], names } = useModel();
  const { data, error } = useQuery(RetirementsDocument, { grid: gridId });
  const retired = sensors.flatMap(({ id }, at) => {
    const since = data?.grid?.sensors.at(at)?.retiredAt;
    return since ? { id, since } : [];
  });
  const { after = "0", pager } = usePages(gridId);
  const end = Number(after) + PAGE_SIZE;
  if (retired.length === 0) return <Fault message={error} />;
  return (
    <section class="card" aria-label="Out of service">
      <Table label="Out of service" columns={["Out of service", "Measures", "Since", ""]}>
        {retired.slice(Number(after), end).map(({ id, since }) => (
          <tr key={id}>
            <td>
              <PlaceLink part="sensor" id={id} />
            </td>
            <td>{names.describe({ part: "sensor", id })}</td>
            <td>
              <time>{signedTime(since)}</time>
            </td>
            <td class="figure">
              <ChangeButton
                gridId={gridId}
                name="Put back in service"
                effect="Its readings will count again."
                change={{ id, inService: true }}
              />
            </td>
          </tr>
        ))}
      </Table>
      {pager({ hasNextPage: end < retired.length, endCursor: String(end) })}
    </section>
  );
}
