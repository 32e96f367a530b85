import { useMemo } from "preact/hooks";
import { useQuery } from "../client/useQuery.ts";
import { type GridHeadFragment, NetworkDocument, SensorsDocument } from "../generated/operations.ts";
import { indexNetwork, type Network, type Sensor } from "./network.ts";

/** The sensors are the larger part and the diagram can do without them, so they are asked for afterwards. */
export function useNetwork({ id, sensorCount }: GridHeadFragment): {
  network?: Network;
  sensors?: readonly Sensor[];
  error?: string;
} {
  const model = useQuery(NetworkDocument, { grid: id }, { constant: true });
  const network = useMemo(() => (model.data?.grid ? indexNetwork(model.data.grid) : undefined), [model.data]);
  const metering = useQuery(SensorsDocument, network ? { grid: id } : null, { constant: true, refresh: sensorCount });
  return { network, sensors: metering.data?.grid?.sensors, error: model.error ?? metering.error };
}
