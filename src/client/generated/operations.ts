import type * as Schema from "./schema.ts";
import type { DocumentTypeDecoration } from '@graphql-typed-document-node/core';
export type TickSummaryFragment = { readonly time: string, readonly status: Schema.TickStatus, readonly statusReason: string | null, readonly flagged: boolean, readonly anomalies: ReadonlyArray<
    | { readonly kind: Schema.AnomalyKind, readonly score: number, readonly message: string, readonly incidentId: string | null }
    | { readonly kind: Schema.AnomalyKind, readonly score: number, readonly message: string, readonly incidentId: string | null }
    | { readonly kind: Schema.AnomalyKind, readonly score: number, readonly message: string, readonly incidentId: string | null }
  > };

export type TickResultFragment = { readonly time: string, readonly status: Schema.TickStatus, readonly statusReason: string | null, readonly flagged: boolean, readonly estimate: { readonly voltageMagnitudes: ReadonlyArray<number | null>, readonly voltageAngles: ReadonlyArray<number | null>, readonly injectionsMw: ReadonlyArray<number | null>, readonly injectionsMvar: ReadonlyArray<number | null>, readonly openBranches: ReadonlyArray<string> } | null, readonly anomalies: ReadonlyArray<
    | { readonly kind: Schema.AnomalyKind, readonly score: number, readonly message: string, readonly incidentId: string | null }
    | { readonly kind: Schema.AnomalyKind, readonly score: number, readonly message: string, readonly incidentId: string | null }
    | { readonly kind: Schema.AnomalyKind, readonly score: number, readonly message: string, readonly incidentId: string | null }
  > };

export type GridLayoutFragment = { readonly id: string, readonly baseMva: number, readonly warnings: ReadonlyArray<string>, readonly buses: ReadonlyArray<{ readonly id: string, readonly name: string | null, readonly baseKv: number | null }>, readonly sensors: ReadonlyArray<{ readonly id: string, readonly kind: Schema.SensorKind, readonly unit: string }> };

export type GridQueryVariables = Schema.Exact<{
  id: Schema.Scalars['ID']['input'];
}>;


export type GridQuery = { readonly grid: { readonly id: string, readonly baseMva: number, readonly warnings: ReadonlyArray<string>, readonly buses: ReadonlyArray<{ readonly id: string, readonly name: string | null, readonly baseKv: number | null }>, readonly sensors: ReadonlyArray<{ readonly id: string, readonly kind: Schema.SensorKind, readonly unit: string }> } | null };

export type TicksQueryVariables = Schema.Exact<{
  gridId: Schema.Scalars['ID']['input'];
  from?: Schema.InputMaybe<Schema.Scalars['DateTime']['input']>;
  to?: Schema.InputMaybe<Schema.Scalars['DateTime']['input']>;
  first: Schema.Scalars['Int']['input'];
  after?: Schema.InputMaybe<Schema.Scalars['String']['input']>;
}>;


export type TicksQuery = { readonly grid: { readonly ticks: { readonly nodes: ReadonlyArray<{ readonly time: string, readonly status: Schema.TickStatus, readonly statusReason: string | null, readonly flagged: boolean, readonly estimate: { readonly voltageMagnitudes: ReadonlyArray<number | null>, readonly voltageAngles: ReadonlyArray<number | null>, readonly injectionsMw: ReadonlyArray<number | null>, readonly injectionsMvar: ReadonlyArray<number | null>, readonly openBranches: ReadonlyArray<string> } | null, readonly anomalies: ReadonlyArray<
          | { readonly kind: Schema.AnomalyKind, readonly score: number, readonly message: string, readonly incidentId: string | null }
          | { readonly kind: Schema.AnomalyKind, readonly score: number, readonly message: string, readonly incidentId: string | null }
          | { readonly kind: Schema.AnomalyKind, readonly score: number, readonly message: string, readonly incidentId: string | null }
        > }>, readonly pageInfo: { readonly hasNextPage: boolean, readonly endCursor: string | null } } } | null };

export type CreateGridMutationVariables = Schema.Exact<{
  id: Schema.Scalars['ID']['input'];
  model: Schema.Scalars['String']['input'];
  settings?: Schema.InputMaybe<Schema.SettingsInput>;
}>;


export type CreateGridMutation = { readonly createGrid: { readonly id: string, readonly baseMva: number, readonly warnings: ReadonlyArray<string>, readonly buses: ReadonlyArray<{ readonly id: string, readonly name: string | null, readonly baseKv: number | null }>, readonly sensors: ReadonlyArray<{ readonly id: string, readonly kind: Schema.SensorKind, readonly unit: string }> } };

export type AddSensorsMutationVariables = Schema.Exact<{
  gridId: Schema.Scalars['ID']['input'];
  sensors: ReadonlyArray<Schema.SensorInput> | Schema.SensorInput;
}>;


export type AddSensorsMutation = { readonly addSensors: { readonly id: string, readonly baseMva: number, readonly warnings: ReadonlyArray<string>, readonly buses: ReadonlyArray<{ readonly id: string, readonly name: string | null, readonly baseKv: number | null }>, readonly sensors: ReadonlyArray<{ readonly id: string, readonly kind: Schema.SensorKind, readonly unit: string }> } };

export type IngestSnapshotsMutationVariables = Schema.Exact<{
  gridId: Schema.Scalars['ID']['input'];
  snapshots: ReadonlyArray<Schema.SnapshotInput> | Schema.SnapshotInput;
}>;


export type IngestSnapshotsMutation = { readonly ingestSnapshots: ReadonlyArray<{ readonly time: string, readonly status: Schema.TickStatus, readonly statusReason: string | null, readonly flagged: boolean, readonly anomalies: ReadonlyArray<
      | { readonly kind: Schema.AnomalyKind, readonly score: number, readonly message: string, readonly incidentId: string | null }
      | { readonly kind: Schema.AnomalyKind, readonly score: number, readonly message: string, readonly incidentId: string | null }
      | { readonly kind: Schema.AnomalyKind, readonly score: number, readonly message: string, readonly incidentId: string | null }
    > }> };

export type TickEstimatedSubscriptionVariables = Schema.Exact<{
  gridId: Schema.Scalars['ID']['input'];
}>;


export type TickEstimatedSubscription = { readonly tickEstimated: { readonly time: string, readonly status: Schema.TickStatus, readonly statusReason: string | null, readonly flagged: boolean, readonly anomalies: ReadonlyArray<
      | { readonly kind: Schema.AnomalyKind, readonly score: number, readonly message: string, readonly incidentId: string | null }
      | { readonly kind: Schema.AnomalyKind, readonly score: number, readonly message: string, readonly incidentId: string | null }
      | { readonly kind: Schema.AnomalyKind, readonly score: number, readonly message: string, readonly incidentId: string | null }
    > } };

export type ReportReadingsMutationVariables = Schema.Exact<{
  gridId: Schema.Scalars['ID']['input'];
  readings: ReadonlyArray<Schema.ReportInput> | Schema.ReportInput;
}>;


export type ReportReadingsMutation = { readonly reportReadings: number };

export type CloseScanMutationVariables = Schema.Exact<{
  gridId: Schema.Scalars['ID']['input'];
  time: Schema.Scalars['DateTime']['input'];
}>;


export type CloseScanMutation = { readonly closeScan: { readonly time: string, readonly status: Schema.TickStatus, readonly statusReason: string | null, readonly flagged: boolean, readonly anomalies: ReadonlyArray<
      | { readonly kind: Schema.AnomalyKind, readonly score: number, readonly message: string, readonly incidentId: string | null }
      | { readonly kind: Schema.AnomalyKind, readonly score: number, readonly message: string, readonly incidentId: string | null }
      | { readonly kind: Schema.AnomalyKind, readonly score: number, readonly message: string, readonly incidentId: string | null }
    > } };

export class TypedDocumentString<TResult, TVariables>
  extends String
  implements DocumentTypeDecoration<TResult, TVariables>
{
  __apiType?: NonNullable<DocumentTypeDecoration<TResult, TVariables>['__apiType']>;
  private value: string;
  public __meta__?: Record<string, any> | undefined;

  constructor(value: string, __meta__?: Record<string, any> | undefined) {
    super(value);
    this.value = value;
    this.__meta__ = __meta__;
  }

  override toString(): string & DocumentTypeDecoration<TResult, TVariables> {
    return this.value;
  }
}
export const TickSummaryFragmentDoc = new TypedDocumentString(`
    fragment TickSummary on Tick {
  time
  status
  statusReason
  flagged
  anomalies {
    kind
    score
    message
    incidentId
  }
}
    `, {"fragmentName":"TickSummary"}) as unknown as TypedDocumentString<TickSummaryFragment, unknown>;
export const TickResultFragmentDoc = new TypedDocumentString(`
    fragment TickResult on Tick {
  ...TickSummary
  estimate {
    voltageMagnitudes
    voltageAngles
    injectionsMw
    injectionsMvar
    openBranches
  }
}
    fragment TickSummary on Tick {
  time
  status
  statusReason
  flagged
  anomalies {
    kind
    score
    message
    incidentId
  }
}`, {"fragmentName":"TickResult"}) as unknown as TypedDocumentString<TickResultFragment, unknown>;
export const GridLayoutFragmentDoc = new TypedDocumentString(`
    fragment GridLayout on Grid {
  id
  baseMva
  warnings
  buses {
    id
    name
    baseKv
  }
  sensors {
    id
    kind
    unit
  }
}
    `, {"fragmentName":"GridLayout"}) as unknown as TypedDocumentString<GridLayoutFragment, unknown>;
export const GridDocument = new TypedDocumentString(`
    query Grid($id: ID!) {
  grid(id: $id) {
    ...GridLayout
  }
}
    fragment GridLayout on Grid {
  id
  baseMva
  warnings
  buses {
    id
    name
    baseKv
  }
  sensors {
    id
    kind
    unit
  }
}`) as unknown as TypedDocumentString<GridQuery, GridQueryVariables>;
export const TicksDocument = new TypedDocumentString(`
    query Ticks($gridId: ID!, $from: DateTime, $to: DateTime, $first: Int!, $after: String) {
  grid(id: $gridId) {
    ticks(from: $from, to: $to, first: $first, after: $after) {
      nodes {
        ...TickResult
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
}
    fragment TickSummary on Tick {
  time
  status
  statusReason
  flagged
  anomalies {
    kind
    score
    message
    incidentId
  }
}
fragment TickResult on Tick {
  ...TickSummary
  estimate {
    voltageMagnitudes
    voltageAngles
    injectionsMw
    injectionsMvar
    openBranches
  }
}`) as unknown as TypedDocumentString<TicksQuery, TicksQueryVariables>;
export const CreateGridDocument = new TypedDocumentString(`
    mutation CreateGrid($id: ID!, $model: String!, $settings: SettingsInput) {
  createGrid(id: $id, model: $model, settings: $settings) {
    ...GridLayout
  }
}
    fragment GridLayout on Grid {
  id
  baseMva
  warnings
  buses {
    id
    name
    baseKv
  }
  sensors {
    id
    kind
    unit
  }
}`) as unknown as TypedDocumentString<CreateGridMutation, CreateGridMutationVariables>;
export const AddSensorsDocument = new TypedDocumentString(`
    mutation AddSensors($gridId: ID!, $sensors: [SensorInput!]!) {
  addSensors(gridId: $gridId, sensors: $sensors) {
    ...GridLayout
  }
}
    fragment GridLayout on Grid {
  id
  baseMva
  warnings
  buses {
    id
    name
    baseKv
  }
  sensors {
    id
    kind
    unit
  }
}`) as unknown as TypedDocumentString<AddSensorsMutation, AddSensorsMutationVariables>;
export const IngestSnapshotsDocument = new TypedDocumentString(`
    mutation IngestSnapshots($gridId: ID!, $snapshots: [SnapshotInput!]!) {
  ingestSnapshots(gridId: $gridId, snapshots: $snapshots) {
    ...TickSummary
  }
}
    fragment TickSummary on Tick {
  time
  status
  statusReason
  flagged
  anomalies {
    kind
    score
    message
    incidentId
  }
}`) as unknown as TypedDocumentString<IngestSnapshotsMutation, IngestSnapshotsMutationVariables>;
export const TickEstimatedDocument = new TypedDocumentString(`
    subscription TickEstimated($gridId: ID!) {
  tickEstimated(gridId: $gridId) {
    ...TickSummary
  }
}
    fragment TickSummary on Tick {
  time
  status
  statusReason
  flagged
  anomalies {
    kind
    score
    message
    incidentId
  }
}`) as unknown as TypedDocumentString<TickEstimatedSubscription, TickEstimatedSubscriptionVariables>;
export const ReportReadingsDocument = new TypedDocumentString(`
    mutation ReportReadings($gridId: ID!, $readings: [ReportInput!]!) {
  reportReadings(gridId: $gridId, readings: $readings)
}
    `) as unknown as TypedDocumentString<ReportReadingsMutation, ReportReadingsMutationVariables>;
export const CloseScanDocument = new TypedDocumentString(`
    mutation CloseScan($gridId: ID!, $time: DateTime!) {
  closeScan(gridId: $gridId, time: $time) {
    ...TickSummary
  }
}
    fragment TickSummary on Tick {
  time
  status
  statusReason
  flagged
  anomalies {
    kind
    score
    message
    incidentId
  }
}`) as unknown as TypedDocumentString<CloseScanMutation, CloseScanMutationVariables>;