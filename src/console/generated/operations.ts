import type { DocumentTypeDecoration } from '@graphql-typed-document-node/core';
export type Maybe<T> = T | null;
export type InputMaybe<T> = Maybe<T>;
export type Exact<T extends { [key: string]: unknown }> = { [K in keyof T]: T[K] };
export type MakeOptional<T, K extends keyof T> = Omit<T, K> & { [SubKey in K]?: Maybe<T[SubKey]> };
export type MakeMaybe<T, K extends keyof T> = Omit<T, K> & { [SubKey in K]: Maybe<T[SubKey]> };
export type MakeEmpty<T extends { [key: string]: unknown }, K extends keyof T> = { [_ in K]?: never };
export type Incremental<T> = T | { [P in keyof T]?: P extends ' $fragmentName' | '__typename' ? T[P] : never };
/** All built-in and custom scalars, mapped to their actual values */
export type Scalars = {
  ID: { input: string; output: string; }
  String: { input: string; output: string; }
  Boolean: { input: boolean; output: boolean; }
  Int: { input: number; output: number; }
  Float: { input: number; output: number; }
  DateTime: { input: string; output: string; }
};

export type AnomalyKind =
  | 'BAD_DATA'
  | 'FALSE_DATA_INJECTION'
  | 'TOPOLOGY_ERROR';

export type ApplianceKind =
  | 'CONVERTER'
  | 'GENERATOR'
  | 'LOAD';

export type AttackTest =
  | 'LOCAL_CHANGE'
  | 'REPLAYED_SCAN'
  | 'SCATTERED_CHANGE'
  | 'SECURED_SENSORS'
  | 'SHARED_CHANGE'
  | 'SLACK_RISE';

export type BranchCorrectionInput = {
  readonly branch: Scalars['ID']['input'];
  readonly factor: Scalars['Float']['input'];
  readonly parameter: BranchParameter;
};

export type BranchKind =
  | 'LINE'
  | 'SWITCH'
  | 'TRANSFORMER';

export type BranchParameter =
  | 'CHARGING'
  | 'RATIO'
  | 'REACTANCE'
  | 'RESISTANCE';

export type BranchQuantity =
  | 'ACTIVE_POWER'
  | 'LOADING'
  | 'REACTIVE_POWER';

export type BusQuantity =
  | 'ACTIVE_POWER'
  | 'ANGLE'
  | 'REACTIVE_POWER'
  | 'VOLTAGE';

export type EstimateKind =
  | 'AUGMENTED'
  | 'SNAPSHOT'
  | 'TRUSTED';

export type FileInput = {
  readonly base64: Scalars['String']['input'];
  readonly name: Scalars['String']['input'];
};

export type Method =
  | 'PAPER'
  | 'STANDARD';

export type Quality =
  | 'BAD'
  | 'GOOD'
  | 'SUSPECT';

export type ReadingInput = {
  readonly quality?: InputMaybe<Quality>;
  readonly sensor: Scalars['ID']['input'];
  readonly value?: InputMaybe<Scalars['Float']['input']>;
};

export type ReplaySetup =
  | 'CURRENT'
  | 'ORIGINAL';

export type ReplayStatus =
  | 'CANCELLED'
  | 'DONE'
  | 'FAILED'
  | 'QUEUED'
  | 'RUNNING';

export type ReportInput = {
  readonly quality?: InputMaybe<Quality>;
  readonly sensor: Scalars['ID']['input'];
  readonly time: Scalars['DateTime']['input'];
  readonly value?: InputMaybe<Scalars['Float']['input']>;
};

export type Role =
  | 'ADMIN'
  | 'ANALYST'
  | 'GATEWAY';

export type SensorChangeInput = {
  readonly id: Scalars['ID']['input'];
  readonly inService?: InputMaybe<Scalars['Boolean']['input']>;
  readonly scale?: InputMaybe<Scalars['Float']['input']>;
  readonly secured?: InputMaybe<Scalars['Boolean']['input']>;
  readonly stdDev?: InputMaybe<Scalars['Float']['input']>;
};

export type SensorCondition =
  | 'NOISY'
  | 'OFFSET'
  | 'REVERSED'
  | 'SILENT'
  | 'STUCK'
  | 'WRONG_RATIO';

export type SensorInput = {
  readonly appliance?: InputMaybe<Scalars['ID']['input']>;
  readonly branch?: InputMaybe<Scalars['ID']['input']>;
  readonly bus: Scalars['ID']['input'];
  readonly id: Scalars['ID']['input'];
  readonly kind: SensorKind;
  readonly scale?: InputMaybe<Scalars['Float']['input']>;
  readonly secured?: InputMaybe<Scalars['Boolean']['input']>;
  readonly shunt?: InputMaybe<Scalars['ID']['input']>;
  readonly stdDev?: InputMaybe<Scalars['Float']['input']>;
};

export type SensorKind =
  | 'ACTIVE_POWER'
  | 'BREAKER_STATUS'
  | 'CURRENT_ANGLE'
  | 'CURRENT_MAGNITUDE'
  | 'REACTIVE_POWER'
  | 'SHUNT_STEPS'
  | 'TAP_POSITION'
  | 'VOLTAGE_ANGLE'
  | 'VOLTAGE_MAGNITUDE';

export type SettingsInput = {
  readonly falseAlarmRate?: InputMaybe<Scalars['Float']['input']>;
  readonly learning?: InputMaybe<Scalars['Boolean']['input']>;
  readonly maxReportAgeSeconds?: InputMaybe<Scalars['Float']['input']>;
  readonly method?: InputMaybe<Method>;
  readonly scanSeconds?: InputMaybe<Scalars['Float']['input']>;
  readonly solver?: InputMaybe<Solver>;
  readonly zeroInjectionBuses?: InputMaybe<ReadonlyArray<Scalars['ID']['input']>>;
};

export type SnapshotInput = {
  readonly openBranches?: InputMaybe<ReadonlyArray<Scalars['ID']['input']>>;
  readonly readings?: InputMaybe<ReadonlyArray<ReadingInput>>;
  readonly suspect?: InputMaybe<ReadonlyArray<Scalars['ID']['input']>>;
  readonly time: Scalars['DateTime']['input'];
  readonly values?: InputMaybe<ReadonlyArray<InputMaybe<Scalars['Float']['input']>>>;
};

export type Solver =
  | 'CIRCUIT'
  | 'HIGHS';

export type TableOptionsInput = {
  readonly dateOrder?: InputMaybe<Scalars['String']['input']>;
  readonly decimal?: InputMaybe<Scalars['String']['input']>;
  readonly encoding?: InputMaybe<Scalars['String']['input']>;
  readonly goodQuality?: InputMaybe<ReadonlyArray<Scalars['String']['input']>>;
  readonly hold?: InputMaybe<Scalars['Boolean']['input']>;
  readonly holdFor?: InputMaybe<Scalars['Float']['input']>;
  readonly ignoreUnknown?: InputMaybe<Scalars['Boolean']['input']>;
  readonly missing?: InputMaybe<ReadonlyArray<Scalars['String']['input']>>;
  readonly repeatedHour?: InputMaybe<Scalars['String']['input']>;
  readonly roundTime?: InputMaybe<Scalars['Float']['input']>;
  readonly sheets?: InputMaybe<ReadonlyArray<Scalars['String']['input']>>;
  readonly timeZone?: InputMaybe<Scalars['String']['input']>;
};

export type ThinningInput = {
  readonly afterDays: Scalars['Int']['input'];
  readonly everySeconds: Scalars['Float']['input'];
};

export type TickStatus =
  | 'DEGRADED'
  | 'NO_ESTIMATE'
  | 'SOUND';

export type ViolationKind =
  | 'OVERLOAD'
  | 'OVERVOLTAGE'
  | 'UNDERVOLTAGE';

type Finding_BadData_Fragment = { readonly kind: AnomalyKind, readonly time: string, readonly score: number, readonly message: string, readonly incidentId: string | null, readonly sensors: ReadonlyArray<{ readonly id: string, readonly bus: { readonly id: string } }> };

type Finding_FalseDataInjection_Fragment = { readonly test: AttackTest, readonly kind: AnomalyKind, readonly time: string, readonly score: number, readonly message: string, readonly incidentId: string | null, readonly buses: ReadonlyArray<{ readonly id: string }> };

type Finding_TopologyError_Fragment = { readonly closed: boolean, readonly kind: AnomalyKind, readonly time: string, readonly score: number, readonly message: string, readonly incidentId: string | null, readonly branch: { readonly id: string } };

export type FindingFragment =
  | Finding_BadData_Fragment
  | Finding_FalseDataInjection_Fragment
  | Finding_TopologyError_Fragment
;

export type IncidentFragment = { readonly id: string, readonly kind: AnomalyKind, readonly firstTime: string, readonly lastTime: string, readonly tickCount: number, readonly open: boolean, readonly accepted: boolean, readonly note: string | null, readonly acknowledged: { readonly by: string, readonly at: string } | null, readonly peak:
    | { readonly kind: AnomalyKind, readonly time: string, readonly score: number, readonly message: string, readonly incidentId: string | null, readonly sensors: ReadonlyArray<{ readonly id: string, readonly bus: { readonly id: string } }> }
    | { readonly test: AttackTest, readonly kind: AnomalyKind, readonly time: string, readonly score: number, readonly message: string, readonly incidentId: string | null, readonly buses: ReadonlyArray<{ readonly id: string }> }
    | { readonly closed: boolean, readonly kind: AnomalyKind, readonly time: string, readonly score: number, readonly message: string, readonly incidentId: string | null, readonly branch: { readonly id: string } }
   };

export type IncidentsQueryVariables = Exact<{
  grid: Scalars['ID']['input'];
  from?: InputMaybe<Scalars['DateTime']['input']>;
  to?: InputMaybe<Scalars['DateTime']['input']>;
  kinds?: InputMaybe<ReadonlyArray<AnomalyKind> | AnomalyKind>;
  open?: InputMaybe<Scalars['Boolean']['input']>;
  acknowledged?: InputMaybe<Scalars['Boolean']['input']>;
  first: Scalars['Int']['input'];
  after?: InputMaybe<Scalars['String']['input']>;
}>;


export type IncidentsQuery = { readonly grid: { readonly page: { readonly totalCount: number, readonly nodes: ReadonlyArray<{ readonly id: string, readonly kind: AnomalyKind, readonly firstTime: string, readonly lastTime: string, readonly tickCount: number, readonly open: boolean, readonly accepted: boolean, readonly note: string | null, readonly acknowledged: { readonly by: string, readonly at: string } | null, readonly peak:
          | { readonly kind: AnomalyKind, readonly time: string, readonly score: number, readonly message: string, readonly incidentId: string | null, readonly sensors: ReadonlyArray<{ readonly id: string, readonly bus: { readonly id: string } }> }
          | { readonly test: AttackTest, readonly kind: AnomalyKind, readonly time: string, readonly score: number, readonly message: string, readonly incidentId: string | null, readonly buses: ReadonlyArray<{ readonly id: string }> }
          | { readonly closed: boolean, readonly kind: AnomalyKind, readonly time: string, readonly score: number, readonly message: string, readonly incidentId: string | null, readonly branch: { readonly id: string } }
         }>, readonly pageInfo: { readonly hasNextPage: boolean, readonly endCursor: string | null } } } | null };

export type AnomaliesQueryVariables = Exact<{
  grid: Scalars['ID']['input'];
  from?: InputMaybe<Scalars['DateTime']['input']>;
  to?: InputMaybe<Scalars['DateTime']['input']>;
  kinds?: InputMaybe<ReadonlyArray<AnomalyKind> | AnomalyKind>;
  bus?: InputMaybe<Scalars['ID']['input']>;
  branch?: InputMaybe<Scalars['ID']['input']>;
  sensor?: InputMaybe<Scalars['ID']['input']>;
  first: Scalars['Int']['input'];
  after?: InputMaybe<Scalars['String']['input']>;
}>;


export type AnomaliesQuery = { readonly grid: { readonly page: { readonly nodes: ReadonlyArray<
        | { readonly kind: AnomalyKind, readonly time: string, readonly score: number, readonly message: string, readonly incidentId: string | null, readonly sensors: ReadonlyArray<{ readonly id: string, readonly bus: { readonly id: string } }> }
        | { readonly test: AttackTest, readonly kind: AnomalyKind, readonly time: string, readonly score: number, readonly message: string, readonly incidentId: string | null, readonly buses: ReadonlyArray<{ readonly id: string }> }
        | { readonly closed: boolean, readonly kind: AnomalyKind, readonly time: string, readonly score: number, readonly message: string, readonly incidentId: string | null, readonly branch: { readonly id: string } }
      >, readonly pageInfo: { readonly hasNextPage: boolean, readonly endCursor: string | null } } } | null };

export type WorstSensorsQueryVariables = Exact<{
  grid: Scalars['ID']['input'];
  from?: InputMaybe<Scalars['DateTime']['input']>;
  to?: InputMaybe<Scalars['DateTime']['input']>;
}>;


export type WorstSensorsQuery = { readonly grid: { readonly worstSensors: { readonly nodes: ReadonlyArray<{ readonly anomalyCount: number, readonly sensor: { readonly id: string } }> } } | null };

export type AcceptTickMutationVariables = Exact<{
  grid: Scalars['ID']['input'];
  time: Scalars['DateTime']['input'];
}>;


export type AcceptTickMutation = { readonly acceptTick: { readonly time: string } };

export type AcknowledgeIncidentsMutationVariables = Exact<{
  grid: Scalars['ID']['input'];
  ids: ReadonlyArray<Scalars['ID']['input']> | Scalars['ID']['input'];
  note?: InputMaybe<Scalars['String']['input']>;
}>;


export type AcknowledgeIncidentsMutation = { readonly acknowledgeIncidents: number };

export type VerdictFragment = { readonly time: string, readonly status: TickStatus, readonly flagged: boolean, readonly accepted: { readonly by: string, readonly at: string } | null, readonly anomalies: ReadonlyArray<
    | { readonly kind: AnomalyKind }
    | { readonly kind: AnomalyKind }
    | { readonly kind: AnomalyKind }
  >, readonly estimate: { readonly violations: ReadonlyArray<{ readonly kind: ViolationKind }>, readonly totals: { readonly undeterminedBusCount: number } } | null };

export type ExampleGridsQueryVariables = Exact<{ [key: string]: never; }>;


export type ExampleGridsQuery = { readonly grids: ReadonlyArray<{ readonly id: string }> };

export type GridHeadFragment = { readonly id: string, readonly createdAt: string, readonly busCount: number, readonly branchCount: number, readonly sensorCount: number, readonly warnings: ReadonlyArray<string>, readonly revision: { readonly number: number, readonly from: string | null }, readonly settings: { readonly method: Method, readonly solver: Solver, readonly falseAlarmRate: number }, readonly tick: { readonly time: string, readonly status: TickStatus, readonly flagged: boolean, readonly accepted: { readonly by: string, readonly at: string } | null, readonly anomalies: ReadonlyArray<
      | { readonly kind: AnomalyKind }
      | { readonly kind: AnomalyKind }
      | { readonly kind: AnomalyKind }
    >, readonly estimate: { readonly violations: ReadonlyArray<{ readonly kind: ViolationKind }>, readonly totals: { readonly undeterminedBusCount: number } } | null } | null, readonly last: { readonly time: string, readonly warnings: ReadonlyArray<string> } | null, readonly openIncidents: { readonly totalCount: number }, readonly unacknowledged: { readonly totalCount: number } };

export type GridHeadQueryVariables = Exact<{
  grid: Scalars['ID']['input'];
}>;


export type GridHeadQuery = { readonly grid: { readonly id: string, readonly createdAt: string, readonly busCount: number, readonly branchCount: number, readonly sensorCount: number, readonly warnings: ReadonlyArray<string>, readonly revision: { readonly number: number, readonly from: string | null }, readonly settings: { readonly method: Method, readonly solver: Solver, readonly falseAlarmRate: number }, readonly tick: { readonly time: string, readonly status: TickStatus, readonly flagged: boolean, readonly accepted: { readonly by: string, readonly at: string } | null, readonly anomalies: ReadonlyArray<
        | { readonly kind: AnomalyKind }
        | { readonly kind: AnomalyKind }
        | { readonly kind: AnomalyKind }
      >, readonly estimate: { readonly violations: ReadonlyArray<{ readonly kind: ViolationKind }>, readonly totals: { readonly undeterminedBusCount: number } } | null } | null, readonly last: { readonly time: string, readonly warnings: ReadonlyArray<string> } | null, readonly openIncidents: { readonly totalCount: number }, readonly unacknowledged: { readonly totalCount: number } } | null };

export type GridsQueryVariables = Exact<{ [key: string]: never; }>;


export type GridsQuery = { readonly grids: ReadonlyArray<{ readonly id: string, readonly createdAt: string, readonly busCount: number, readonly branchCount: number, readonly sensorCount: number, readonly warnings: ReadonlyArray<string>, readonly revision: { readonly number: number, readonly from: string | null }, readonly settings: { readonly method: Method, readonly solver: Solver, readonly falseAlarmRate: number }, readonly tick: { readonly time: string, readonly status: TickStatus, readonly flagged: boolean, readonly accepted: { readonly by: string, readonly at: string } | null, readonly anomalies: ReadonlyArray<
        | { readonly kind: AnomalyKind }
        | { readonly kind: AnomalyKind }
        | { readonly kind: AnomalyKind }
      >, readonly estimate: { readonly violations: ReadonlyArray<{ readonly kind: ViolationKind }>, readonly totals: { readonly undeterminedBusCount: number } } | null } | null, readonly last: { readonly time: string, readonly warnings: ReadonlyArray<string> } | null, readonly openIncidents: { readonly totalCount: number }, readonly unacknowledged: { readonly totalCount: number } }> };

export type TickTimeQueryVariables = Exact<{
  grid: Scalars['ID']['input'];
  at?: InputMaybe<Scalars['DateTime']['input']>;
}>;


export type TickTimeQuery = { readonly grid: { readonly tick: { readonly time: string } | null } | null };

export type NewTicksSubscriptionVariables = Exact<{
  grid: Scalars['ID']['input'];
}>;


export type NewTicksSubscription = { readonly tickEstimated: { readonly time: string } };

export type FirstTickQueryVariables = Exact<{
  grid: Scalars['ID']['input'];
  from: Scalars['DateTime']['input'];
}>;


export type FirstTickQuery = { readonly grid: { readonly ticks: { readonly nodes: ReadonlyArray<{ readonly time: string, readonly warnings: ReadonlyArray<string> }> } } | null };

export type DeleteScansMutationVariables = Exact<{
  grid: Scalars['ID']['input'];
  from: Scalars['DateTime']['input'];
  to: Scalars['DateTime']['input'];
}>;


export type DeleteScansMutation = { readonly deleteScans: number };

export type BusStateFragment = { readonly voltagePu: number | null, readonly voltageKv: number | null, readonly voltageStdDevPu: number | null, readonly angleDeg: number | null, readonly angleStdDevDeg: number | null, readonly injectionMw: number | null, readonly injectionStdDevMw: number | null, readonly injectionMvar: number | null, readonly injectionStdDevMvar: number | null };

export type FlowFragment = { readonly closed: boolean, readonly fromMw: number | null, readonly fromMvar: number | null, readonly toMw: number | null, readonly toMvar: number | null, readonly fromAmperes: number | null, readonly toAmperes: number | null, readonly lossMw: number | null, readonly loadingPercent: number | null, readonly branch: { readonly id: string } };

export type TapFragment = { readonly position: number | null, readonly ratio: number | null, readonly shiftDeg: number | null, readonly branch: { readonly id: string, readonly tapChanger: { readonly lowest: number, readonly highest: number, readonly positionInModel: number } | null } };

export type ReadingFragment = { readonly reading: number | null, readonly estimate: number | null, readonly normalisedResidual: number | null, readonly critical: boolean | null, readonly sensor: { readonly id: string, readonly unit: string, readonly stdDev: number, readonly retiredAt: string | null } };

export type PlaceDetailsQueryVariables = Exact<{
  grid: Scalars['ID']['input'];
  at: Scalars['DateTime']['input'];
  buses: ReadonlyArray<Scalars['ID']['input']> | Scalars['ID']['input'];
  branches: ReadonlyArray<Scalars['ID']['input']> | Scalars['ID']['input'];
  sensors: ReadonlyArray<Scalars['ID']['input']> | Scalars['ID']['input'];
  withTaps: Scalars['Boolean']['input'];
  withShunts: Scalars['Boolean']['input'];
}>;


export type PlaceDetailsQuery = { readonly grid: { readonly tick: { readonly snapshot: { readonly buses: ReadonlyArray<{ readonly voltagePu: number | null, readonly voltageKv: number | null, readonly voltageStdDevPu: number | null, readonly angleDeg: number | null, readonly angleStdDevDeg: number | null, readonly injectionMw: number | null, readonly injectionStdDevMw: number | null, readonly injectionMvar: number | null, readonly injectionStdDevMvar: number | null }>, readonly branches: ReadonlyArray<{ readonly closed: boolean, readonly fromMw: number | null, readonly fromMvar: number | null, readonly toMw: number | null, readonly toMvar: number | null, readonly fromAmperes: number | null, readonly toAmperes: number | null, readonly lossMw: number | null, readonly loadingPercent: number | null, readonly branch: { readonly id: string } }> } | null, readonly trusted: { readonly reconstructed: boolean, readonly taps?: ReadonlyArray<{ readonly position: number | null, readonly ratio: number | null, readonly shiftDeg: number | null, readonly branch: { readonly id: string, readonly tapChanger: { readonly lowest: number, readonly highest: number, readonly positionInModel: number } | null } }>, readonly shunts?: ReadonlyArray<{ readonly steps: number | null, readonly injectionMvar: number | null, readonly shunt: { readonly id: string } }>, readonly buses: ReadonlyArray<{ readonly voltagePu: number | null, readonly voltageKv: number | null, readonly voltageStdDevPu: number | null, readonly angleDeg: number | null, readonly angleStdDevDeg: number | null, readonly injectionMw: number | null, readonly injectionStdDevMw: number | null, readonly injectionMvar: number | null, readonly injectionStdDevMvar: number | null }>, readonly branches: ReadonlyArray<{ readonly closed: boolean, readonly fromMw: number | null, readonly fromMvar: number | null, readonly toMw: number | null, readonly toMvar: number | null, readonly fromAmperes: number | null, readonly toAmperes: number | null, readonly lossMw: number | null, readonly loadingPercent: number | null, readonly branch: { readonly id: string } }> } | null, readonly sensors: ReadonlyArray<{ readonly reading: number | null, readonly estimate: number | null, readonly normalisedResidual: number | null, readonly critical: boolean | null, readonly sensor: { readonly id: string, readonly unit: string, readonly stdDev: number, readonly retiredAt: string | null } }> } | null } | null };

export type NetworkQueryVariables = Exact<{
  grid: Scalars['ID']['input'];
}>;


export type NetworkQuery = { readonly grid: { readonly substations: ReadonlyArray<{ readonly id: string, readonly name: string | null }>, readonly buses: ReadonlyArray<{ readonly id: string, readonly name: string | null, readonly baseKv: number | null, readonly removed: boolean, readonly lowestVoltagePu: number | null, readonly highestVoltagePu: number | null, readonly substation: { readonly id: string } | null, readonly coordinates: { readonly x: number, readonly y: number, readonly geographic: boolean } | null }>, readonly branches: ReadonlyArray<{ readonly id: string, readonly name: string | null, readonly kind: BranchKind, readonly closedInModel: boolean, readonly removed: boolean, readonly from: { readonly id: string }, readonly to: { readonly id: string }, readonly rating: { readonly fromMva: number | null, readonly toMva: number | null, readonly fromAmperes: number | null, readonly toAmperes: number | null } | null }>, readonly shunts: ReadonlyArray<{ readonly id: string, readonly name: string | null, readonly stepCount: number, readonly ratedMvar: number, readonly removed: boolean, readonly bus: { readonly id: string } }>, readonly appliances: ReadonlyArray<{ readonly id: string | null, readonly name: string | null, readonly kind: ApplianceKind, readonly bus: { readonly id: string } }> } | null };

export type SensorsQueryVariables = Exact<{
  grid: Scalars['ID']['input'];
}>;


export type SensorsQuery = { readonly grid: { readonly sensors: ReadonlyArray<{ readonly id: string, readonly kind: SensorKind, readonly unit: string, readonly bus: { readonly id: string }, readonly branch: { readonly id: string } | null }> } | null };

export type StateFragment = { readonly voltageMagnitudes: ReadonlyArray<number | null>, readonly voltageAngles: ReadonlyArray<number | null>, readonly injectionsMw: ReadonlyArray<number | null> };

export type ExpectationFragment = { readonly medianReal: ReadonlyArray<number | null>, readonly medianImaginary: ReadonlyArray<number | null>, readonly spreadReal: ReadonlyArray<number | null>, readonly spreadImaginary: ReadonlyArray<number | null>, readonly injections: { readonly medianMw: ReadonlyArray<number | null>, readonly spreadMw: ReadonlyArray<number | null> } | null };

export type ViolationFragment = { readonly kind: ViolationKind, readonly message: string, readonly excessPercent: number, readonly bus: { readonly id: string } | null, readonly branch: { readonly id: string } | null };

export type ShownTickFragment = { readonly statusReason: string | null, readonly time: string, readonly status: TickStatus, readonly flagged: boolean, readonly evidence: { readonly badData: number, readonly topologyError: number, readonly falseDataInjection: number | null }, readonly anomalies: ReadonlyArray<
    | { readonly kind: AnomalyKind, readonly time: string, readonly score: number, readonly message: string, readonly incidentId: string | null, readonly sensors: ReadonlyArray<{ readonly id: string, readonly bus: { readonly id: string } }> }
    | { readonly kind: AnomalyKind, readonly test: AttackTest, readonly time: string, readonly score: number, readonly message: string, readonly incidentId: string | null, readonly affected: ReadonlyArray<{ readonly reportedMw: number | null, readonly expectedMw: number | null, readonly bus: { readonly id: string } }>, readonly hiddenViolations: ReadonlyArray<{ readonly kind: ViolationKind, readonly message: string, readonly excessPercent: number, readonly bus: { readonly id: string } | null, readonly branch: { readonly id: string } | null }>, readonly inventedViolations: ReadonlyArray<{ readonly kind: ViolationKind, readonly message: string, readonly excessPercent: number, readonly bus: { readonly id: string } | null, readonly branch: { readonly id: string } | null }>, readonly buses: ReadonlyArray<{ readonly id: string }> }
    | { readonly kind: AnomalyKind, readonly closed: boolean, readonly time: string, readonly score: number, readonly message: string, readonly incidentId: string | null, readonly branch: { readonly id: string } }
  >, readonly unobservableBuses: ReadonlyArray<{ readonly id: string }>, readonly fit: { readonly chiSquare: number, readonly degreesOfFreedom: number } | null, readonly estimate: { readonly reconstructed: boolean, readonly voltageMagnitudes: ReadonlyArray<number | null>, readonly flowsMw: ReadonlyArray<number | null>, readonly loadingsPercent: ReadonlyArray<number | null>, readonly openBranches: ReadonlyArray<string>, readonly totals: { readonly loadMw: number, readonly generationMw: number, readonly lossesMw: number, readonly undeterminedBusCount: number }, readonly violations: ReadonlyArray<{ readonly kind: ViolationKind, readonly message: string, readonly excessPercent: number, readonly bus: { readonly id: string } | null, readonly branch: { readonly id: string } | null }>, readonly filledBuses: ReadonlyArray<{ readonly id: string }> } | null, readonly prior: { readonly history: ReadonlyArray<{ readonly time: string, readonly distance: number, readonly weight: number }> } | null, readonly snapshot?: { readonly voltageMagnitudes: ReadonlyArray<number | null>, readonly voltageAngles: ReadonlyArray<number | null>, readonly injectionsMw: ReadonlyArray<number | null> } | null, readonly expectation?: { readonly medianReal: ReadonlyArray<number | null>, readonly medianImaginary: ReadonlyArray<number | null>, readonly spreadReal: ReadonlyArray<number | null>, readonly spreadImaginary: ReadonlyArray<number | null>, readonly injections: { readonly medianMw: ReadonlyArray<number | null>, readonly spreadMw: ReadonlyArray<number | null> } | null } | null, readonly accepted: { readonly by: string, readonly at: string } | null };

export type ShownTickQueryVariables = Exact<{
  grid: Scalars['ID']['input'];
  at: Scalars['DateTime']['input'];
  againstPrior: Scalars['Boolean']['input'];
}>;


export type ShownTickQuery = { readonly grid: { readonly tick: { readonly statusReason: string | null, readonly time: string, readonly status: TickStatus, readonly flagged: boolean, readonly evidence: { readonly badData: number, readonly topologyError: number, readonly falseDataInjection: number | null }, readonly anomalies: ReadonlyArray<
        | { readonly kind: AnomalyKind, readonly time: string, readonly score: number, readonly message: string, readonly incidentId: string | null, readonly sensors: ReadonlyArray<{ readonly id: string, readonly bus: { readonly id: string } }> }
        | { readonly kind: AnomalyKind, readonly test: AttackTest, readonly time: string, readonly score: number, readonly message: string, readonly incidentId: string | null, readonly affected: ReadonlyArray<{ readonly reportedMw: number | null, readonly expectedMw: number | null, readonly bus: { readonly id: string } }>, readonly hiddenViolations: ReadonlyArray<{ readonly kind: ViolationKind, readonly message: string, readonly excessPercent: number, readonly bus: { readonly id: string } | null, readonly branch: { readonly id: string } | null }>, readonly inventedViolations: ReadonlyArray<{ readonly kind: ViolationKind, readonly message: string, readonly excessPercent: number, readonly bus: { readonly id: string } | null, readonly branch: { readonly id: string } | null }>, readonly buses: ReadonlyArray<{ readonly id: string }> }
        | { readonly kind: AnomalyKind, readonly closed: boolean, readonly time: string, readonly score: number, readonly message: string, readonly incidentId: string | null, readonly branch: { readonly id: string } }
      >, readonly unobservableBuses: ReadonlyArray<{ readonly id: string }>, readonly fit: { readonly chiSquare: number, readonly degreesOfFreedom: number } | null, readonly estimate: { readonly reconstructed: boolean, readonly voltageMagnitudes: ReadonlyArray<number | null>, readonly flowsMw: ReadonlyArray<number | null>, readonly loadingsPercent: ReadonlyArray<number | null>, readonly openBranches: ReadonlyArray<string>, readonly totals: { readonly loadMw: number, readonly generationMw: number, readonly lossesMw: number, readonly undeterminedBusCount: number }, readonly violations: ReadonlyArray<{ readonly kind: ViolationKind, readonly message: string, readonly excessPercent: number, readonly bus: { readonly id: string } | null, readonly branch: { readonly id: string } | null }>, readonly filledBuses: ReadonlyArray<{ readonly id: string }> } | null, readonly prior: { readonly history: ReadonlyArray<{ readonly time: string, readonly distance: number, readonly weight: number }> } | null, readonly snapshot?: { readonly voltageMagnitudes: ReadonlyArray<number | null>, readonly voltageAngles: ReadonlyArray<number | null>, readonly injectionsMw: ReadonlyArray<number | null> } | null, readonly expectation?: { readonly medianReal: ReadonlyArray<number | null>, readonly medianImaginary: ReadonlyArray<number | null>, readonly spreadReal: ReadonlyArray<number | null>, readonly spreadImaginary: ReadonlyArray<number | null>, readonly injections: { readonly medianMw: ReadonlyArray<number | null>, readonly spreadMw: ReadonlyArray<number | null> } | null } | null, readonly accepted: { readonly by: string, readonly at: string } | null } | null } | null };

export type SettingsFragment = { readonly method: Method, readonly solver: Solver, readonly falseAlarmRate: number };

export type ReplayFragment = { readonly id: string, readonly gridId: string, readonly from: string, readonly to: string, readonly status: ReplayStatus, readonly progress: number, readonly scanCount: number, readonly failure: string | null, readonly setup: ReplaySetup, readonly settings: { readonly method: Method, readonly solver: Solver, readonly falseAlarmRate: number }, readonly started: { readonly by: string, readonly at: string } };

export type BlameFragment = { readonly status: TickStatus, readonly anomalies: ReadonlyArray<
    | { readonly kind: AnomalyKind, readonly time: string, readonly score: number, readonly message: string, readonly incidentId: string | null, readonly sensors: ReadonlyArray<{ readonly id: string, readonly bus: { readonly id: string } }> }
    | { readonly test: AttackTest, readonly kind: AnomalyKind, readonly time: string, readonly score: number, readonly message: string, readonly incidentId: string | null, readonly buses: ReadonlyArray<{ readonly id: string }> }
    | { readonly closed: boolean, readonly kind: AnomalyKind, readonly time: string, readonly score: number, readonly message: string, readonly incidentId: string | null, readonly branch: { readonly id: string } }
  > };

export type ReplaysQueryVariables = Exact<{
  grid: Scalars['ID']['input'];
  first: Scalars['Int']['input'];
  after?: InputMaybe<Scalars['String']['input']>;
}>;


export type ReplaysQuery = { readonly grid: { readonly replays: { readonly nodes: ReadonlyArray<{ readonly id: string, readonly gridId: string, readonly from: string, readonly to: string, readonly status: ReplayStatus, readonly progress: number, readonly scanCount: number, readonly failure: string | null, readonly setup: ReplaySetup, readonly settings: { readonly method: Method, readonly solver: Solver, readonly falseAlarmRate: number }, readonly started: { readonly by: string, readonly at: string } }>, readonly pageInfo: { readonly hasNextPage: boolean, readonly endCursor: string | null } } } | null };

export type ReplayResultQueryVariables = Exact<{
  id: Scalars['ID']['input'];
  maxPoints: Scalars['Int']['input'];
  first: Scalars['Int']['input'];
  after?: InputMaybe<Scalars['String']['input']>;
}>;


export type ReplayResultQuery = { readonly replay: { readonly id: string, readonly gridId: string, readonly from: string, readonly to: string, readonly status: ReplayStatus, readonly progress: number, readonly scanCount: number, readonly failure: string | null, readonly setup: ReplaySetup, readonly timeline: { readonly bucketSeconds: number | null, readonly points: ReadonlyArray<{ readonly time: string, readonly peakTime: string, readonly tickCount: number, readonly anomalyCount: number, readonly topologyChanges: number, readonly unsoundCount: number, readonly evidence: { readonly badData: number, readonly topologyError: number, readonly falseDataInjection: number | null } }> }, readonly changes: { readonly totalCount: number, readonly nodes: ReadonlyArray<{ readonly time: string, readonly original: { readonly status: TickStatus, readonly anomalies: ReadonlyArray<
            | { readonly kind: AnomalyKind, readonly time: string, readonly score: number, readonly message: string, readonly incidentId: string | null, readonly sensors: ReadonlyArray<{ readonly id: string, readonly bus: { readonly id: string } }> }
            | { readonly test: AttackTest, readonly kind: AnomalyKind, readonly time: string, readonly score: number, readonly message: string, readonly incidentId: string | null, readonly buses: ReadonlyArray<{ readonly id: string }> }
            | { readonly closed: boolean, readonly kind: AnomalyKind, readonly time: string, readonly score: number, readonly message: string, readonly incidentId: string | null, readonly branch: { readonly id: string } }
          > }, readonly replayed: { readonly status: TickStatus, readonly anomalies: ReadonlyArray<
            | { readonly kind: AnomalyKind, readonly time: string, readonly score: number, readonly message: string, readonly incidentId: string | null, readonly sensors: ReadonlyArray<{ readonly id: string, readonly bus: { readonly id: string } }> }
            | { readonly test: AttackTest, readonly kind: AnomalyKind, readonly time: string, readonly score: number, readonly message: string, readonly incidentId: string | null, readonly buses: ReadonlyArray<{ readonly id: string }> }
            | { readonly closed: boolean, readonly kind: AnomalyKind, readonly time: string, readonly score: number, readonly message: string, readonly incidentId: string | null, readonly branch: { readonly id: string } }
          > } }>, readonly pageInfo: { readonly hasNextPage: boolean, readonly endCursor: string | null } }, readonly settings: { readonly method: Method, readonly solver: Solver, readonly falseAlarmRate: number }, readonly started: { readonly by: string, readonly at: string } } | null };

export type StartReplayMutationVariables = Exact<{
  grid: Scalars['ID']['input'];
  from: Scalars['DateTime']['input'];
  to: Scalars['DateTime']['input'];
  settings: SettingsInput;
  setup: ReplaySetup;
}>;


export type StartReplayMutation = { readonly startReplay: { readonly id: string } };

export type CancelReplayMutationVariables = Exact<{
  id: Scalars['ID']['input'];
}>;


export type CancelReplayMutation = { readonly cancelReplay: { readonly id: string } };

export type DeleteReplayMutationVariables = Exact<{
  id: Scalars['ID']['input'];
}>;


export type DeleteReplayMutation = { readonly deleteReplay: string };

export type ViewerQueryVariables = Exact<{ [key: string]: never; }>;


export type ViewerQuery = { readonly viewer: { readonly role: Role, readonly name: string, readonly keyRequired: boolean } };

export type BusRowFragment = { readonly voltagePu: number | null, readonly voltageKv: number | null, readonly voltageStdDevPu: number | null, readonly angleDeg: number | null, readonly injectionMw: number | null, readonly injectionMvar: number | null, readonly bus: { readonly id: string } };

export type BankRowFragment = { readonly steps: number | null, readonly injectionMvar: number | null, readonly shunt: { readonly id: string } };

export type TableRowsQueryVariables = Exact<{
  grid: Scalars['ID']['input'];
  at: Scalars['DateTime']['input'];
  buses?: Scalars['Boolean']['input'];
  branches?: Scalars['Boolean']['input'];
  sensors?: Scalars['Boolean']['input'];
  taps?: Scalars['Boolean']['input'];
  banks?: Scalars['Boolean']['input'];
}>;


export type TableRowsQuery = { readonly grid: { readonly tick: { readonly time: string, readonly estimate: { readonly reconstructed: boolean, readonly violations: ReadonlyArray<{ readonly kind: ViolationKind, readonly message: string, readonly excessPercent: number, readonly bus: { readonly id: string } | null, readonly branch: { readonly id: string } | null }>, readonly buses?: ReadonlyArray<{ readonly voltagePu: number | null, readonly voltageKv: number | null, readonly voltageStdDevPu: number | null, readonly angleDeg: number | null, readonly injectionMw: number | null, readonly injectionMvar: number | null, readonly bus: { readonly id: string } }>, readonly branches?: ReadonlyArray<{ readonly closed: boolean, readonly fromMw: number | null, readonly fromMvar: number | null, readonly toMw: number | null, readonly toMvar: number | null, readonly fromAmperes: number | null, readonly toAmperes: number | null, readonly lossMw: number | null, readonly loadingPercent: number | null, readonly branch: { readonly id: string } }>, readonly taps?: ReadonlyArray<{ readonly position: number | null, readonly ratio: number | null, readonly shiftDeg: number | null, readonly branch: { readonly id: string, readonly tapChanger: { readonly lowest: number, readonly highest: number, readonly positionInModel: number } | null } }>, readonly shunts?: ReadonlyArray<{ readonly steps: number | null, readonly injectionMvar: number | null, readonly shunt: { readonly id: string } }> } | null, readonly anomalies: ReadonlyArray<
        | { readonly kind: AnomalyKind, readonly time: string, readonly score: number, readonly message: string, readonly incidentId: string | null, readonly sensors: ReadonlyArray<{ readonly id: string, readonly bus: { readonly id: string } }> }
        | { readonly test: AttackTest, readonly kind: AnomalyKind, readonly time: string, readonly score: number, readonly message: string, readonly incidentId: string | null, readonly buses: ReadonlyArray<{ readonly id: string }> }
        | { readonly closed: boolean, readonly kind: AnomalyKind, readonly time: string, readonly score: number, readonly message: string, readonly incidentId: string | null, readonly branch: { readonly id: string } }
      >, readonly sensors?: ReadonlyArray<{ readonly reading: number | null, readonly estimate: number | null, readonly normalisedResidual: number | null, readonly critical: boolean | null, readonly sensor: { readonly id: string, readonly unit: string, readonly stdDev: number, readonly retiredAt: string | null } }> } | null } | null };

export type EvidenceFragment = { readonly badData: number, readonly topologyError: number, readonly falseDataInjection: number | null };

export type TimelineFragment = { readonly bucketSeconds: number | null, readonly points: ReadonlyArray<{ readonly time: string, readonly peakTime: string, readonly tickCount: number, readonly anomalyCount: number, readonly topologyChanges: number, readonly unsoundCount: number, readonly evidence: { readonly badData: number, readonly topologyError: number, readonly falseDataInjection: number | null } }> };

export type TimelineQueryVariables = Exact<{
  grid: Scalars['ID']['input'];
  from?: InputMaybe<Scalars['DateTime']['input']>;
  to?: InputMaybe<Scalars['DateTime']['input']>;
  maxPoints: Scalars['Int']['input'];
}>;


export type TimelineQuery = { readonly grid: { readonly timeline: { readonly bucketSeconds: number | null, readonly points: ReadonlyArray<{ readonly time: string, readonly peakTime: string, readonly tickCount: number, readonly anomalyCount: number, readonly topologyChanges: number, readonly unsoundCount: number, readonly evidence: { readonly badData: number, readonly topologyError: number, readonly falseDataInjection: number | null } }> } } | null };

export type SeriesFragment = { readonly unit: string, readonly bucketSeconds: number | null, readonly points: ReadonlyArray<{ readonly time: string, readonly flaggedCount: number, readonly reading: number | null, readonly readingMin: number | null, readonly readingMax: number | null, readonly snapshot: number | null, readonly trusted: number | null, readonly priorMedian: number | null, readonly priorSpread: number | null }> };

export type BusSeriesQueryVariables = Exact<{
  grid: Scalars['ID']['input'];
  id: Scalars['ID']['input'];
  quantity: BusQuantity;
  from?: InputMaybe<Scalars['DateTime']['input']>;
  to?: InputMaybe<Scalars['DateTime']['input']>;
  maxPoints: Scalars['Int']['input'];
}>;


export type BusSeriesQuery = { readonly grid: { readonly series: { readonly unit: string, readonly bucketSeconds: number | null, readonly points: ReadonlyArray<{ readonly time: string, readonly flaggedCount: number, readonly reading: number | null, readonly readingMin: number | null, readonly readingMax: number | null, readonly snapshot: number | null, readonly trusted: number | null, readonly priorMedian: number | null, readonly priorSpread: number | null }> } } | null };

export type BranchSeriesQueryVariables = Exact<{
  grid: Scalars['ID']['input'];
  id: Scalars['ID']['input'];
  quantity: BranchQuantity;
  from?: InputMaybe<Scalars['DateTime']['input']>;
  to?: InputMaybe<Scalars['DateTime']['input']>;
  maxPoints: Scalars['Int']['input'];
}>;


export type BranchSeriesQuery = { readonly grid: { readonly series: { readonly unit: string, readonly bucketSeconds: number | null, readonly points: ReadonlyArray<{ readonly time: string, readonly flaggedCount: number, readonly reading: number | null, readonly readingMin: number | null, readonly readingMax: number | null, readonly snapshot: number | null, readonly trusted: number | null, readonly priorMedian: number | null, readonly priorSpread: number | null }> } } | null };

export type SensorSeriesQueryVariables = Exact<{
  grid: Scalars['ID']['input'];
  id: Scalars['ID']['input'];
  from?: InputMaybe<Scalars['DateTime']['input']>;
  to?: InputMaybe<Scalars['DateTime']['input']>;
  maxPoints: Scalars['Int']['input'];
}>;


export type SensorSeriesQuery = { readonly grid: { readonly series: { readonly unit: string, readonly bucketSeconds: number | null, readonly points: ReadonlyArray<{ readonly time: string, readonly flaggedCount: number, readonly reading: number | null, readonly readingMin: number | null, readonly readingMax: number | null, readonly snapshot: number | null, readonly trusted: number | null, readonly priorMedian: number | null, readonly priorSpread: number | null }> } } | null };

export type NeighboursQueryVariables = Exact<{
  grid: Scalars['ID']['input'];
  before: Scalars['DateTime']['input'];
  at: Scalars['DateTime']['input'];
  after: Scalars['DateTime']['input'];
}>;


export type NeighboursQuery = { readonly grid: { readonly previous: { readonly time: string } | null, readonly next: { readonly nodes: ReadonlyArray<{ readonly time: string }> }, readonly previousAnomaly: { readonly nodes: ReadonlyArray<
        | { readonly time: string }
        | { readonly time: string }
        | { readonly time: string }
      > }, readonly nextAnomaly: { readonly nodes: ReadonlyArray<
        | { readonly time: string }
        | { readonly time: string }
        | { readonly time: string }
      > } } | null };

export type SensorFaultFragment = { readonly condition: SensorCondition, readonly message: string, readonly since: string, readonly sensor: { readonly id: string, readonly unit: string, readonly scale: number, readonly stdDev: number }, readonly cure: { readonly scale: number | null, readonly stdDev: number | null, readonly inService: boolean | null }, readonly evidence: ReadonlyArray<{ readonly time: string, readonly reading: number | null, readonly expected: number | null }> };

export type ModelErrorFragment = { readonly parameter: BranchParameter, readonly factor: number, readonly stdDev: number, readonly message: string, readonly since: string, readonly branch: { readonly id: string }, readonly evidence: ReadonlyArray<{ readonly time: string, readonly factor: number, readonly stdDev: number }> };

export type EquipmentChangesFragment = { readonly added: ReadonlyArray<string>, readonly addedNames: ReadonlyArray<string | null>, readonly removed: ReadonlyArray<string>, readonly changed: ReadonlyArray<string> };

export type ModelChangesFragment = { readonly summary: string, readonly warnings: ReadonlyArray<string>, readonly buses: { readonly added: ReadonlyArray<string>, readonly addedNames: ReadonlyArray<string | null>, readonly removed: ReadonlyArray<string>, readonly changed: ReadonlyArray<string> }, readonly branches: { readonly added: ReadonlyArray<string>, readonly addedNames: ReadonlyArray<string | null>, readonly removed: ReadonlyArray<string>, readonly changed: ReadonlyArray<string> }, readonly shunts: { readonly added: ReadonlyArray<string>, readonly addedNames: ReadonlyArray<string | null>, readonly removed: ReadonlyArray<string>, readonly changed: ReadonlyArray<string> }, readonly renamed: ReadonlyArray<{ readonly inFile: string, readonly id: string }>, readonly strandedSensors: ReadonlyArray<{ readonly id: string, readonly reason: string }> };

export type DiagnosesQueryVariables = Exact<{
  grid: Scalars['ID']['input'];
}>;


export type DiagnosesQuery = { readonly grid: { readonly settings: { readonly learning: boolean }, readonly lesson: { readonly time: string } | null, readonly sensorFaults: ReadonlyArray<{ readonly condition: SensorCondition, readonly message: string, readonly since: string, readonly sensor: { readonly id: string, readonly unit: string, readonly scale: number, readonly stdDev: number }, readonly cure: { readonly scale: number | null, readonly stdDev: number | null, readonly inService: boolean | null }, readonly evidence: ReadonlyArray<{ readonly time: string, readonly reading: number | null, readonly expected: number | null }> }>, readonly modelErrors: ReadonlyArray<{ readonly parameter: BranchParameter, readonly factor: number, readonly stdDev: number, readonly message: string, readonly since: string, readonly branch: { readonly id: string }, readonly evidence: ReadonlyArray<{ readonly time: string, readonly factor: number, readonly stdDev: number }> }> } | null };

export type RetirementsQueryVariables = Exact<{
  grid: Scalars['ID']['input'];
}>;


export type RetirementsQuery = { readonly grid: { readonly sensors: ReadonlyArray<{ readonly retiredAt: string | null }> } | null };

export type RevisionsQueryVariables = Exact<{
  grid: Scalars['ID']['input'];
}>;


export type RevisionsQuery = { readonly grid: { readonly revisions: ReadonlyArray<{ readonly number: number, readonly from: string | null, readonly createdAt: string, readonly createdBy: string | null, readonly changes: { readonly summary: string, readonly warnings: ReadonlyArray<string>, readonly buses: { readonly added: ReadonlyArray<string>, readonly addedNames: ReadonlyArray<string | null>, readonly removed: ReadonlyArray<string>, readonly changed: ReadonlyArray<string> }, readonly branches: { readonly added: ReadonlyArray<string>, readonly addedNames: ReadonlyArray<string | null>, readonly removed: ReadonlyArray<string>, readonly changed: ReadonlyArray<string> }, readonly shunts: { readonly added: ReadonlyArray<string>, readonly addedNames: ReadonlyArray<string | null>, readonly removed: ReadonlyArray<string>, readonly changed: ReadonlyArray<string> }, readonly renamed: ReadonlyArray<{ readonly inFile: string, readonly id: string }>, readonly strandedSensors: ReadonlyArray<{ readonly id: string, readonly reason: string }> } | null }> } | null };

export type UpdateSensorMutationVariables = Exact<{
  grid: Scalars['ID']['input'];
  change: SensorChangeInput;
}>;


export type UpdateSensorMutation = { readonly updateSensors: { readonly id: string } };

export type CorrectBranchMutationVariables = Exact<{
  grid: Scalars['ID']['input'];
  from: Scalars['DateTime']['input'];
  correction: BranchCorrectionInput;
}>;


export type CorrectBranchMutation = { readonly correctBranches: { readonly id: string } };

export type PreviewRevisionMutationVariables = Exact<{
  grid: Scalars['ID']['input'];
  model: FileInput;
  modelParts?: InputMaybe<ReadonlyArray<FileInput> | FileInput>;
  encoding?: InputMaybe<Scalars['String']['input']>;
  from: Scalars['DateTime']['input'];
}>;


export type PreviewRevisionMutation = { readonly previewRevision: { readonly summary: string, readonly warnings: ReadonlyArray<string>, readonly buses: { readonly added: ReadonlyArray<string>, readonly addedNames: ReadonlyArray<string | null>, readonly removed: ReadonlyArray<string>, readonly changed: ReadonlyArray<string> }, readonly branches: { readonly added: ReadonlyArray<string>, readonly addedNames: ReadonlyArray<string | null>, readonly removed: ReadonlyArray<string>, readonly changed: ReadonlyArray<string> }, readonly shunts: { readonly added: ReadonlyArray<string>, readonly addedNames: ReadonlyArray<string | null>, readonly removed: ReadonlyArray<string>, readonly changed: ReadonlyArray<string> }, readonly renamed: ReadonlyArray<{ readonly inFile: string, readonly id: string }>, readonly strandedSensors: ReadonlyArray<{ readonly id: string, readonly reason: string }> } };

export type ReviseGridMutationVariables = Exact<{
  grid: Scalars['ID']['input'];
  model: FileInput;
  modelParts?: InputMaybe<ReadonlyArray<FileInput> | FileInput>;
  encoding?: InputMaybe<Scalars['String']['input']>;
  from: Scalars['DateTime']['input'];
}>;


export type ReviseGridMutation = { readonly reviseGridFromFiles: { readonly id: string } };

export type GridSettingsQueryVariables = Exact<{
  grid: Scalars['ID']['input'];
}>;


export type GridSettingsQuery = { readonly grid: { readonly settings: { readonly method: Method, readonly solver: Solver, readonly falseAlarmRate: number, readonly scanSeconds: number | null, readonly maxReportAgeSeconds: number, readonly learning: boolean, readonly zeroInjectionBuses: ReadonlyArray<{ readonly id: string }> | null } } | null };

export type UpdateSettingsMutationVariables = Exact<{
  grid: Scalars['ID']['input'];
  settings: SettingsInput;
}>;


export type UpdateSettingsMutation = { readonly updateSettings: { readonly id: string } };

export type ImportFilesMutationVariables = Exact<{
  grid: Scalars['ID']['input'];
  model: FileInput;
  modelParts?: InputMaybe<ReadonlyArray<FileInput> | FileInput>;
  sensors?: InputMaybe<FileInput>;
  readings?: InputMaybe<FileInput>;
  options?: InputMaybe<TableOptionsInput>;
  settings?: InputMaybe<SettingsInput>;
}>;


export type ImportFilesMutation = { readonly importFiles: { readonly scanCount: number, readonly warnings: ReadonlyArray<string>, readonly grid: { readonly id: string, readonly busCount: number, readonly sensorCount: number } } };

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
export const FindingFragmentDoc = new TypedDocumentString(`
    fragment Finding on Anomaly {
  kind
  time
  score
  message
  incidentId
  ... on BadData {
    sensors {
      id
      bus {
        id
      }
    }
  }
  ... on TopologyError {
    closed
    branch {
      id
    }
  }
  ... on FalseDataInjection {
    test
    buses(first: 4) {
      id
    }
  }
}
    `, {"fragmentName":"Finding"}) as unknown as TypedDocumentString<FindingFragment, unknown>;
export const IncidentFragmentDoc = new TypedDocumentString(`
    fragment Incident on Incident {
  id
  kind
  firstTime
  lastTime
  tickCount
  open
  accepted
  note
  acknowledged {
    by
    at
  }
  peak {
    ...Finding
  }
}
    fragment Finding on Anomaly {
  kind
  time
  score
  message
  incidentId
  ... on BadData {
    sensors {
      id
      bus {
        id
      }
    }
  }
  ... on TopologyError {
    closed
    branch {
      id
    }
  }
  ... on FalseDataInjection {
    test
    buses(first: 4) {
      id
    }
  }
}`, {"fragmentName":"Incident"}) as unknown as TypedDocumentString<IncidentFragment, unknown>;
export const SettingsFragmentDoc = new TypedDocumentString(`
    fragment Settings on Settings {
  method
  solver
  falseAlarmRate
}
    `, {"fragmentName":"Settings"}) as unknown as TypedDocumentString<SettingsFragment, unknown>;
export const VerdictFragmentDoc = new TypedDocumentString(`
    fragment Verdict on Tick {
  time
  status
  flagged
  accepted {
    by
    at
  }
  anomalies {
    kind
  }
  estimate {
    violations {
      kind
    }
    totals {
      undeterminedBusCount
    }
  }
}
    `, {"fragmentName":"Verdict"}) as unknown as TypedDocumentString<VerdictFragment, unknown>;
export const GridHeadFragmentDoc = new TypedDocumentString(`
    fragment GridHead on Grid {
  id
  createdAt
  busCount
  branchCount
  sensorCount
  warnings
  revision {
    number
    from
  }
  settings {
    ...Settings
  }
  tick {
    ...Verdict
  }
  last: tick(at: "9999-01-01T00:00:00Z") {
    time
    warnings
  }
  openIncidents: incidents(open: true, first: 0) {
    totalCount
  }
  unacknowledged: incidents(acknowledged: false, first: 0) {
    totalCount
  }
}
    fragment Verdict on Tick {
  time
  status
  flagged
  accepted {
    by
    at
  }
  anomalies {
    kind
  }
  estimate {
    violations {
      kind
    }
    totals {
      undeterminedBusCount
    }
  }
}
fragment Settings on Settings {
  method
  solver
  falseAlarmRate
}`, {"fragmentName":"GridHead"}) as unknown as TypedDocumentString<GridHeadFragment, unknown>;
export const BusStateFragmentDoc = new TypedDocumentString(`
    fragment BusState on BusEstimate {
  voltagePu
  voltageKv
  voltageStdDevPu
  angleDeg
  angleStdDevDeg
  injectionMw
  injectionStdDevMw
  injectionMvar
  injectionStdDevMvar
}
    `, {"fragmentName":"BusState"}) as unknown as TypedDocumentString<BusStateFragment, unknown>;
export const FlowFragmentDoc = new TypedDocumentString(`
    fragment Flow on BranchEstimate {
  branch {
    id
  }
  closed
  fromMw
  fromMvar
  toMw
  toMvar
  fromAmperes
  toAmperes
  lossMw
  loadingPercent
}
    `, {"fragmentName":"Flow"}) as unknown as TypedDocumentString<FlowFragment, unknown>;
export const TapFragmentDoc = new TypedDocumentString(`
    fragment Tap on TapEstimate {
  branch {
    id
    tapChanger {
      lowest
      highest
      positionInModel
    }
  }
  position
  ratio
  shiftDeg
}
    `, {"fragmentName":"Tap"}) as unknown as TypedDocumentString<TapFragment, unknown>;
export const ReadingFragmentDoc = new TypedDocumentString(`
    fragment Reading on SensorResult {
  sensor {
    id
    unit
    stdDev
    retiredAt
  }
  reading
  estimate
  normalisedResidual
  critical
}
    `, {"fragmentName":"Reading"}) as unknown as TypedDocumentString<ReadingFragment, unknown>;
export const EvidenceFragmentDoc = new TypedDocumentString(`
    fragment Evidence on Evidence {
  badData
  topologyError
  falseDataInjection
}
    `, {"fragmentName":"Evidence"}) as unknown as TypedDocumentString<EvidenceFragment, unknown>;
export const ViolationFragmentDoc = new TypedDocumentString(`
    fragment Violation on Violation {
  kind
  message
  excessPercent
  bus {
    id
  }
  branch {
    id
  }
}
    `, {"fragmentName":"Violation"}) as unknown as TypedDocumentString<ViolationFragment, unknown>;
export const StateFragmentDoc = new TypedDocumentString(`
    fragment State on Estimate {
  voltageMagnitudes
  voltageAngles
  injectionsMw
}
    `, {"fragmentName":"State"}) as unknown as TypedDocumentString<StateFragment, unknown>;
export const ExpectationFragmentDoc = new TypedDocumentString(`
    fragment Expectation on Prior {
  medianReal
  medianImaginary
  spreadReal
  spreadImaginary
  injections {
    medianMw
    spreadMw
  }
}
    `, {"fragmentName":"Expectation"}) as unknown as TypedDocumentString<ExpectationFragment, unknown>;
export const ShownTickFragmentDoc = new TypedDocumentString(`
    fragment ShownTick on Tick {
  ...Verdict
  statusReason
  evidence {
    ...Evidence
  }
  anomalies {
    ...Finding
    ... on FalseDataInjection {
      affected(first: 13) {
        bus {
          id
        }
        reportedMw
        expectedMw
      }
      hiddenViolations {
        ...Violation
      }
      inventedViolations {
        ...Violation
      }
    }
  }
  unobservableBuses {
    id
  }
  fit {
    chiSquare
    degreesOfFreedom
  }
  estimate {
    reconstructed
    voltageMagnitudes
    flowsMw
    loadingsPercent
    totals {
      loadMw
      generationMw
      lossesMw
    }
    violations {
      ...Violation
    }
    openBranches
    filledBuses {
      id
    }
  }
  prior {
    history {
      time
      distance
      weight
    }
  }
  snapshot: estimate(kind: SNAPSHOT) @include(if: $againstPrior) {
    ...State
  }
  expectation: prior @include(if: $againstPrior) {
    ...Expectation
  }
}
    fragment Finding on Anomaly {
  kind
  time
  score
  message
  incidentId
  ... on BadData {
    sensors {
      id
      bus {
        id
      }
    }
  }
  ... on TopologyError {
    closed
    branch {
      id
    }
  }
  ... on FalseDataInjection {
    test
    buses(first: 4) {
      id
    }
  }
}
fragment Verdict on Tick {
  time
  status
  flagged
  accepted {
    by
    at
  }
  anomalies {
    kind
  }
  estimate {
    violations {
      kind
    }
    totals {
      undeterminedBusCount
    }
  }
}
fragment State on Estimate {
  voltageMagnitudes
  voltageAngles
  injectionsMw
}
fragment Expectation on Prior {
  medianReal
  medianImaginary
  spreadReal
  spreadImaginary
  injections {
    medianMw
    spreadMw
  }
}
fragment Violation on Violation {
  kind
  message
  excessPercent
  bus {
    id
  }
  branch {
    id
  }
}
fragment Evidence on Evidence {
  badData
  topologyError
  falseDataInjection
}`, {"fragmentName":"ShownTick"}) as unknown as TypedDocumentString<ShownTickFragment, unknown>;
export const ReplayFragmentDoc = new TypedDocumentString(`
    fragment Replay on Replay {
  id
  gridId
  from
  to
  status
  progress
  scanCount
  failure
  setup
  settings {
    ...Settings
  }
  started {
    by
    at
  }
}
    fragment Settings on Settings {
  method
  solver
  falseAlarmRate
}`, {"fragmentName":"Replay"}) as unknown as TypedDocumentString<ReplayFragment, unknown>;
export const BlameFragmentDoc = new TypedDocumentString(`
    fragment Blame on Tick {
  status
  anomalies {
    ...Finding
  }
}
    fragment Finding on Anomaly {
  kind
  time
  score
  message
  incidentId
  ... on BadData {
    sensors {
      id
      bus {
        id
      }
    }
  }
  ... on TopologyError {
    closed
    branch {
      id
    }
  }
  ... on FalseDataInjection {
    test
    buses(first: 4) {
      id
    }
  }
}`, {"fragmentName":"Blame"}) as unknown as TypedDocumentString<BlameFragment, unknown>;
export const BusRowFragmentDoc = new TypedDocumentString(`
    fragment BusRow on BusEstimate {
  bus {
    id
  }
  voltagePu
  voltageKv
  voltageStdDevPu
  angleDeg
  injectionMw
  injectionMvar
}
    `, {"fragmentName":"BusRow"}) as unknown as TypedDocumentString<BusRowFragment, unknown>;
export const BankRowFragmentDoc = new TypedDocumentString(`
    fragment BankRow on ShuntEstimate {
  shunt {
    id
  }
  steps
  injectionMvar
}
    `, {"fragmentName":"BankRow"}) as unknown as TypedDocumentString<BankRowFragment, unknown>;
export const TimelineFragmentDoc = new TypedDocumentString(`
    fragment Timeline on Timeline {
  bucketSeconds
  points {
    time
    peakTime
    tickCount
    anomalyCount
    topologyChanges
    unsoundCount
    evidence {
      ...Evidence
    }
  }
}
    fragment Evidence on Evidence {
  badData
  topologyError
  falseDataInjection
}`, {"fragmentName":"Timeline"}) as unknown as TypedDocumentString<TimelineFragment, unknown>;
export const SeriesFragmentDoc = new TypedDocumentString(`
    fragment Series on Series {
  unit
  bucketSeconds
  points {
    time
    flaggedCount
    reading
    readingMin
    readingMax
    snapshot
    trusted
    priorMedian
    priorSpread
  }
}
    `, {"fragmentName":"Series"}) as unknown as TypedDocumentString<SeriesFragment, unknown>;
export const SensorFaultFragmentDoc = new TypedDocumentString(`
    fragment SensorFault on SensorFault {
  condition
  message
  since
  sensor {
    id
    unit
    scale
    stdDev
  }
  cure {
    scale
    stdDev
    inService
  }
  evidence {
    time
    reading
    expected
  }
}
    `, {"fragmentName":"SensorFault"}) as unknown as TypedDocumentString<SensorFaultFragment, unknown>;
export const ModelErrorFragmentDoc = new TypedDocumentString(`
    fragment ModelError on ModelError {
  branch {
    id
  }
  parameter
  factor
  stdDev
  message
  since
  evidence {
    time
    factor
    stdDev
  }
}
    `, {"fragmentName":"ModelError"}) as unknown as TypedDocumentString<ModelErrorFragment, unknown>;
export const EquipmentChangesFragmentDoc = new TypedDocumentString(`
    fragment EquipmentChanges on EquipmentChanges {
  added
  addedNames
  removed
  changed
}
    `, {"fragmentName":"EquipmentChanges"}) as unknown as TypedDocumentString<EquipmentChangesFragment, unknown>;
export const ModelChangesFragmentDoc = new TypedDocumentString(`
    fragment ModelChanges on ModelChanges {
  summary
  buses {
    ...EquipmentChanges
  }
  branches {
    ...EquipmentChanges
  }
  shunts {
    ...EquipmentChanges
  }
  renamed {
    inFile
    id
  }
  strandedSensors {
    id
    reason
  }
  warnings
}
    fragment EquipmentChanges on EquipmentChanges {
  added
  addedNames
  removed
  changed
}`, {"fragmentName":"ModelChanges"}) as unknown as TypedDocumentString<ModelChangesFragment, unknown>;
export const IncidentsDocument = new TypedDocumentString(`
    query Incidents($grid: ID!, $from: DateTime, $to: DateTime, $kinds: [AnomalyKind!], $open: Boolean, $acknowledged: Boolean, $first: Int!, $after: String) {
  grid(id: $grid) {
    page: incidents(
      from: $from
      to: $to
      kinds: $kinds
      open: $open
      acknowledged: $acknowledged
      first: $first
      after: $after
    ) {
      totalCount
      nodes {
        ...Incident
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
}
    fragment Finding on Anomaly {
  kind
  time
  score
  message
  incidentId
  ... on BadData {
    sensors {
      id
      bus {
        id
      }
    }
  }
  ... on TopologyError {
    closed
    branch {
      id
    }
  }
  ... on FalseDataInjection {
    test
    buses(first: 4) {
      id
    }
  }
}
fragment Incident on Incident {
  id
  kind
  firstTime
  lastTime
  tickCount
  open
  accepted
  note
  acknowledged {
    by
    at
  }
  peak {
    ...Finding
  }
}`) as unknown as TypedDocumentString<IncidentsQuery, IncidentsQueryVariables>;
export const AnomaliesDocument = new TypedDocumentString(`
    query Anomalies($grid: ID!, $from: DateTime, $to: DateTime, $kinds: [AnomalyKind!], $bus: ID, $branch: ID, $sensor: ID, $first: Int!, $after: String) {
  grid(id: $grid) {
    page: anomalies(
      from: $from
      to: $to
      kinds: $kinds
      bus: $bus
      branch: $branch
      sensor: $sensor
      newestFirst: true
      first: $first
      after: $after
    ) {
      nodes {
        ...Finding
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
}
    fragment Finding on Anomaly {
  kind
  time
  score
  message
  incidentId
  ... on BadData {
    sensors {
      id
      bus {
        id
      }
    }
  }
  ... on TopologyError {
    closed
    branch {
      id
    }
  }
  ... on FalseDataInjection {
    test
    buses(first: 4) {
      id
    }
  }
}`) as unknown as TypedDocumentString<AnomaliesQuery, AnomaliesQueryVariables>;
export const WorstSensorsDocument = new TypedDocumentString(`
    query WorstSensors($grid: ID!, $from: DateTime, $to: DateTime) {
  grid(id: $grid) {
    worstSensors(from: $from, to: $to, first: 5) {
      nodes {
        anomalyCount
        sensor {
          id
        }
      }
    }
  }
}
    `) as unknown as TypedDocumentString<WorstSensorsQuery, WorstSensorsQueryVariables>;
export const AcceptTickDocument = new TypedDocumentString(`
    mutation AcceptTick($grid: ID!, $time: DateTime!) {
  acceptTick(gridId: $grid, time: $time) {
    time
  }
}
    `) as unknown as TypedDocumentString<AcceptTickMutation, AcceptTickMutationVariables>;
export const AcknowledgeIncidentsDocument = new TypedDocumentString(`
    mutation AcknowledgeIncidents($grid: ID!, $ids: [ID!]!, $note: String) {
  acknowledgeIncidents(gridId: $grid, ids: $ids, note: $note)
}
    `) as unknown as TypedDocumentString<AcknowledgeIncidentsMutation, AcknowledgeIncidentsMutationVariables>;
export const ExampleGridsDocument = new TypedDocumentString(`
    query ExampleGrids {
  grids {
    id
  }
}
    `) as unknown as TypedDocumentString<ExampleGridsQuery, ExampleGridsQueryVariables>;
export const GridHeadDocument = new TypedDocumentString(`
    query GridHead($grid: ID!) {
  grid(id: $grid) {
    ...GridHead
  }
}
    fragment Verdict on Tick {
  time
  status
  flagged
  accepted {
    by
    at
  }
  anomalies {
    kind
  }
  estimate {
    violations {
      kind
    }
    totals {
      undeterminedBusCount
    }
  }
}
fragment GridHead on Grid {
  id
  createdAt
  busCount
  branchCount
  sensorCount
  warnings
  revision {
    number
    from
  }
  settings {
    ...Settings
  }
  tick {
    ...Verdict
  }
  last: tick(at: "9999-01-01T00:00:00Z") {
    time
    warnings
  }
  openIncidents: incidents(open: true, first: 0) {
    totalCount
  }
  unacknowledged: incidents(acknowledged: false, first: 0) {
    totalCount
  }
}
fragment Settings on Settings {
  method
  solver
  falseAlarmRate
}`) as unknown as TypedDocumentString<GridHeadQuery, GridHeadQueryVariables>;
export const GridsDocument = new TypedDocumentString(`
    query Grids {
  grids {
    ...GridHead
  }
}
    fragment Verdict on Tick {
  time
  status
  flagged
  accepted {
    by
    at
  }
  anomalies {
    kind
  }
  estimate {
    violations {
      kind
    }
    totals {
      undeterminedBusCount
    }
  }
}
fragment GridHead on Grid {
  id
  createdAt
  busCount
  branchCount
  sensorCount
  warnings
  revision {
    number
    from
  }
  settings {
    ...Settings
  }
  tick {
    ...Verdict
  }
  last: tick(at: "9999-01-01T00:00:00Z") {
    time
    warnings
  }
  openIncidents: incidents(open: true, first: 0) {
    totalCount
  }
  unacknowledged: incidents(acknowledged: false, first: 0) {
    totalCount
  }
}
fragment Settings on Settings {
  method
  solver
  falseAlarmRate
}`) as unknown as TypedDocumentString<GridsQuery, GridsQueryVariables>;
export const TickTimeDocument = new TypedDocumentString(`
    query TickTime($grid: ID!, $at: DateTime) {
  grid(id: $grid) {
    tick(at: $at) {
      time
    }
  }
}
    `) as unknown as TypedDocumentString<TickTimeQuery, TickTimeQueryVariables>;
export const NewTicksDocument = new TypedDocumentString(`
    subscription NewTicks($grid: ID!) {
  tickEstimated(gridId: $grid) {
    time
  }
}
    `) as unknown as TypedDocumentString<NewTicksSubscription, NewTicksSubscriptionVariables>;
export const FirstTickDocument = new TypedDocumentString(`
    query FirstTick($grid: ID!, $from: DateTime!) {
  grid(id: $grid) {
    ticks(from: $from, first: 1) {
      nodes {
        time
        warnings
      }
    }
  }
}
    `) as unknown as TypedDocumentString<FirstTickQuery, FirstTickQueryVariables>;
export const DeleteScansDocument = new TypedDocumentString(`
    mutation DeleteScans($grid: ID!, $from: DateTime!, $to: DateTime!) {
  deleteScans(gridId: $grid, from: $from, to: $to)
}
    `) as unknown as TypedDocumentString<DeleteScansMutation, DeleteScansMutationVariables>;
export const PlaceDetailsDocument = new TypedDocumentString(`
    query PlaceDetails($grid: ID!, $at: DateTime!, $buses: [ID!]!, $branches: [ID!]!, $sensors: [ID!]!, $withTaps: Boolean!, $withShunts: Boolean!) {
  grid(id: $grid) {
    tick(at: $at) {
      snapshot: estimate(kind: SNAPSHOT) {
        buses(ids: $buses) {
          ...BusState
        }
        branches(ids: $branches) {
          ...Flow
        }
      }
      trusted: estimate {
        reconstructed
        taps @include(if: $withTaps) {
          ...Tap
        }
        shunts @include(if: $withShunts) {
          ...BankRow
        }
        buses(ids: $buses) {
          ...BusState
        }
        branches(ids: $branches) {
          ...Flow
        }
      }
      sensors(ids: $sensors) {
        ...Reading
      }
    }
  }
}
    fragment BusState on BusEstimate {
  voltagePu
  voltageKv
  voltageStdDevPu
  angleDeg
  angleStdDevDeg
  injectionMw
  injectionStdDevMw
  injectionMvar
  injectionStdDevMvar
}
fragment Flow on BranchEstimate {
  branch {
    id
  }
  closed
  fromMw
  fromMvar
  toMw
  toMvar
  fromAmperes
  toAmperes
  lossMw
  loadingPercent
}
fragment Tap on TapEstimate {
  branch {
    id
    tapChanger {
      lowest
      highest
      positionInModel
    }
  }
  position
  ratio
  shiftDeg
}
fragment Reading on SensorResult {
  sensor {
    id
    unit
    stdDev
    retiredAt
  }
  reading
  estimate
  normalisedResidual
  critical
}
fragment BankRow on ShuntEstimate {
  shunt {
    id
  }
  steps
  injectionMvar
}`) as unknown as TypedDocumentString<PlaceDetailsQuery, PlaceDetailsQueryVariables>;
export const NetworkDocument = new TypedDocumentString(`
    query Network($grid: ID!) {
  grid(id: $grid) {
    substations {
      id
      name
    }
    buses {
      id
      name
      baseKv
      removed
      lowestVoltagePu
      highestVoltagePu
      substation {
        id
      }
      coordinates {
        x
        y
        geographic
      }
    }
    branches {
      id
      name
      kind
      closedInModel
      removed
      from {
        id
      }
      to {
        id
      }
      rating {
        fromMva
        toMva
        fromAmperes
        toAmperes
      }
    }
    shunts {
      id
      name
      stepCount
      ratedMvar
      removed
      bus {
        id
      }
    }
    appliances {
      id
      name
      kind
      bus {
        id
      }
    }
  }
}
    `) as unknown as TypedDocumentString<NetworkQuery, NetworkQueryVariables>;
export const SensorsDocument = new TypedDocumentString(`
    query Sensors($grid: ID!) {
  grid(id: $grid) {
    sensors {
      id
      kind
      unit
      bus {
        id
      }
      branch {
        id
      }
    }
  }
}
    `) as unknown as TypedDocumentString<SensorsQuery, SensorsQueryVariables>;
export const ShownTickDocument = new TypedDocumentString(`
    query ShownTick($grid: ID!, $at: DateTime!, $againstPrior: Boolean!) {
  grid(id: $grid) {
    tick(at: $at) {
      ...ShownTick
    }
  }
}
    fragment Finding on Anomaly {
  kind
  time
  score
  message
  incidentId
  ... on BadData {
    sensors {
      id
      bus {
        id
      }
    }
  }
  ... on TopologyError {
    closed
    branch {
      id
    }
  }
  ... on FalseDataInjection {
    test
    buses(first: 4) {
      id
    }
  }
}
fragment Verdict on Tick {
  time
  status
  flagged
  accepted {
    by
    at
  }
  anomalies {
    kind
  }
  estimate {
    violations {
      kind
    }
    totals {
      undeterminedBusCount
    }
  }
}
fragment State on Estimate {
  voltageMagnitudes
  voltageAngles
  injectionsMw
}
fragment Expectation on Prior {
  medianReal
  medianImaginary
  spreadReal
  spreadImaginary
  injections {
    medianMw
    spreadMw
  }
}
fragment Violation on Violation {
  kind
  message
  excessPercent
  bus {
    id
  }
  branch {
    id
  }
}
fragment ShownTick on Tick {
  ...Verdict
  statusReason
  evidence {
    ...Evidence
  }
  anomalies {
    ...Finding
    ... on FalseDataInjection {
      affected(first: 13) {
        bus {
          id
        }
        reportedMw
        expectedMw
      }
      hiddenViolations {
        ...Violation
      }
      inventedViolations {
        ...Violation
      }
    }
  }
  unobservableBuses {
    id
  }
  fit {
    chiSquare
    degreesOfFreedom
  }
  estimate {
    reconstructed
    voltageMagnitudes
    flowsMw
    loadingsPercent
    totals {
      loadMw
      generationMw
      lossesMw
    }
    violations {
      ...Violation
    }
    openBranches
    filledBuses {
      id
    }
  }
  prior {
    history {
      time
      distance
      weight
    }
  }
  snapshot: estimate(kind: SNAPSHOT) @include(if: $againstPrior) {
    ...State
  }
  expectation: prior @include(if: $againstPrior) {
    ...Expectation
  }
}
fragment Evidence on Evidence {
  badData
  topologyError
  falseDataInjection
}`) as unknown as TypedDocumentString<ShownTickQuery, ShownTickQueryVariables>;
export const ReplaysDocument = new TypedDocumentString(`
    query Replays($grid: ID!, $first: Int!, $after: String) {
  grid(id: $grid) {
    replays(first: $first, after: $after) {
      nodes {
        ...Replay
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
}
    fragment Settings on Settings {
  method
  solver
  falseAlarmRate
}
fragment Replay on Replay {
  id
  gridId
  from
  to
  status
  progress
  scanCount
  failure
  setup
  settings {
    ...Settings
  }
  started {
    by
    at
  }
}`) as unknown as TypedDocumentString<ReplaysQuery, ReplaysQueryVariables>;
export const ReplayResultDocument = new TypedDocumentString(`
    query ReplayResult($id: ID!, $maxPoints: Int!, $first: Int!, $after: String) {
  replay(id: $id) {
    ...Replay
    timeline(maxPoints: $maxPoints) {
      ...Timeline
    }
    changes(first: $first, after: $after) {
      totalCount
      nodes {
        time
        original {
          ...Blame
        }
        replayed {
          ...Blame
        }
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
}
    fragment Finding on Anomaly {
  kind
  time
  score
  message
  incidentId
  ... on BadData {
    sensors {
      id
      bus {
        id
      }
    }
  }
  ... on TopologyError {
    closed
    branch {
      id
    }
  }
  ... on FalseDataInjection {
    test
    buses(first: 4) {
      id
    }
  }
}
fragment Settings on Settings {
  method
  solver
  falseAlarmRate
}
fragment Replay on Replay {
  id
  gridId
  from
  to
  status
  progress
  scanCount
  failure
  setup
  settings {
    ...Settings
  }
  started {
    by
    at
  }
}
fragment Blame on Tick {
  status
  anomalies {
    ...Finding
  }
}
fragment Evidence on Evidence {
  badData
  topologyError
  falseDataInjection
}
fragment Timeline on Timeline {
  bucketSeconds
  points {
    time
    peakTime
    tickCount
    anomalyCount
    topologyChanges
    unsoundCount
    evidence {
      ...Evidence
    }
  }
}`) as unknown as TypedDocumentString<ReplayResultQuery, ReplayResultQueryVariables>;
export const StartReplayDocument = new TypedDocumentString(`
    mutation StartReplay($grid: ID!, $from: DateTime!, $to: DateTime!, $settings: SettingsInput!, $setup: ReplaySetup!) {
  startReplay(
    gridId: $grid
    from: $from
    to: $to
    settings: $settings
    setup: $setup
  ) {
    id
  }
}
    `) as unknown as TypedDocumentString<StartReplayMutation, StartReplayMutationVariables>;
export const CancelReplayDocument = new TypedDocumentString(`
    mutation CancelReplay($id: ID!) {
  cancelReplay(id: $id) {
    id
  }
}
    `) as unknown as TypedDocumentString<CancelReplayMutation, CancelReplayMutationVariables>;
export const DeleteReplayDocument = new TypedDocumentString(`
    mutation DeleteReplay($id: ID!) {
  deleteReplay(id: $id)
}
    `) as unknown as TypedDocumentString<DeleteReplayMutation, DeleteReplayMutationVariables>;
export const ViewerDocument = new TypedDocumentString(`
    query Viewer {
  viewer {
    role
    name
    keyRequired
  }
}
    `) as unknown as TypedDocumentString<ViewerQuery, ViewerQueryVariables>;
export const TableRowsDocument = new TypedDocumentString(`
    query TableRows($grid: ID!, $at: DateTime!, $buses: Boolean! = false, $branches: Boolean! = false, $sensors: Boolean! = false, $taps: Boolean! = false, $banks: Boolean! = false) {
  grid(id: $grid) {
    tick(at: $at) {
      time
      estimate {
        reconstructed
        violations {
          ...Violation
        }
        buses @include(if: $buses) {
          ...BusRow
        }
        branches @include(if: $branches) {
          ...Flow
        }
        taps @include(if: $taps) {
          ...Tap
        }
        shunts @include(if: $banks) {
          ...BankRow
        }
      }
      anomalies {
        ...Finding
      }
      sensors @include(if: $sensors) {
        ...Reading
      }
    }
  }
}
    fragment Finding on Anomaly {
  kind
  time
  score
  message
  incidentId
  ... on BadData {
    sensors {
      id
      bus {
        id
      }
    }
  }
  ... on TopologyError {
    closed
    branch {
      id
    }
  }
  ... on FalseDataInjection {
    test
    buses(first: 4) {
      id
    }
  }
}
fragment Flow on BranchEstimate {
  branch {
    id
  }
  closed
  fromMw
  fromMvar
  toMw
  toMvar
  fromAmperes
  toAmperes
  lossMw
  loadingPercent
}
fragment Tap on TapEstimate {
  branch {
    id
    tapChanger {
      lowest
      highest
      positionInModel
    }
  }
  position
  ratio
  shiftDeg
}
fragment Reading on SensorResult {
  sensor {
    id
    unit
    stdDev
    retiredAt
  }
  reading
  estimate
  normalisedResidual
  critical
}
fragment Violation on Violation {
  kind
  message
  excessPercent
  bus {
    id
  }
  branch {
    id
  }
}
fragment BusRow on BusEstimate {
  bus {
    id
  }
  voltagePu
  voltageKv
  voltageStdDevPu
  angleDeg
  injectionMw
  injectionMvar
}
fragment BankRow on ShuntEstimate {
  shunt {
    id
  }
  steps
  injectionMvar
}`) as unknown as TypedDocumentString<TableRowsQuery, TableRowsQueryVariables>;
export const TimelineDocument = new TypedDocumentString(`
    query Timeline($grid: ID!, $from: DateTime, $to: DateTime, $maxPoints: Int!) {
  grid(id: $grid) {
    timeline(from: $from, to: $to, maxPoints: $maxPoints) {
      ...Timeline
    }
  }
}
    fragment Evidence on Evidence {
  badData
  topologyError
  falseDataInjection
}
fragment Timeline on Timeline {
  bucketSeconds
  points {
    time
    peakTime
    tickCount
    anomalyCount
    topologyChanges
    unsoundCount
    evidence {
      ...Evidence
    }
  }
}`) as unknown as TypedDocumentString<TimelineQuery, TimelineQueryVariables>;
export const BusSeriesDocument = new TypedDocumentString(`
    query BusSeries($grid: ID!, $id: ID!, $quantity: BusQuantity!, $from: DateTime, $to: DateTime, $maxPoints: Int!) {
  grid(id: $grid) {
    series: busSeries(
      bus: $id
      quantity: $quantity
      from: $from
      to: $to
      maxPoints: $maxPoints
    ) {
      ...Series
    }
  }
}
    fragment Series on Series {
  unit
  bucketSeconds
  points {
    time
    flaggedCount
    reading
    readingMin
    readingMax
    snapshot
    trusted
    priorMedian
    priorSpread
  }
}`) as unknown as TypedDocumentString<BusSeriesQuery, BusSeriesQueryVariables>;
export const BranchSeriesDocument = new TypedDocumentString(`
    query BranchSeries($grid: ID!, $id: ID!, $quantity: BranchQuantity!, $from: DateTime, $to: DateTime, $maxPoints: Int!) {
  grid(id: $grid) {
    series: branchSeries(
      branch: $id
      quantity: $quantity
      from: $from
      to: $to
      maxPoints: $maxPoints
    ) {
      ...Series
    }
  }
}
    fragment Series on Series {
  unit
  bucketSeconds
  points {
    time
    flaggedCount
    reading
    readingMin
    readingMax
    snapshot
    trusted
    priorMedian
    priorSpread
  }
}`) as unknown as TypedDocumentString<BranchSeriesQuery, BranchSeriesQueryVariables>;
export const SensorSeriesDocument = new TypedDocumentString(`
    query SensorSeries($grid: ID!, $id: ID!, $from: DateTime, $to: DateTime, $maxPoints: Int!) {
  grid(id: $grid) {
    series: sensorSeries(sensor: $id, from: $from, to: $to, maxPoints: $maxPoints) {
      ...Series
    }
  }
}
    fragment Series on Series {
  unit
  bucketSeconds
  points {
    time
    flaggedCount
    reading
    readingMin
    readingMax
    snapshot
    trusted
    priorMedian
    priorSpread
  }
}`) as unknown as TypedDocumentString<SensorSeriesQuery, SensorSeriesQueryVariables>;
export const NeighboursDocument = new TypedDocumentString(`
    query Neighbours($grid: ID!, $before: DateTime!, $at: DateTime!, $after: DateTime!) {
  grid(id: $grid) {
    previous: tick(at: $before) {
      time
    }
    next: ticks(from: $after, first: 1) {
      nodes {
        time
      }
    }
    previousAnomaly: anomalies(to: $at, newestFirst: true, first: 1) {
      nodes {
        time
      }
    }
    nextAnomaly: anomalies(from: $after, first: 1) {
      nodes {
        time
      }
    }
  }
}
    `) as unknown as TypedDocumentString<NeighboursQuery, NeighboursQueryVariables>;
export const DiagnosesDocument = new TypedDocumentString(`
    query Diagnoses($grid: ID!) {
  grid(id: $grid) {
    settings {
      learning
    }
    lesson {
      time
    }
    sensorFaults {
      ...SensorFault
    }
    modelErrors {
      ...ModelError
    }
  }
}
    fragment SensorFault on SensorFault {
  condition
  message
  since
  sensor {
    id
    unit
    scale
    stdDev
  }
  cure {
    scale
    stdDev
    inService
  }
  evidence {
    time
    reading
    expected
  }
}
fragment ModelError on ModelError {
  branch {
    id
  }
  parameter
  factor
  stdDev
  message
  since
  evidence {
    time
    factor
    stdDev
  }
}`) as unknown as TypedDocumentString<DiagnosesQuery, DiagnosesQueryVariables>;
export const RetirementsDocument = new TypedDocumentString(`
    query Retirements($grid: ID!) {
  grid(id: $grid) {
    sensors {
      retiredAt
    }
  }
}
    `) as unknown as TypedDocumentString<RetirementsQuery, RetirementsQueryVariables>;
export const RevisionsDocument = new TypedDocumentString(`
    query Revisions($grid: ID!) {
  grid(id: $grid) {
    revisions {
      number
      from
      createdAt
      createdBy
      changes {
        ...ModelChanges
      }
    }
  }
}
    fragment EquipmentChanges on EquipmentChanges {
  added
  addedNames
  removed
  changed
}
fragment ModelChanges on ModelChanges {
  summary
  buses {
    ...EquipmentChanges
  }
  branches {
    ...EquipmentChanges
  }
  shunts {
    ...EquipmentChanges
  }
  renamed {
    inFile
    id
  }
  strandedSensors {
    id
    reason
  }
  warnings
}`) as unknown as TypedDocumentString<RevisionsQuery, RevisionsQueryVariables>;
export const UpdateSensorDocument = new TypedDocumentString(`
    mutation UpdateSensor($grid: ID!, $change: SensorChangeInput!) {
  updateSensors(gridId: $grid, sensors: [$change]) {
    id
  }
}
    `) as unknown as TypedDocumentString<UpdateSensorMutation, UpdateSensorMutationVariables>;
export const CorrectBranchDocument = new TypedDocumentString(`
    mutation CorrectBranch($grid: ID!, $from: DateTime!, $correction: BranchCorrectionInput!) {
  correctBranches(gridId: $grid, from: $from, corrections: [$correction]) {
    id
  }
}
    `) as unknown as TypedDocumentString<CorrectBranchMutation, CorrectBranchMutationVariables>;
export const PreviewRevisionDocument = new TypedDocumentString(`
    mutation PreviewRevision($grid: ID!, $model: FileInput!, $modelParts: [FileInput!], $encoding: String, $from: DateTime!) {
  previewRevision(
    gridId: $grid
    model: $model
    modelParts: $modelParts
    encoding: $encoding
    from: $from
  ) {
    ...ModelChanges
  }
}
    fragment EquipmentChanges on EquipmentChanges {
  added
  addedNames
  removed
  changed
}
fragment ModelChanges on ModelChanges {
  summary
  buses {
    ...EquipmentChanges
  }
  branches {
    ...EquipmentChanges
  }
  shunts {
    ...EquipmentChanges
  }
  renamed {
    inFile
    id
  }
  strandedSensors {
    id
    reason
  }
  warnings
}`) as unknown as TypedDocumentString<PreviewRevisionMutation, PreviewRevisionMutationVariables>;
export const ReviseGridDocument = new TypedDocumentString(`
    mutation ReviseGrid($grid: ID!, $model: FileInput!, $modelParts: [FileInput!], $encoding: String, $from: DateTime!) {
  reviseGridFromFiles(
    gridId: $grid
    model: $model
    modelParts: $modelParts
    encoding: $encoding
    from: $from
  ) {
    id
  }
}
    `) as unknown as TypedDocumentString<ReviseGridMutation, ReviseGridMutationVariables>;
export const GridSettingsDocument = new TypedDocumentString(`
    query GridSettings($grid: ID!) {
  grid(id: $grid) {
    settings {
      method
      solver
      falseAlarmRate
      zeroInjectionBuses {
        id
      }
      scanSeconds
      maxReportAgeSeconds
      learning
    }
  }
}
    `) as unknown as TypedDocumentString<GridSettingsQuery, GridSettingsQueryVariables>;
export const UpdateSettingsDocument = new TypedDocumentString(`
    mutation UpdateSettings($grid: ID!, $settings: SettingsInput!) {
  updateSettings(gridId: $grid, settings: $settings) {
    id
  }
}
    `) as unknown as TypedDocumentString<UpdateSettingsMutation, UpdateSettingsMutationVariables>;
export const ImportFilesDocument = new TypedDocumentString(`
    mutation ImportFiles($grid: ID!, $model: FileInput!, $modelParts: [FileInput!], $sensors: FileInput, $readings: FileInput, $options: TableOptionsInput, $settings: SettingsInput) {
  importFiles(
    gridId: $grid
    model: $model
    modelParts: $modelParts
    sensors: $sensors
    readings: $readings
    options: $options
    settings: $settings
  ) {
    grid {
      id
      busCount
      sensorCount
    }
    scanCount
    warnings
  }
}
    `) as unknown as TypedDocumentString<ImportFilesMutation, ImportFilesMutationVariables>;