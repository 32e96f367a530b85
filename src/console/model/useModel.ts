import { createContext } from "preact";
import { useContext, useMemo } from "preact/hooks";
import { useQuery } from "../requests/useQuery.ts";
import { type GridHeadFragment, NetworkDocument, SensorsDocument } from "../generated/operations.ts";
import { Names } from "./Names.ts";
import { indexNetwork, type Network, type Sensor } from "./network.ts";

export interface Model {
  readonly network: Network;
  /** They are the larger part and the diagram can do without them, so they come a moment later. */
  readonly sensors: readonly Sensor[] | undefined;
  readonly names: Names;
}

export const ModelContext = createContext<Model | null>(null);

/** The model of the grid whose page this is. */
export function useModel(): Model {
  const model = useContext(ModelContext);
  if (!model) throw new Error("A grid's equipment is shown outside its page.");
  return model;
}

/** Reads a grid's model, and reads it again when it is revised or gains sensors. */
export function useLoadedModel({ id, sensorCount, revision }: GridHeadFragment): { model?: Model; error?: string } {
  const equipment = useQuery(NetworkDocument, { grid: id }, { constant: true, refresh: revision.number });
  const network = useMemo(() => equipment.data?.grid && indexNetwork(equipment.data.grid), [equipment.data]);
  const metering = useQuery(SensorsDocument, network ? { grid: id } : null, { constant: true, refresh: sensorCount });
  const sensors = metering.data?.grid?.sensors;
  const model = useMemo(
    () => (network ? { network, sensors, names: new Names(network, sensors) } : undefined),
    [network, sensors],
  );
  return { model, error: equipment.error ?? metering.error };
}
