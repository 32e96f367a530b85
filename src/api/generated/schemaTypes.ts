import type { GraphQLResolveInfo, GraphQLScalarType, GraphQLScalarTypeConfig } from 'graphql';
import type { Placed, SettingsView, EstimateView, PlacedEstimate, PlacedFlow, ViolationView, ScanView, RevisionView, LessonView, SensorFaultView, ModelErrorView, BadDataView, TopologyErrorView, InjectionView, IncidentView, IncidentPageView, PriorView, ReplayView, ChangePageView } from '../../api/answers/views.ts';
import type { StoredGrid } from '../../store/storedGrid.ts';
import type { TickSummary } from '../../store/tick.ts';
import type { Context } from '../context.ts';
export type Maybe<T> = T | null;
export type InputMaybe<T> = Maybe<T>;
export type Exact<T extends { [key: string]: unknown }> = { [K in keyof T]: T[K] };
export type MakeOptional<T, K extends keyof T> = Omit<T, K> & { [SubKey in K]?: Maybe<T[SubKey]> };
export type MakeMaybe<T, K extends keyof T> = Omit<T, K> & { [SubKey in K]: Maybe<T[SubKey]> };
export type MakeEmpty<T extends { [key: string]: unknown }, K extends keyof T> = { [_ in K]?: never };
export type Incremental<T> = T | { [P in keyof T]?: P extends ' $fragmentName' | '__typename' ? T[P] : never };
export type Omit<T, K extends keyof T> = Pick<T, Exclude<keyof T, K>>;
export type RequireFields<T, K extends keyof T> = Omit<T, K> & { [P in K]-?: NonNullable<T[P]> };
/** All built-in and custom scalars, mapped to their actual values */
export type Scalars = {
  ID: { input: string; output: string | number; }
  String: { input: string; output: string; }
  Boolean: { input: boolean; output: boolean; }
  Int: { input: number; output: number; }
  Float: { input: number; output: number; }
  DateTime: { input: string; output: number; }
};

export type AffectedBus = {
  readonly __typename?: 'AffectedBus';
  readonly bus: Bus;
  readonly expectedMw?: Maybe<Scalars['Float']['output']>;
  readonly reportedMw?: Maybe<Scalars['Float']['output']>;
};

export type Anomaly = {
  readonly incidentId?: Maybe<Scalars['ID']['output']>;
  readonly kind: AnomalyKind;
  readonly message: Scalars['String']['output'];
  readonly score: Scalars['Float']['output'];
  readonly time: Scalars['DateTime']['output'];
};

export type AnomalyKind =
  | 'BAD_DATA'
  | 'FALSE_DATA_INJECTION'
  | 'TOPOLOGY_ERROR';

export type AnomalyPage = {
  readonly __typename?: 'AnomalyPage';
  readonly nodes: ReadonlyArray<Anomaly>;
  readonly pageInfo: PageInfo;
};

export type Appliance = {
  readonly __typename?: 'Appliance';
  readonly bus: Bus;
  readonly id?: Maybe<Scalars['ID']['output']>;
  readonly kind: ApplianceKind;
  readonly name?: Maybe<Scalars['String']['output']>;
};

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

export type BadData = Anomaly & {
  readonly __typename?: 'BadData';
  readonly incidentId?: Maybe<Scalars['ID']['output']>;
  readonly kind: AnomalyKind;
  readonly message: Scalars['String']['output'];
  readonly score: Scalars['Float']['output'];
  readonly sensors: ReadonlyArray<Sensor>;
  readonly time: Scalars['DateTime']['output'];
};

export type Branch = {
  readonly __typename?: 'Branch';
  readonly chargingPu: Scalars['Float']['output'];
  readonly closedInModel: Scalars['Boolean']['output'];
  readonly from: Bus;
  readonly id: Scalars['ID']['output'];
  readonly kind: BranchKind;
  readonly name?: Maybe<Scalars['String']['output']>;
  readonly rating?: Maybe<Rating>;
  readonly ratio: Scalars['Float']['output'];
  readonly reactancePu: Scalars['Float']['output'];
  readonly removed: Scalars['Boolean']['output'];
  readonly resistancePu: Scalars['Float']['output'];
  readonly shiftDeg: Scalars['Float']['output'];
  readonly tapChanger?: Maybe<TapChanger>;
  readonly to: Bus;
};

export type BranchCorrection = {
  readonly __typename?: 'BranchCorrection';
  readonly branch: Branch;
  readonly charging: LearnedFactor;
  readonly ratio: LearnedFactor;
  readonly reactance: LearnedFactor;
  readonly resistance: LearnedFactor;
};

export type BranchCorrectionInput = {
  readonly branch: Scalars['ID']['input'];
  readonly factor: Scalars['Float']['input'];
  readonly parameter: BranchParameter;
};

export type BranchEstimate = {
  readonly __typename?: 'BranchEstimate';
  readonly branch: Branch;
  readonly closed: Scalars['Boolean']['output'];
  readonly fromAmperes?: Maybe<Scalars['Float']['output']>;
  readonly fromCurrentPu?: Maybe<Scalars['Float']['output']>;
  readonly fromMvar?: Maybe<Scalars['Float']['output']>;
  readonly fromMw?: Maybe<Scalars['Float']['output']>;
  readonly loadingPercent?: Maybe<Scalars['Float']['output']>;
  readonly lossMw?: Maybe<Scalars['Float']['output']>;
  readonly toAmperes?: Maybe<Scalars['Float']['output']>;
  readonly toCurrentPu?: Maybe<Scalars['Float']['output']>;
  readonly toMvar?: Maybe<Scalars['Float']['output']>;
  readonly toMw?: Maybe<Scalars['Float']['output']>;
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

export type Bus = {
  readonly __typename?: 'Bus';
  readonly appliances: ReadonlyArray<Appliance>;
  readonly baseKv?: Maybe<Scalars['Float']['output']>;
  readonly coordinates?: Maybe<Coordinates>;
  readonly highestVoltagePu?: Maybe<Scalars['Float']['output']>;
  readonly id: Scalars['ID']['output'];
  readonly lowestVoltagePu?: Maybe<Scalars['Float']['output']>;
  readonly name?: Maybe<Scalars['String']['output']>;
  readonly removed: Scalars['Boolean']['output'];
  readonly shunts: ReadonlyArray<Shunt>;
  readonly substation?: Maybe<Substation>;
  readonly voltageLevel?: Maybe<Scalars['String']['output']>;
};

export type BusEstimate = {
  readonly __typename?: 'BusEstimate';
  readonly angleDeg?: Maybe<Scalars['Float']['output']>;
  readonly angleStdDevDeg?: Maybe<Scalars['Float']['output']>;
  readonly bus: Bus;
  readonly injectionMvar?: Maybe<Scalars['Float']['output']>;
  readonly injectionMw?: Maybe<Scalars['Float']['output']>;
  readonly injectionStdDevMvar?: Maybe<Scalars['Float']['output']>;
  readonly injectionStdDevMw?: Maybe<Scalars['Float']['output']>;
  readonly voltageKv?: Maybe<Scalars['Float']['output']>;
  readonly voltagePu?: Maybe<Scalars['Float']['output']>;
  readonly voltageStdDevPu?: Maybe<Scalars['Float']['output']>;
};

export type BusQuantity =
  | 'ACTIVE_POWER'
  | 'ANGLE'
  | 'REACTIVE_POWER'
  | 'VOLTAGE';

export type Calibration = {
  readonly __typename?: 'Calibration';
  readonly lessonTime?: Maybe<Scalars['DateTime']['output']>;
  readonly tickTime?: Maybe<Scalars['DateTime']['output']>;
};

export type Coordinates = {
  readonly __typename?: 'Coordinates';
  readonly geographic: Scalars['Boolean']['output'];
  readonly x: Scalars['Float']['output'];
  readonly y: Scalars['Float']['output'];
};

export type Equipment = Branch | Bus | Sensor | Shunt | Substation;

export type EquipmentChanges = {
  readonly __typename?: 'EquipmentChanges';
  readonly added: ReadonlyArray<Scalars['ID']['output']>;
  readonly addedNames: ReadonlyArray<Maybe<Scalars['String']['output']>>;
  readonly changed: ReadonlyArray<Scalars['ID']['output']>;
  readonly removed: ReadonlyArray<Scalars['ID']['output']>;
};

export type Estimate = {
  readonly __typename?: 'Estimate';
  readonly branches: ReadonlyArray<BranchEstimate>;
  readonly buses: ReadonlyArray<BusEstimate>;
  readonly filledBuses: ReadonlyArray<Bus>;
  readonly flowsMvar: ReadonlyArray<Maybe<Scalars['Float']['output']>>;
  readonly flowsMw: ReadonlyArray<Maybe<Scalars['Float']['output']>>;
  readonly injectionsMvar: ReadonlyArray<Maybe<Scalars['Float']['output']>>;
  readonly injectionsMw: ReadonlyArray<Maybe<Scalars['Float']['output']>>;
  readonly kind: EstimateKind;
  readonly loadingsPercent: ReadonlyArray<Maybe<Scalars['Float']['output']>>;
  readonly objective: Scalars['Float']['output'];
  readonly openBranches: ReadonlyArray<Scalars['ID']['output']>;
  readonly program: Program;
  readonly reconstructed: Scalars['Boolean']['output'];
  readonly sensorValues: ReadonlyArray<Maybe<Scalars['Float']['output']>>;
  readonly shunts: ReadonlyArray<ShuntEstimate>;
  readonly taps: ReadonlyArray<TapEstimate>;
  readonly totals: Totals;
  readonly violations: ReadonlyArray<Violation>;
  readonly voltageAngles: ReadonlyArray<Maybe<Scalars['Float']['output']>>;
  readonly voltageMagnitudes: ReadonlyArray<Maybe<Scalars['Float']['output']>>;
};


export type EstimateBranchesArgs = {
  ids?: InputMaybe<ReadonlyArray<Scalars['ID']['input']>>;
};


export type EstimateBusesArgs = {
  ids?: InputMaybe<ReadonlyArray<Scalars['ID']['input']>>;
};

export type EstimateKind =
  | 'AUGMENTED'
  | 'SNAPSHOT'
  | 'TRUSTED';

export type Evidence = {
  readonly __typename?: 'Evidence';
  readonly badData: Scalars['Float']['output'];
  readonly falseDataInjection?: Maybe<Scalars['Float']['output']>;
  readonly topologyError: Scalars['Float']['output'];
};

export type FalseDataInjection = Anomaly & {
  readonly __typename?: 'FalseDataInjection';
  readonly affected: ReadonlyArray<AffectedBus>;
  readonly buses: ReadonlyArray<Bus>;
  readonly hiddenViolations: ReadonlyArray<Violation>;
  readonly incidentId?: Maybe<Scalars['ID']['output']>;
  readonly inventedViolations: ReadonlyArray<Violation>;
  readonly kind: AnomalyKind;
  readonly message: Scalars['String']['output'];
  readonly score: Scalars['Float']['output'];
  readonly test: AttackTest;
  readonly time: Scalars['DateTime']['output'];
};


export type FalseDataInjectionAffectedArgs = {
  first?: InputMaybe<Scalars['Int']['input']>;
};


export type FalseDataInjectionBusesArgs = {
  first?: InputMaybe<Scalars['Int']['input']>;
};

export type FaultEvidence = {
  readonly __typename?: 'FaultEvidence';
  readonly expected?: Maybe<Scalars['Float']['output']>;
  readonly reading?: Maybe<Scalars['Float']['output']>;
  readonly time: Scalars['DateTime']['output'];
};

export type FileInput = {
  readonly base64: Scalars['String']['input'];
  readonly name: Scalars['String']['input'];
};

export type GoodnessOfFit = {
  readonly __typename?: 'GoodnessOfFit';
  readonly chiSquare: Scalars['Float']['output'];
  readonly criticalSensors: ReadonlyArray<Sensor>;
  readonly degreesOfFreedom: Scalars['Int']['output'];
};

export type Grid = {
  readonly __typename?: 'Grid';
  readonly anomalies: AnomalyPage;
  readonly appliances: ReadonlyArray<Appliance>;
  readonly baseMva: Scalars['Float']['output'];
  readonly branchCount: Scalars['Int']['output'];
  readonly branchSeries: Series;
  readonly branches: ReadonlyArray<Branch>;
  readonly busCount: Scalars['Int']['output'];
  readonly busSeries: Series;
  readonly buses: ReadonlyArray<Bus>;
  readonly createdAt: Scalars['DateTime']['output'];
  readonly id: Scalars['ID']['output'];
  readonly incident?: Maybe<Incident>;
  readonly incidents: IncidentPage;
  readonly lesson?: Maybe<Lesson>;
  readonly modelErrors: ReadonlyArray<ModelError>;
  readonly replays: ReplayPage;
  readonly retentionDays?: Maybe<Scalars['Int']['output']>;
  readonly revision: Revision;
  readonly revisions: ReadonlyArray<Revision>;
  readonly search: ReadonlyArray<Equipment>;
  readonly sensorCount: Scalars['Int']['output'];
  readonly sensorFaults: ReadonlyArray<SensorFault>;
  readonly sensorSeries: Series;
  readonly sensors: ReadonlyArray<Sensor>;
  readonly settings: Settings;
  readonly shunts: ReadonlyArray<Shunt>;
  readonly substations: ReadonlyArray<Substation>;
  readonly thinning?: Maybe<Thinning>;
  readonly tick?: Maybe<Tick>;
  readonly ticks: TickPage;
  readonly timeline: Timeline;
  readonly warnings: ReadonlyArray<Scalars['String']['output']>;
  readonly worstSensors: SensorRecordPage;
};


export type GridAnomaliesArgs = {
  after?: InputMaybe<Scalars['String']['input']>;
  branch?: InputMaybe<Scalars['ID']['input']>;
  bus?: InputMaybe<Scalars['ID']['input']>;
  first?: InputMaybe<Scalars['Int']['input']>;
  from?: InputMaybe<Scalars['DateTime']['input']>;
  incident?: InputMaybe<Scalars['ID']['input']>;
  kinds?: InputMaybe<ReadonlyArray<AnomalyKind>>;
  newestFirst?: InputMaybe<Scalars['Boolean']['input']>;
  sensor?: InputMaybe<Scalars['ID']['input']>;
  to?: InputMaybe<Scalars['DateTime']['input']>;
};


export type GridBranchSeriesArgs = {
  branch: Scalars['ID']['input'];
  from?: InputMaybe<Scalars['DateTime']['input']>;
  maxPoints?: InputMaybe<Scalars['Int']['input']>;
  quantity?: InputMaybe<BranchQuantity>;
  to?: InputMaybe<Scalars['DateTime']['input']>;
};


export type GridBusSeriesArgs = {
  bus: Scalars['ID']['input'];
  from?: InputMaybe<Scalars['DateTime']['input']>;
  maxPoints?: InputMaybe<Scalars['Int']['input']>;
  quantity?: InputMaybe<BusQuantity>;
  to?: InputMaybe<Scalars['DateTime']['input']>;
};


export type GridIncidentArgs = {
  id: Scalars['ID']['input'];
};


export type GridIncidentsArgs = {
  acknowledged?: InputMaybe<Scalars['Boolean']['input']>;
  after?: InputMaybe<Scalars['String']['input']>;
  first?: InputMaybe<Scalars['Int']['input']>;
  from?: InputMaybe<Scalars['DateTime']['input']>;
  kinds?: InputMaybe<ReadonlyArray<AnomalyKind>>;
  open?: InputMaybe<Scalars['Boolean']['input']>;
  to?: InputMaybe<Scalars['DateTime']['input']>;
};


export type GridReplaysArgs = {
  after?: InputMaybe<Scalars['String']['input']>;
  first?: InputMaybe<Scalars['Int']['input']>;
};


export type GridSearchArgs = {
  first?: InputMaybe<Scalars['Int']['input']>;
  text: Scalars['String']['input'];
};


export type GridSensorSeriesArgs = {
  from?: InputMaybe<Scalars['DateTime']['input']>;
  maxPoints?: InputMaybe<Scalars['Int']['input']>;
  sensor: Scalars['ID']['input'];
  to?: InputMaybe<Scalars['DateTime']['input']>;
};


export type GridTickArgs = {
  at?: InputMaybe<Scalars['DateTime']['input']>;
};


export type GridTicksArgs = {
  after?: InputMaybe<Scalars['String']['input']>;
  first?: InputMaybe<Scalars['Int']['input']>;
  from?: InputMaybe<Scalars['DateTime']['input']>;
  to?: InputMaybe<Scalars['DateTime']['input']>;
};


export type GridTimelineArgs = {
  from?: InputMaybe<Scalars['DateTime']['input']>;
  maxPoints?: InputMaybe<Scalars['Int']['input']>;
  to?: InputMaybe<Scalars['DateTime']['input']>;
};


export type GridWorstSensorsArgs = {
  after?: InputMaybe<Scalars['String']['input']>;
  first?: InputMaybe<Scalars['Int']['input']>;
  from?: InputMaybe<Scalars['DateTime']['input']>;
  to?: InputMaybe<Scalars['DateTime']['input']>;
};

export type ImportReport = {
  readonly __typename?: 'ImportReport';
  readonly grid: Grid;
  readonly scanCount: Scalars['Int']['output'];
  readonly warnings: ReadonlyArray<Scalars['String']['output']>;
};

export type Incident = {
  readonly __typename?: 'Incident';
  readonly accepted: Scalars['Boolean']['output'];
  readonly acknowledged?: Maybe<Signature>;
  readonly firstTime: Scalars['DateTime']['output'];
  readonly id: Scalars['ID']['output'];
  readonly kind: AnomalyKind;
  readonly lastTime: Scalars['DateTime']['output'];
  readonly note?: Maybe<Scalars['String']['output']>;
  readonly open: Scalars['Boolean']['output'];
  readonly peak: Anomaly;
  readonly tickCount: Scalars['Int']['output'];
};

export type IncidentPage = {
  readonly __typename?: 'IncidentPage';
  readonly nodes: ReadonlyArray<Incident>;
  readonly pageInfo: PageInfo;
  readonly totalCount: Scalars['Int']['output'];
};

export type InjectionPrior = {
  readonly __typename?: 'InjectionPrior';
  readonly medianMvar: ReadonlyArray<Maybe<Scalars['Float']['output']>>;
  readonly medianMw: ReadonlyArray<Maybe<Scalars['Float']['output']>>;
  readonly spreadMvar: ReadonlyArray<Maybe<Scalars['Float']['output']>>;
  readonly spreadMw: ReadonlyArray<Maybe<Scalars['Float']['output']>>;
};

export type LearnedFactor = {
  readonly __typename?: 'LearnedFactor';
  readonly factor: Scalars['Float']['output'];
  readonly stdDev?: Maybe<Scalars['Float']['output']>;
};

export type Lesson = {
  readonly __typename?: 'Lesson';
  readonly branches: ReadonlyArray<BranchCorrection>;
  readonly round: Scalars['Int']['output'];
  readonly sensors: ReadonlyArray<SensorCorrection>;
  readonly time: Scalars['DateTime']['output'];
};


export type LessonBranchesArgs = {
  ids?: InputMaybe<ReadonlyArray<Scalars['ID']['input']>>;
};


export type LessonSensorsArgs = {
  ids?: InputMaybe<ReadonlyArray<Scalars['ID']['input']>>;
};

export type Method =
  | 'PAPER'
  | 'STANDARD';

export type ModelChanges = {
  readonly __typename?: 'ModelChanges';
  readonly branches: EquipmentChanges;
  readonly buses: EquipmentChanges;
  readonly renamed: ReadonlyArray<Renaming>;
  readonly shunts: EquipmentChanges;
  readonly strandedSensors: ReadonlyArray<StrandedSensor>;
  readonly summary: Scalars['String']['output'];
  readonly warnings: ReadonlyArray<Scalars['String']['output']>;
};

export type ModelError = {
  readonly __typename?: 'ModelError';
  readonly branch: Branch;
  readonly evidence: ReadonlyArray<ModelErrorEvidence>;
  readonly factor: Scalars['Float']['output'];
  readonly message: Scalars['String']['output'];
  readonly parameter: BranchParameter;
  readonly since: Scalars['DateTime']['output'];
  readonly stdDev: Scalars['Float']['output'];
};

export type ModelErrorEvidence = {
  readonly __typename?: 'ModelErrorEvidence';
  readonly factor: Scalars['Float']['output'];
  readonly stdDev: Scalars['Float']['output'];
  readonly time: Scalars['DateTime']['output'];
};

export type Mutation = {
  readonly __typename?: 'Mutation';
  readonly acceptTick: Tick;
  readonly acknowledgeIncident: Incident;
  readonly acknowledgeIncidents: Scalars['Int']['output'];
  readonly addSensors: Grid;
  readonly cancelReplay: Replay;
  readonly closeScan: Tick;
  readonly correctBranches: Grid;
  readonly createGrid: Grid;
  readonly deleteGrid: Scalars['ID']['output'];
  readonly deleteReplay: Scalars['ID']['output'];
  readonly deleteScans: Scalars['Int']['output'];
  readonly importFiles: ImportReport;
  readonly ingestSnapshot: Tick;
  readonly ingestSnapshots: ReadonlyArray<Tick>;
  readonly previewRevision: ModelChanges;
  readonly reportReadings: Scalars['Int']['output'];
  readonly retireSensor: Grid;
  readonly reviseGrid: Grid;
  readonly reviseGridFromFiles: Grid;
  readonly setRetention: Grid;
  readonly setThinning: Grid;
  readonly startReplay: Replay;
  readonly updateSensors: Grid;
  readonly updateSettings: Grid;
};


export type MutationAcceptTickArgs = {
  gridId: Scalars['ID']['input'];
  time: Scalars['DateTime']['input'];
};


export type MutationAcknowledgeIncidentArgs = {
  gridId: Scalars['ID']['input'];
  id: Scalars['ID']['input'];
  note?: InputMaybe<Scalars['String']['input']>;
};


export type MutationAcknowledgeIncidentsArgs = {
  gridId: Scalars['ID']['input'];
  ids: ReadonlyArray<Scalars['ID']['input']>;
  note?: InputMaybe<Scalars['String']['input']>;
};


export type MutationAddSensorsArgs = {
  gridId: Scalars['ID']['input'];
  sensors: ReadonlyArray<SensorInput>;
};


export type MutationCancelReplayArgs = {
  id: Scalars['ID']['input'];
};


export type MutationCloseScanArgs = {
  gridId: Scalars['ID']['input'];
  time: Scalars['DateTime']['input'];
};


export type MutationCorrectBranchesArgs = {
  corrections: ReadonlyArray<BranchCorrectionInput>;
  from: Scalars['DateTime']['input'];
  gridId: Scalars['ID']['input'];
};


export type MutationCreateGridArgs = {
  id: Scalars['ID']['input'];
  model: Scalars['String']['input'];
  settings?: InputMaybe<SettingsInput>;
};


export type MutationDeleteGridArgs = {
  id: Scalars['ID']['input'];
};


export type MutationDeleteReplayArgs = {
  id: Scalars['ID']['input'];
};


export type MutationDeleteScansArgs = {
  from: Scalars['DateTime']['input'];
  gridId: Scalars['ID']['input'];
  to: Scalars['DateTime']['input'];
};


export type MutationImportFilesArgs = {
  gridId: Scalars['ID']['input'];
  model: FileInput;
  modelParts?: InputMaybe<ReadonlyArray<FileInput>>;
  options?: InputMaybe<TableOptionsInput>;
  readings?: InputMaybe<FileInput>;
  sensors?: InputMaybe<FileInput>;
  settings?: InputMaybe<SettingsInput>;
};


export type MutationIngestSnapshotArgs = {
  gridId: Scalars['ID']['input'];
  snapshot: SnapshotInput;
};


export type MutationIngestSnapshotsArgs = {
  gridId: Scalars['ID']['input'];
  snapshots: ReadonlyArray<SnapshotInput>;
};


export type MutationPreviewRevisionArgs = {
  encoding?: InputMaybe<Scalars['String']['input']>;
  from: Scalars['DateTime']['input'];
  gridId: Scalars['ID']['input'];
  model: FileInput;
  modelParts?: InputMaybe<ReadonlyArray<FileInput>>;
};


export type MutationReportReadingsArgs = {
  gridId: Scalars['ID']['input'];
  readings: ReadonlyArray<ReportInput>;
};


export type MutationRetireSensorArgs = {
  gridId: Scalars['ID']['input'];
  sensor: Scalars['ID']['input'];
};


export type MutationReviseGridArgs = {
  from: Scalars['DateTime']['input'];
  gridId: Scalars['ID']['input'];
  model: Scalars['String']['input'];
};


export type MutationReviseGridFromFilesArgs = {
  encoding?: InputMaybe<Scalars['String']['input']>;
  from: Scalars['DateTime']['input'];
  gridId: Scalars['ID']['input'];
  model: FileInput;
  modelParts?: InputMaybe<ReadonlyArray<FileInput>>;
};


export type MutationSetRetentionArgs = {
  days?: InputMaybe<Scalars['Int']['input']>;
  gridId: Scalars['ID']['input'];
};


export type MutationSetThinningArgs = {
  gridId: Scalars['ID']['input'];
  thinning?: InputMaybe<ThinningInput>;
};


export type MutationStartReplayArgs = {
  from: Scalars['DateTime']['input'];
  gridId: Scalars['ID']['input'];
  settings?: InputMaybe<SettingsInput>;
  setup?: InputMaybe<ReplaySetup>;
  to: Scalars['DateTime']['input'];
};


export type MutationUpdateSensorsArgs = {
  gridId: Scalars['ID']['input'];
  sensors: ReadonlyArray<SensorChangeInput>;
};


export type MutationUpdateSettingsArgs = {
  gridId: Scalars['ID']['input'];
  settings: SettingsInput;
};

export type ObservableIsland = {
  readonly __typename?: 'ObservableIsland';
  readonly buses: ReadonlyArray<Bus>;
};

export type PageInfo = {
  readonly __typename?: 'PageInfo';
  readonly endCursor?: Maybe<Scalars['String']['output']>;
  readonly hasNextPage: Scalars['Boolean']['output'];
};

export type Prior = {
  readonly __typename?: 'Prior';
  readonly history: ReadonlyArray<WeightedTick>;
  readonly injections?: Maybe<InjectionPrior>;
  readonly medianImaginary: ReadonlyArray<Maybe<Scalars['Float']['output']>>;
  readonly medianReal: ReadonlyArray<Maybe<Scalars['Float']['output']>>;
  readonly spreadImaginary: ReadonlyArray<Maybe<Scalars['Float']['output']>>;
  readonly spreadReal: ReadonlyArray<Maybe<Scalars['Float']['output']>>;
};

export type Program = {
  readonly __typename?: 'Program';
  readonly fellBack: Scalars['Boolean']['output'];
  readonly iterations: Scalars['Int']['output'];
  readonly objective: Scalars['Float']['output'];
  readonly solver: Solver;
};

export type Quality =
  | 'BAD'
  | 'GOOD'
  | 'SUSPECT';

export type Query = {
  readonly __typename?: 'Query';
  readonly grid?: Maybe<Grid>;
  readonly grids: ReadonlyArray<Grid>;
  readonly replay?: Maybe<Replay>;
  readonly viewer: Viewer;
};


export type QueryGridArgs = {
  id: Scalars['ID']['input'];
};


export type QueryReplayArgs = {
  id: Scalars['ID']['input'];
};

export type Rating = {
  readonly __typename?: 'Rating';
  readonly fromAmperes?: Maybe<Scalars['Float']['output']>;
  readonly fromMva?: Maybe<Scalars['Float']['output']>;
  readonly toAmperes?: Maybe<Scalars['Float']['output']>;
  readonly toMva?: Maybe<Scalars['Float']['output']>;
};

export type ReadingInput = {
  readonly quality?: InputMaybe<Quality>;
  readonly sensor: Scalars['ID']['input'];
  readonly value?: InputMaybe<Scalars['Float']['input']>;
};

export type Renaming = {
  readonly __typename?: 'Renaming';
  readonly id: Scalars['ID']['output'];
  readonly inFile: Scalars['ID']['output'];
};

export type Replay = {
  readonly __typename?: 'Replay';
  readonly changes: VerdictChangePage;
  readonly failure?: Maybe<Scalars['String']['output']>;
  readonly from: Scalars['DateTime']['output'];
  readonly gridId: Scalars['ID']['output'];
  readonly id: Scalars['ID']['output'];
  readonly progress: Scalars['Float']['output'];
  readonly scanCount: Scalars['Int']['output'];
  readonly settings: Settings;
  readonly setup: ReplaySetup;
  readonly started: Signature;
  readonly status: ReplayStatus;
  readonly tick?: Maybe<Tick>;
  readonly ticks: TickPage;
  readonly timeline: Timeline;
  readonly to: Scalars['DateTime']['output'];
};


export type ReplayChangesArgs = {
  after?: InputMaybe<Scalars['String']['input']>;
  first?: InputMaybe<Scalars['Int']['input']>;
};


export type ReplayTickArgs = {
  at?: InputMaybe<Scalars['DateTime']['input']>;
};


export type ReplayTicksArgs = {
  after?: InputMaybe<Scalars['String']['input']>;
  first?: InputMaybe<Scalars['Int']['input']>;
  from?: InputMaybe<Scalars['DateTime']['input']>;
  to?: InputMaybe<Scalars['DateTime']['input']>;
};


export type ReplayTimelineArgs = {
  from?: InputMaybe<Scalars['DateTime']['input']>;
  maxPoints?: InputMaybe<Scalars['Int']['input']>;
  to?: InputMaybe<Scalars['DateTime']['input']>;
};

export type ReplayPage = {
  readonly __typename?: 'ReplayPage';
  readonly nodes: ReadonlyArray<Replay>;
  readonly pageInfo: PageInfo;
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

export type Revision = {
  readonly __typename?: 'Revision';
  readonly changes?: Maybe<ModelChanges>;
  readonly createdAt: Scalars['DateTime']['output'];
  readonly createdBy?: Maybe<Scalars['String']['output']>;
  readonly from?: Maybe<Scalars['DateTime']['output']>;
  readonly number: Scalars['Int']['output'];
};

export type Role =
  | 'ADMIN'
  | 'ANALYST'
  | 'GATEWAY';

export type Scan = {
  readonly __typename?: 'Scan';
  readonly openBranches: ReadonlyArray<Scalars['ID']['output']>;
  readonly reportedOpenBranches: ReadonlyArray<Scalars['ID']['output']>;
  readonly suspect: ReadonlyArray<Scalars['ID']['output']>;
  readonly values: ReadonlyArray<Maybe<Scalars['Float']['output']>>;
};

export type Sensor = {
  readonly __typename?: 'Sensor';
  readonly appliance?: Maybe<Scalars['ID']['output']>;
  readonly branch?: Maybe<Branch>;
  readonly bus: Bus;
  readonly id: Scalars['ID']['output'];
  readonly inService: Scalars['Boolean']['output'];
  readonly kind: SensorKind;
  readonly retiredAt?: Maybe<Scalars['DateTime']['output']>;
  readonly scale: Scalars['Float']['output'];
  readonly secured: Scalars['Boolean']['output'];
  readonly shunt?: Maybe<Shunt>;
  readonly stdDev: Scalars['Float']['output'];
  readonly unit: Scalars['String']['output'];
};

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

export type SensorCorrection = {
  readonly __typename?: 'SensorCorrection';
  readonly gain: Scalars['Float']['output'];
  readonly offset: Scalars['Float']['output'];
  readonly sensor: Sensor;
  readonly stdDev: Scalars['Float']['output'];
};

export type SensorCure = {
  readonly __typename?: 'SensorCure';
  readonly inService?: Maybe<Scalars['Boolean']['output']>;
  readonly scale?: Maybe<Scalars['Float']['output']>;
  readonly stdDev?: Maybe<Scalars['Float']['output']>;
};

export type SensorFault = {
  readonly __typename?: 'SensorFault';
  readonly condition: SensorCondition;
  readonly cure: SensorCure;
  readonly evidence: ReadonlyArray<FaultEvidence>;
  readonly message: Scalars['String']['output'];
  readonly sensor: Sensor;
  readonly severity: Scalars['Float']['output'];
  readonly since: Scalars['DateTime']['output'];
};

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

export type SensorRecord = {
  readonly __typename?: 'SensorRecord';
  readonly anomalyCount: Scalars['Int']['output'];
  readonly lastTime: Scalars['DateTime']['output'];
  readonly peakScore: Scalars['Float']['output'];
  readonly sensor: Sensor;
};

export type SensorRecordPage = {
  readonly __typename?: 'SensorRecordPage';
  readonly nodes: ReadonlyArray<SensorRecord>;
  readonly pageInfo: PageInfo;
};

export type SensorResult = {
  readonly __typename?: 'SensorResult';
  readonly critical?: Maybe<Scalars['Boolean']['output']>;
  readonly estimate?: Maybe<Scalars['Float']['output']>;
  readonly normalisedResidual?: Maybe<Scalars['Float']['output']>;
  readonly reading?: Maybe<Scalars['Float']['output']>;
  readonly sensor: Sensor;
};

export type Series = {
  readonly __typename?: 'Series';
  readonly bucketSeconds?: Maybe<Scalars['Float']['output']>;
  readonly points: ReadonlyArray<SeriesPoint>;
  readonly unit: Scalars['String']['output'];
};

export type SeriesPoint = {
  readonly __typename?: 'SeriesPoint';
  readonly flaggedCount: Scalars['Int']['output'];
  readonly priorMedian?: Maybe<Scalars['Float']['output']>;
  readonly priorSpread?: Maybe<Scalars['Float']['output']>;
  readonly reading?: Maybe<Scalars['Float']['output']>;
  readonly readingMax?: Maybe<Scalars['Float']['output']>;
  readonly readingMin?: Maybe<Scalars['Float']['output']>;
  readonly snapshot?: Maybe<Scalars['Float']['output']>;
  readonly tickCount: Scalars['Int']['output'];
  readonly time: Scalars['DateTime']['output'];
  readonly trusted?: Maybe<Scalars['Float']['output']>;
};

export type Settings = {
  readonly __typename?: 'Settings';
  readonly falseAlarmRate: Scalars['Float']['output'];
  readonly learning: Scalars['Boolean']['output'];
  readonly maxReportAgeSeconds: Scalars['Float']['output'];
  readonly method: Method;
  readonly scanSeconds?: Maybe<Scalars['Float']['output']>;
  readonly solver: Solver;
  readonly zeroInjectionBuses?: Maybe<ReadonlyArray<Bus>>;
};

export type SettingsInput = {
  readonly falseAlarmRate?: InputMaybe<Scalars['Float']['input']>;
  readonly learning?: InputMaybe<Scalars['Boolean']['input']>;
  readonly maxReportAgeSeconds?: InputMaybe<Scalars['Float']['input']>;
  readonly method?: InputMaybe<Method>;
  readonly scanSeconds?: InputMaybe<Scalars['Float']['input']>;
  readonly solver?: InputMaybe<Solver>;
  readonly zeroInjectionBuses?: InputMaybe<ReadonlyArray<Scalars['ID']['input']>>;
};

export type Shunt = {
  readonly __typename?: 'Shunt';
  readonly bus: Bus;
  readonly id: Scalars['ID']['output'];
  readonly name?: Maybe<Scalars['String']['output']>;
  readonly ratedMvar: Scalars['Float']['output'];
  readonly removed: Scalars['Boolean']['output'];
  readonly stepCount: Scalars['Int']['output'];
  readonly stepsInModel: Scalars['Float']['output'];
};

export type ShuntEstimate = {
  readonly __typename?: 'ShuntEstimate';
  readonly injectionMvar?: Maybe<Scalars['Float']['output']>;
  readonly shunt: Shunt;
  readonly steps?: Maybe<Scalars['Float']['output']>;
};

export type Signature = {
  readonly __typename?: 'Signature';
  readonly at: Scalars['DateTime']['output'];
  readonly by: Scalars['String']['output'];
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

export type StrandedSensor = {
  readonly __typename?: 'StrandedSensor';
  readonly id: Scalars['ID']['output'];
  readonly reason: Scalars['String']['output'];
};

export type Subscription = {
  readonly __typename?: 'Subscription';
  readonly anomalyDetected: Anomaly;
  readonly tickEstimated: Tick;
};


export type SubscriptionAnomalyDetectedArgs = {
  gridId: Scalars['ID']['input'];
  kinds?: InputMaybe<ReadonlyArray<AnomalyKind>>;
};


export type SubscriptionTickEstimatedArgs = {
  gridId: Scalars['ID']['input'];
};

export type Substation = {
  readonly __typename?: 'Substation';
  readonly buses: ReadonlyArray<Bus>;
  readonly coordinates?: Maybe<Coordinates>;
  readonly id: Scalars['ID']['output'];
  readonly name?: Maybe<Scalars['String']['output']>;
};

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

export type TapChanger = {
  readonly __typename?: 'TapChanger';
  readonly assumed: Scalars['Boolean']['output'];
  readonly highest: Scalars['Float']['output'];
  readonly lowest: Scalars['Float']['output'];
  readonly positionInModel: Scalars['Float']['output'];
};

export type TapEstimate = {
  readonly __typename?: 'TapEstimate';
  readonly branch: Branch;
  readonly position?: Maybe<Scalars['Float']['output']>;
  readonly ratio?: Maybe<Scalars['Float']['output']>;
  readonly shiftDeg?: Maybe<Scalars['Float']['output']>;
};

export type Thinning = {
  readonly __typename?: 'Thinning';
  readonly afterDays: Scalars['Int']['output'];
  readonly everySeconds: Scalars['Float']['output'];
};

export type ThinningInput = {
  readonly afterDays: Scalars['Int']['input'];
  readonly everySeconds: Scalars['Float']['input'];
};

export type Tick = {
  readonly __typename?: 'Tick';
  readonly accepted?: Maybe<Signature>;
  readonly anomalies: ReadonlyArray<Anomaly>;
  readonly calibration: Calibration;
  readonly estimate?: Maybe<Estimate>;
  readonly evidence: Evidence;
  readonly fit?: Maybe<GoodnessOfFit>;
  readonly flagged: Scalars['Boolean']['output'];
  readonly observableIslands: ReadonlyArray<ObservableIsland>;
  readonly prior?: Maybe<Prior>;
  readonly referenceBuses: ReadonlyArray<Bus>;
  readonly revision: Revision;
  readonly scan: Scan;
  readonly sensors: ReadonlyArray<SensorResult>;
  readonly settings: Settings;
  readonly status: TickStatus;
  readonly statusReason?: Maybe<Scalars['String']['output']>;
  readonly time: Scalars['DateTime']['output'];
  readonly timing: Timing;
  readonly unobservableBuses: ReadonlyArray<Bus>;
  readonly warnings: ReadonlyArray<Scalars['String']['output']>;
};


export type TickEstimateArgs = {
  kind?: InputMaybe<EstimateKind>;
};


export type TickSensorsArgs = {
  ids?: InputMaybe<ReadonlyArray<Scalars['ID']['input']>>;
};

export type TickPage = {
  readonly __typename?: 'TickPage';
  readonly nodes: ReadonlyArray<Tick>;
  readonly pageInfo: PageInfo;
};

export type TickStatus =
  | 'DEGRADED'
  | 'NO_ESTIMATE'
  | 'SOUND';

export type Timeline = {
  readonly __typename?: 'Timeline';
  readonly bucketSeconds?: Maybe<Scalars['Float']['output']>;
  readonly points: ReadonlyArray<TimelinePoint>;
};

export type TimelinePoint = {
  readonly __typename?: 'TimelinePoint';
  readonly anomalyCount: Scalars['Int']['output'];
  readonly evidence: Evidence;
  readonly peakTime: Scalars['DateTime']['output'];
  readonly tickCount: Scalars['Int']['output'];
  readonly time: Scalars['DateTime']['output'];
  readonly topologyChanges: Scalars['Int']['output'];
  readonly unsoundCount: Scalars['Int']['output'];
};

export type Timing = {
  readonly __typename?: 'Timing';
  readonly assessmentMs: Scalars['Float']['output'];
  readonly historyMs: Scalars['Float']['output'];
  readonly snapshotMs: Scalars['Float']['output'];
};

export type TopologyError = Anomaly & {
  readonly __typename?: 'TopologyError';
  readonly branch: Branch;
  readonly closed: Scalars['Boolean']['output'];
  readonly incidentId?: Maybe<Scalars['ID']['output']>;
  readonly kind: AnomalyKind;
  readonly message: Scalars['String']['output'];
  readonly score: Scalars['Float']['output'];
  readonly time: Scalars['DateTime']['output'];
};

export type Totals = {
  readonly __typename?: 'Totals';
  readonly generationMw: Scalars['Float']['output'];
  readonly loadMw: Scalars['Float']['output'];
  readonly lossesMw: Scalars['Float']['output'];
  readonly undeterminedBusCount: Scalars['Int']['output'];
};

export type VerdictChange = {
  readonly __typename?: 'VerdictChange';
  readonly original: Tick;
  readonly replayed: Tick;
  readonly time: Scalars['DateTime']['output'];
};

export type VerdictChangePage = {
  readonly __typename?: 'VerdictChangePage';
  readonly nodes: ReadonlyArray<VerdictChange>;
  readonly pageInfo: PageInfo;
  readonly totalCount: Scalars['Int']['output'];
};

export type Viewer = {
  readonly __typename?: 'Viewer';
  readonly gridId?: Maybe<Scalars['ID']['output']>;
  readonly keyRequired: Scalars['Boolean']['output'];
  readonly name: Scalars['String']['output'];
  readonly role: Role;
};

export type Violation = {
  readonly __typename?: 'Violation';
  readonly branch?: Maybe<Branch>;
  readonly bus?: Maybe<Bus>;
  readonly excessPercent: Scalars['Float']['output'];
  readonly kind: ViolationKind;
  readonly message: Scalars['String']['output'];
};

export type ViolationKind =
  | 'OVERLOAD'
  | 'OVERVOLTAGE'
  | 'UNDERVOLTAGE';

export type WeightedTick = {
  readonly __typename?: 'WeightedTick';
  readonly distance: Scalars['Float']['output'];
  readonly time: Scalars['DateTime']['output'];
  readonly weight: Scalars['Float']['output'];
};



export type ResolverTypeWrapper<T> = Promise<T> | T;


export type ResolverWithResolve<TResult, TParent, TContext, TArgs> = {
  resolve: ResolverFn<TResult, TParent, TContext, TArgs>;
};
export type Resolver<TResult, TParent = Record<PropertyKey, never>, TContext = Record<PropertyKey, never>, TArgs = Record<PropertyKey, never>> = ResolverFn<TResult, TParent, TContext, TArgs> | ResolverWithResolve<TResult, TParent, TContext, TArgs>;

export type ResolverFn<TResult, TParent, TContext, TArgs> = (
  parent: TParent,
  args: TArgs,
  context: TContext,
  info: GraphQLResolveInfo
) => Promise<TResult> | TResult;

export type SubscriptionSubscribeFn<TResult, TParent, TContext, TArgs> = (
  parent: TParent,
  args: TArgs,
  context: TContext,
  info: GraphQLResolveInfo
) => AsyncIterable<TResult> | Promise<AsyncIterable<TResult>>;

export type SubscriptionResolveFn<TResult, TParent, TContext, TArgs> = (
  parent: TParent,
  args: TArgs,
  context: TContext,
  info: GraphQLResolveInfo
) => TResult | Promise<TResult>;

export interface SubscriptionSubscriberObject<TResult, TKey extends string, TParent, TContext, TArgs> {
  subscribe: SubscriptionSubscribeFn<{ [key in TKey]: TResult }, TParent, TContext, TArgs>;
  resolve?: SubscriptionResolveFn<TResult, { [key in TKey]: TResult }, TContext, TArgs>;
}

export interface SubscriptionResolverObject<TResult, TParent, TContext, TArgs> {
  subscribe: SubscriptionSubscribeFn<any, TParent, TContext, TArgs>;
  resolve: SubscriptionResolveFn<TResult, any, TContext, TArgs>;
}

export type SubscriptionObject<TResult, TKey extends string, TParent, TContext, TArgs> =
  | SubscriptionSubscriberObject<TResult, TKey, TParent, TContext, TArgs>
  | SubscriptionResolverObject<TResult, TParent, TContext, TArgs>;

export type SubscriptionResolver<TResult, TKey extends string, TParent = Record<PropertyKey, never>, TContext = Record<PropertyKey, never>, TArgs = Record<PropertyKey, never>> =
  | ((...args: any[]) => SubscriptionObject<TResult, TKey, TParent, TContext, TArgs>)
  | SubscriptionObject<TResult, TKey, TParent, TContext, TArgs>;

export type TypeResolveFn<TTypes, TParent = Record<PropertyKey, never>, TContext = Record<PropertyKey, never>> = (
  parent: TParent,
  context: TContext,
  info: GraphQLResolveInfo
) => Maybe<TTypes> | Promise<Maybe<TTypes>>;

export type IsTypeOfResolverFn<T = Record<PropertyKey, never>, TContext = Record<PropertyKey, never>> = (obj: T, context: TContext, info: GraphQLResolveInfo) => boolean | Promise<boolean>;

export type NextResolverFn<T> = () => Promise<T>;

export type DirectiveResolverFn<TResult = Record<PropertyKey, never>, TParent = Record<PropertyKey, never>, TContext = Record<PropertyKey, never>, TArgs = Record<PropertyKey, never>> = (
  next: NextResolverFn<TResult>,
  parent: TParent,
  args: TArgs,
  context: TContext,
  info: GraphQLResolveInfo
) => TResult | Promise<TResult>;



/** Mapping of union types */
export type ResolversUnionTypes<_RefType extends Record<string, unknown>> = {
  Equipment:
    | ( Placed )
    | ( Placed )
    | ( Placed )
    | ( Placed )
    | ( Placed )
  ;
};

/** Mapping of interface types */
export type ResolversInterfaceTypes<_RefType extends Record<string, unknown>> = {
  Anomaly:
    | ( BadDataView )
    | ( InjectionView )
    | ( TopologyErrorView )
  ;
};

/** Mapping between all available schema types and the resolvers types */
export type ResolversTypes = {
  AffectedBus: ResolverTypeWrapper<Omit<AffectedBus, 'bus'> & { bus: ResolversTypes['Bus'] }>;
  Anomaly: ResolverTypeWrapper<ResolversInterfaceTypes<ResolversTypes>['Anomaly']>;
  AnomalyKind: AnomalyKind;
  AnomalyPage: ResolverTypeWrapper<Omit<AnomalyPage, 'nodes'> & { nodes: ReadonlyArray<ResolversTypes['Anomaly']> }>;
  Appliance: ResolverTypeWrapper<Placed>;
  ApplianceKind: ApplianceKind;
  AttackTest: AttackTest;
  BadData: ResolverTypeWrapper<BadDataView>;
  Boolean: ResolverTypeWrapper<Scalars['Boolean']['output']>;
  Branch: ResolverTypeWrapper<Placed>;
  BranchCorrection: ResolverTypeWrapper<Omit<BranchCorrection, 'branch'> & { branch: ResolversTypes['Branch'] }>;
  BranchCorrectionInput: BranchCorrectionInput;
  BranchEstimate: ResolverTypeWrapper<PlacedFlow>;
  BranchKind: BranchKind;
  BranchParameter: BranchParameter;
  BranchQuantity: BranchQuantity;
  Bus: ResolverTypeWrapper<Placed>;
  BusEstimate: ResolverTypeWrapper<PlacedEstimate>;
  BusQuantity: BusQuantity;
  Calibration: ResolverTypeWrapper<Calibration>;
  Coordinates: ResolverTypeWrapper<Coordinates>;
  DateTime: ResolverTypeWrapper<Scalars['DateTime']['output']>;
  Equipment: ResolverTypeWrapper<ResolversUnionTypes<ResolversTypes>['Equipment']>;
  EquipmentChanges: ResolverTypeWrapper<EquipmentChanges>;
  Estimate: ResolverTypeWrapper<EstimateView>;
  EstimateKind: EstimateKind;
  Evidence: ResolverTypeWrapper<Evidence>;
  FalseDataInjection: ResolverTypeWrapper<InjectionView>;
  FaultEvidence: ResolverTypeWrapper<FaultEvidence>;
  FileInput: FileInput;
  Float: ResolverTypeWrapper<Scalars['Float']['output']>;
  GoodnessOfFit: ResolverTypeWrapper<Omit<GoodnessOfFit, 'criticalSensors'> & { criticalSensors: ReadonlyArray<ResolversTypes['Sensor']> }>;
  Grid: ResolverTypeWrapper<StoredGrid>;
  ID: ResolverTypeWrapper<Scalars['ID']['output']>;
  ImportReport: ResolverTypeWrapper<Omit<ImportReport, 'grid'> & { grid: ResolversTypes['Grid'] }>;
  Incident: ResolverTypeWrapper<IncidentView>;
  IncidentPage: ResolverTypeWrapper<IncidentPageView>;
  InjectionPrior: ResolverTypeWrapper<InjectionPrior>;
  Int: ResolverTypeWrapper<Scalars['Int']['output']>;
  LearnedFactor: ResolverTypeWrapper<LearnedFactor>;
  Lesson: ResolverTypeWrapper<LessonView>;
  Method: Method;
  ModelChanges: ResolverTypeWrapper<ModelChanges>;
  ModelError: ResolverTypeWrapper<ModelErrorView>;
  ModelErrorEvidence: ResolverTypeWrapper<ModelErrorEvidence>;
  Mutation: ResolverTypeWrapper<Record<PropertyKey, never>>;
  ObservableIsland: ResolverTypeWrapper<Omit<ObservableIsland, 'buses'> & { buses: ReadonlyArray<ResolversTypes['Bus']> }>;
  PageInfo: ResolverTypeWrapper<PageInfo>;
  Prior: ResolverTypeWrapper<PriorView>;
  Program: ResolverTypeWrapper<Program>;
  Quality: Quality;
  Query: ResolverTypeWrapper<Record<PropertyKey, never>>;
  Rating: ResolverTypeWrapper<Rating>;
  ReadingInput: ReadingInput;
  Renaming: ResolverTypeWrapper<Renaming>;
  Replay: ResolverTypeWrapper<ReplayView>;
  ReplayPage: ResolverTypeWrapper<Omit<ReplayPage, 'nodes'> & { nodes: ReadonlyArray<ResolversTypes['Replay']> }>;
  ReplaySetup: ReplaySetup;
  ReplayStatus: ReplayStatus;
  ReportInput: ReportInput;
  Revision: ResolverTypeWrapper<RevisionView>;
  Role: Role;
  Scan: ResolverTypeWrapper<ScanView>;
  Sensor: ResolverTypeWrapper<Placed>;
  SensorChangeInput: SensorChangeInput;
  SensorCondition: SensorCondition;
  SensorCorrection: ResolverTypeWrapper<Omit<SensorCorrection, 'sensor'> & { sensor: ResolversTypes['Sensor'] }>;
  SensorCure: ResolverTypeWrapper<SensorCure>;
  SensorFault: ResolverTypeWrapper<SensorFaultView>;
  SensorInput: SensorInput;
  SensorKind: SensorKind;
  SensorRecord: ResolverTypeWrapper<Omit<SensorRecord, 'sensor'> & { sensor: ResolversTypes['Sensor'] }>;
  SensorRecordPage: ResolverTypeWrapper<Omit<SensorRecordPage, 'nodes'> & { nodes: ReadonlyArray<ResolversTypes['SensorRecord']> }>;
  SensorResult: ResolverTypeWrapper<Omit<SensorResult, 'sensor'> & { sensor: ResolversTypes['Sensor'] }>;
  Series: ResolverTypeWrapper<Series>;
  SeriesPoint: ResolverTypeWrapper<SeriesPoint>;
  Settings: ResolverTypeWrapper<SettingsView>;
  SettingsInput: SettingsInput;
  Shunt: ResolverTypeWrapper<Placed>;
  ShuntEstimate: ResolverTypeWrapper<PlacedEstimate>;
  Signature: ResolverTypeWrapper<Signature>;
  SnapshotInput: SnapshotInput;
  Solver: Solver;
  StrandedSensor: ResolverTypeWrapper<StrandedSensor>;
  String: ResolverTypeWrapper<Scalars['String']['output']>;
  Subscription: ResolverTypeWrapper<Record<PropertyKey, never>>;
  Substation: ResolverTypeWrapper<Placed>;
  TableOptionsInput: TableOptionsInput;
  TapChanger: ResolverTypeWrapper<TapChanger>;
  TapEstimate: ResolverTypeWrapper<PlacedEstimate>;
  Thinning: ResolverTypeWrapper<Thinning>;
  ThinningInput: ThinningInput;
  Tick: ResolverTypeWrapper<TickSummary>;
  TickPage: ResolverTypeWrapper<Omit<TickPage, 'nodes'> & { nodes: ReadonlyArray<ResolversTypes['Tick']> }>;
  TickStatus: TickStatus;
  Timeline: ResolverTypeWrapper<Timeline>;
  TimelinePoint: ResolverTypeWrapper<TimelinePoint>;
  Timing: ResolverTypeWrapper<Timing>;
  TopologyError: ResolverTypeWrapper<TopologyErrorView>;
  Totals: ResolverTypeWrapper<Totals>;
  VerdictChange: ResolverTypeWrapper<Omit<VerdictChange, 'original' | 'replayed'> & { original: ResolversTypes['Tick'], replayed: ResolversTypes['Tick'] }>;
  VerdictChangePage: ResolverTypeWrapper<ChangePageView>;
  Viewer: ResolverTypeWrapper<Viewer>;
  Violation: ResolverTypeWrapper<ViolationView>;
  ViolationKind: ViolationKind;
  WeightedTick: ResolverTypeWrapper<WeightedTick>;
};

/** Mapping between all available schema types and the resolvers parents */
export type ResolversParentTypes = {
  AffectedBus: Omit<AffectedBus, 'bus'> & { bus: ResolversParentTypes['Bus'] };
  Anomaly: ResolversInterfaceTypes<ResolversParentTypes>['Anomaly'];
  AnomalyPage: Omit<AnomalyPage, 'nodes'> & { nodes: ReadonlyArray<ResolversParentTypes['Anomaly']> };
  Appliance: Placed;
  BadData: BadDataView;
  Boolean: Scalars['Boolean']['output'];
  Branch: Placed;
  BranchCorrection: Omit<BranchCorrection, 'branch'> & { branch: ResolversParentTypes['Branch'] };
  BranchCorrectionInput: BranchCorrectionInput;
  BranchEstimate: PlacedFlow;
  Bus: Placed;
  BusEstimate: PlacedEstimate;
  Calibration: Calibration;
  Coordinates: Coordinates;
  DateTime: Scalars['DateTime']['output'];
  Equipment: ResolversUnionTypes<ResolversParentTypes>['Equipment'];
  EquipmentChanges: EquipmentChanges;
  Estimate: EstimateView;
  Evidence: Evidence;
  FalseDataInjection: InjectionView;
  FaultEvidence: FaultEvidence;
  FileInput: FileInput;
  Float: Scalars['Float']['output'];
  GoodnessOfFit: Omit<GoodnessOfFit, 'criticalSensors'> & { criticalSensors: ReadonlyArray<ResolversParentTypes['Sensor']> };
  Grid: StoredGrid;
  ID: Scalars['ID']['output'];
  ImportReport: Omit<ImportReport, 'grid'> & { grid: ResolversParentTypes['Grid'] };
  Incident: IncidentView;
  IncidentPage: IncidentPageView;
  InjectionPrior: InjectionPrior;
  Int: Scalars['Int']['output'];
  LearnedFactor: LearnedFactor;
  Lesson: LessonView;
  ModelChanges: ModelChanges;
  ModelError: ModelErrorView;
  ModelErrorEvidence: ModelErrorEvidence;
  Mutation: Record<PropertyKey, never>;
  ObservableIsland: Omit<ObservableIsland, 'buses'> & { buses: ReadonlyArray<ResolversParentTypes['Bus']> };
  PageInfo: PageInfo;
  Prior: PriorView;
  Program: Program;
  Query: Record<PropertyKey, never>;
  Rating: Rating;
  ReadingInput: ReadingInput;
  Renaming: Renaming;
  Replay: ReplayView;
  ReplayPage: Omit<ReplayPage, 'nodes'> & { nodes: ReadonlyArray<ResolversParentTypes['Replay']> };
  ReportInput: ReportInput;
  Revision: RevisionView;
  Scan: ScanView;
  Sensor: Placed;
  SensorChangeInput: SensorChangeInput;
  SensorCorrection: Omit<SensorCorrection, 'sensor'> & { sensor: ResolversParentTypes['Sensor'] };
  SensorCure: SensorCure;
  SensorFault: SensorFaultView;
  SensorInput: SensorInput;
  SensorRecord: Omit<SensorRecord, 'sensor'> & { sensor: ResolversParentTypes['Sensor'] };
  SensorRecordPage: Omit<SensorRecordPage, 'nodes'> & { nodes: ReadonlyArray<ResolversParentTypes['SensorRecord']> };
  SensorResult: Omit<SensorResult, 'sensor'> & { sensor: ResolversParentTypes['Sensor'] };
  Series: Series;
  SeriesPoint: SeriesPoint;
  Settings: SettingsView;
  SettingsInput: SettingsInput;
  Shunt: Placed;
  ShuntEstimate: PlacedEstimate;
  Signature: Signature;
  SnapshotInput: SnapshotInput;
  StrandedSensor: StrandedSensor;
  String: Scalars['String']['output'];
  Subscription: Record<PropertyKey, never>;
  Substation: Placed;
  TableOptionsInput: TableOptionsInput;
  TapChanger: TapChanger;
  TapEstimate: PlacedEstimate;
  Thinning: Thinning;
  ThinningInput: ThinningInput;
  Tick: TickSummary;
  TickPage: Omit<TickPage, 'nodes'> & { nodes: ReadonlyArray<ResolversParentTypes['Tick']> };
  Timeline: Timeline;
  TimelinePoint: TimelinePoint;
  Timing: Timing;
  TopologyError: TopologyErrorView;
  Totals: Totals;
  VerdictChange: Omit<VerdictChange, 'original' | 'replayed'> & { original: ResolversParentTypes['Tick'], replayed: ResolversParentTypes['Tick'] };
  VerdictChangePage: ChangePageView;
  Viewer: Viewer;
  Violation: ViolationView;
  WeightedTick: WeightedTick;
};

export type AffectedBusResolvers<ContextType = Context, ParentType extends ResolversParentTypes['AffectedBus'] = ResolversParentTypes['AffectedBus']> = {
  bus?: Resolver<ResolversTypes['Bus'], ParentType, ContextType>;
  expectedMw?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType>;
  reportedMw?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType>;
};

export type AnomalyResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Anomaly'] = ResolversParentTypes['Anomaly']> = {
  __resolveType: TypeResolveFn<'BadData' | 'FalseDataInjection' | 'TopologyError', ParentType, ContextType>;
};

export type AnomalyPageResolvers<ContextType = Context, ParentType extends ResolversParentTypes['AnomalyPage'] = ResolversParentTypes['AnomalyPage']> = {
  nodes?: Resolver<ReadonlyArray<ResolversTypes['Anomaly']>, ParentType, ContextType>;
  pageInfo?: Resolver<ResolversTypes['PageInfo'], ParentType, ContextType>;
};

export type ApplianceResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Appliance'] = ResolversParentTypes['Appliance']> = {
  bus?: Resolver<ResolversTypes['Bus'], ParentType, ContextType>;
  id?: Resolver<Maybe<ResolversTypes['ID']>, ParentType, ContextType>;
  kind?: Resolver<ResolversTypes['ApplianceKind'], ParentType, ContextType>;
  name?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
};

export type BadDataResolvers<ContextType = Context, ParentType extends ResolversParentTypes['BadData'] = ResolversParentTypes['BadData']> = {
  incidentId?: Resolver<Maybe<ResolversTypes['ID']>, ParentType, ContextType>;
  kind?: Resolver<ResolversTypes['AnomalyKind'], ParentType, ContextType>;
  message?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  score?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
  sensors?: Resolver<ReadonlyArray<ResolversTypes['Sensor']>, ParentType, ContextType>;
  time?: Resolver<ResolversTypes['DateTime'], ParentType, ContextType>;
  __isTypeOf?: IsTypeOfResolverFn<ParentType, ContextType>;
};

export type BranchResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Branch'] = ResolversParentTypes['Branch']> = {
  chargingPu?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
  closedInModel?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  from?: Resolver<ResolversTypes['Bus'], ParentType, ContextType>;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  kind?: Resolver<ResolversTypes['BranchKind'], ParentType, ContextType>;
  name?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  rating?: Resolver<Maybe<ResolversTypes['Rating']>, ParentType, ContextType>;
  ratio?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
  reactancePu?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
  removed?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  resistancePu?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
  shiftDeg?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
  tapChanger?: Resolver<Maybe<ResolversTypes['TapChanger']>, ParentType, ContextType>;
  to?: Resolver<ResolversTypes['Bus'], ParentType, ContextType>;
  __isTypeOf?: IsTypeOfResolverFn<ParentType, ContextType>;
};

export type BranchCorrectionResolvers<ContextType = Context, ParentType extends ResolversParentTypes['BranchCorrection'] = ResolversParentTypes['BranchCorrection']> = {
  branch?: Resolver<ResolversTypes['Branch'], ParentType, ContextType>;
  charging?: Resolver<ResolversTypes['LearnedFactor'], ParentType, ContextType>;
  ratio?: Resolver<ResolversTypes['LearnedFactor'], ParentType, ContextType>;
  reactance?: Resolver<ResolversTypes['LearnedFactor'], ParentType, ContextType>;
  resistance?: Resolver<ResolversTypes['LearnedFactor'], ParentType, ContextType>;
};

export type BranchEstimateResolvers<ContextType = Context, ParentType extends ResolversParentTypes['BranchEstimate'] = ResolversParentTypes['BranchEstimate']> = {
  branch?: Resolver<ResolversTypes['Branch'], ParentType, ContextType>;
  closed?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  fromAmperes?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType>;
  fromCurrentPu?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType>;
  fromMvar?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType>;
  fromMw?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType>;
  loadingPercent?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType>;
  lossMw?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType>;
  toAmperes?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType>;
  toCurrentPu?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType>;
  toMvar?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType>;
  toMw?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType>;
};

export type BusResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Bus'] = ResolversParentTypes['Bus']> = {
  appliances?: Resolver<ReadonlyArray<ResolversTypes['Appliance']>, ParentType, ContextType>;
  baseKv?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType>;
  coordinates?: Resolver<Maybe<ResolversTypes['Coordinates']>, ParentType, ContextType>;
  highestVoltagePu?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType>;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  lowestVoltagePu?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType>;
  name?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  removed?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  shunts?: Resolver<ReadonlyArray<ResolversTypes['Shunt']>, ParentType, ContextType>;
  substation?: Resolver<Maybe<ResolversTypes['Substation']>, ParentType, ContextType>;
  voltageLevel?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  __isTypeOf?: IsTypeOfResolverFn<ParentType, ContextType>;
};

export type BusEstimateResolvers<ContextType = Context, ParentType extends ResolversParentTypes['BusEstimate'] = ResolversParentTypes['BusEstimate']> = {
  angleDeg?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType>;
  angleStdDevDeg?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType>;
  bus?: Resolver<ResolversTypes['Bus'], ParentType, ContextType>;
  injectionMvar?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType>;
  injectionMw?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType>;
  injectionStdDevMvar?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType>;
  injectionStdDevMw?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType>;
  voltageKv?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType>;
  voltagePu?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType>;
  voltageStdDevPu?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType>;
};

export type CalibrationResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Calibration'] = ResolversParentTypes['Calibration']> = {
  lessonTime?: Resolver<Maybe<ResolversTypes['DateTime']>, ParentType, ContextType>;
  tickTime?: Resolver<Maybe<ResolversTypes['DateTime']>, ParentType, ContextType>;
};

export type CoordinatesResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Coordinates'] = ResolversParentTypes['Coordinates']> = {
  geographic?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  x?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
  y?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
};

export interface DateTimeScalarConfig extends GraphQLScalarTypeConfig<ResolversTypes['DateTime'], any> {
  name: 'DateTime';
}

export type EquipmentResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Equipment'] = ResolversParentTypes['Equipment']> = {
  __resolveType: TypeResolveFn<'Branch' | 'Bus' | 'Sensor' | 'Shunt' | 'Substation', ParentType, ContextType>;
};

export type EquipmentChangesResolvers<ContextType = Context, ParentType extends ResolversParentTypes['EquipmentChanges'] = ResolversParentTypes['EquipmentChanges']> = {
  added?: Resolver<ReadonlyArray<ResolversTypes['ID']>, ParentType, ContextType>;
  addedNames?: Resolver<ReadonlyArray<Maybe<ResolversTypes['String']>>, ParentType, ContextType>;
  changed?: Resolver<ReadonlyArray<ResolversTypes['ID']>, ParentType, ContextType>;
  removed?: Resolver<ReadonlyArray<ResolversTypes['ID']>, ParentType, ContextType>;
};

export type EstimateResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Estimate'] = ResolversParentTypes['Estimate']> = {
  branches?: Resolver<ReadonlyArray<ResolversTypes['BranchEstimate']>, ParentType, ContextType, Partial<EstimateBranchesArgs>>;
  buses?: Resolver<ReadonlyArray<ResolversTypes['BusEstimate']>, ParentType, ContextType, Partial<EstimateBusesArgs>>;
  filledBuses?: Resolver<ReadonlyArray<ResolversTypes['Bus']>, ParentType, ContextType>;
  flowsMvar?: Resolver<ReadonlyArray<Maybe<ResolversTypes['Float']>>, ParentType, ContextType>;
  flowsMw?: Resolver<ReadonlyArray<Maybe<ResolversTypes['Float']>>, ParentType, ContextType>;
  injectionsMvar?: Resolver<ReadonlyArray<Maybe<ResolversTypes['Float']>>, ParentType, ContextType>;
  injectionsMw?: Resolver<ReadonlyArray<Maybe<ResolversTypes['Float']>>, ParentType, ContextType>;
  kind?: Resolver<ResolversTypes['EstimateKind'], ParentType, ContextType>;
  loadingsPercent?: Resolver<ReadonlyArray<Maybe<ResolversTypes['Float']>>, ParentType, ContextType>;
  objective?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
  openBranches?: Resolver<ReadonlyArray<ResolversTypes['ID']>, ParentType, ContextType>;
  program?: Resolver<ResolversTypes['Program'], ParentType, ContextType>;
  reconstructed?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  sensorValues?: Resolver<ReadonlyArray<Maybe<ResolversTypes['Float']>>, ParentType, ContextType>;
  shunts?: Resolver<ReadonlyArray<ResolversTypes['ShuntEstimate']>, ParentType, ContextType>;
  taps?: Resolver<ReadonlyArray<ResolversTypes['TapEstimate']>, ParentType, ContextType>;
  totals?: Resolver<ResolversTypes['Totals'], ParentType, ContextType>;
  violations?: Resolver<ReadonlyArray<ResolversTypes['Violation']>, ParentType, ContextType>;
  voltageAngles?: Resolver<ReadonlyArray<Maybe<ResolversTypes['Float']>>, ParentType, ContextType>;
  voltageMagnitudes?: Resolver<ReadonlyArray<Maybe<ResolversTypes['Float']>>, ParentType, ContextType>;
};

export type EvidenceResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Evidence'] = ResolversParentTypes['Evidence']> = {
  badData?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
  falseDataInjection?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType>;
  topologyError?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
};

export type FalseDataInjectionResolvers<ContextType = Context, ParentType extends ResolversParentTypes['FalseDataInjection'] = ResolversParentTypes['FalseDataInjection']> = {
  affected?: Resolver<ReadonlyArray<ResolversTypes['AffectedBus']>, ParentType, ContextType, RequireFields<FalseDataInjectionAffectedArgs, 'first'>>;
  buses?: Resolver<ReadonlyArray<ResolversTypes['Bus']>, ParentType, ContextType, RequireFields<FalseDataInjectionBusesArgs, 'first'>>;
  hiddenViolations?: Resolver<ReadonlyArray<ResolversTypes['Violation']>, ParentType, ContextType>;
  incidentId?: Resolver<Maybe<ResolversTypes['ID']>, ParentType, ContextType>;
  inventedViolations?: Resolver<ReadonlyArray<ResolversTypes['Violation']>, ParentType, ContextType>;
  kind?: Resolver<ResolversTypes['AnomalyKind'], ParentType, ContextType>;
  message?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  score?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
  test?: Resolver<ResolversTypes['AttackTest'], ParentType, ContextType>;
  time?: Resolver<ResolversTypes['DateTime'], ParentType, ContextType>;
  __isTypeOf?: IsTypeOfResolverFn<ParentType, ContextType>;
};

export type FaultEvidenceResolvers<ContextType = Context, ParentType extends ResolversParentTypes['FaultEvidence'] = ResolversParentTypes['FaultEvidence']> = {
  expected?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType>;
  reading?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType>;
  time?: Resolver<ResolversTypes['DateTime'], ParentType, ContextType>;
};

export type GoodnessOfFitResolvers<ContextType = Context, ParentType extends ResolversParentTypes['GoodnessOfFit'] = ResolversParentTypes['GoodnessOfFit']> = {
  chiSquare?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
  criticalSensors?: Resolver<ReadonlyArray<ResolversTypes['Sensor']>, ParentType, ContextType>;
  degreesOfFreedom?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
};

export type GridResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Grid'] = ResolversParentTypes['Grid']> = {
  anomalies?: Resolver<ResolversTypes['AnomalyPage'], ParentType, ContextType, RequireFields<GridAnomaliesArgs, 'first' | 'newestFirst'>>;
  appliances?: Resolver<ReadonlyArray<ResolversTypes['Appliance']>, ParentType, ContextType>;
  baseMva?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
  branchCount?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  branchSeries?: Resolver<ResolversTypes['Series'], ParentType, ContextType, RequireFields<GridBranchSeriesArgs, 'branch' | 'maxPoints' | 'quantity'>>;
  branches?: Resolver<ReadonlyArray<ResolversTypes['Branch']>, ParentType, ContextType>;
  busCount?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  busSeries?: Resolver<ResolversTypes['Series'], ParentType, ContextType, RequireFields<GridBusSeriesArgs, 'bus' | 'maxPoints' | 'quantity'>>;
  buses?: Resolver<ReadonlyArray<ResolversTypes['Bus']>, ParentType, ContextType>;
  createdAt?: Resolver<ResolversTypes['DateTime'], ParentType, ContextType>;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  incident?: Resolver<Maybe<ResolversTypes['Incident']>, ParentType, ContextType, RequireFields<GridIncidentArgs, 'id'>>;
  incidents?: Resolver<ResolversTypes['IncidentPage'], ParentType, ContextType, RequireFields<GridIncidentsArgs, 'first'>>;
  lesson?: Resolver<Maybe<ResolversTypes['Lesson']>, ParentType, ContextType>;
  modelErrors?: Resolver<ReadonlyArray<ResolversTypes['ModelError']>, ParentType, ContextType>;
  replays?: Resolver<ResolversTypes['ReplayPage'], ParentType, ContextType, RequireFields<GridReplaysArgs, 'first'>>;
  retentionDays?: Resolver<Maybe<ResolversTypes['Int']>, ParentType, ContextType>;
  revision?: Resolver<ResolversTypes['Revision'], ParentType, ContextType>;
  revisions?: Resolver<ReadonlyArray<ResolversTypes['Revision']>, ParentType, ContextType>;
  search?: Resolver<ReadonlyArray<ResolversTypes['Equipment']>, ParentType, ContextType, RequireFields<GridSearchArgs, 'first' | 'text'>>;
  sensorCount?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  sensorFaults?: Resolver<ReadonlyArray<ResolversTypes['SensorFault']>, ParentType, ContextType>;
  sensorSeries?: Resolver<ResolversTypes['Series'], ParentType, ContextType, RequireFields<GridSensorSeriesArgs, 'maxPoints' | 'sensor'>>;
  sensors?: Resolver<ReadonlyArray<ResolversTypes['Sensor']>, ParentType, ContextType>;
  settings?: Resolver<ResolversTypes['Settings'], ParentType, ContextType>;
  shunts?: Resolver<ReadonlyArray<ResolversTypes['Shunt']>, ParentType, ContextType>;
  substations?: Resolver<ReadonlyArray<ResolversTypes['Substation']>, ParentType, ContextType>;
  thinning?: Resolver<Maybe<ResolversTypes['Thinning']>, ParentType, ContextType>;
  tick?: Resolver<Maybe<ResolversTypes['Tick']>, ParentType, ContextType, Partial<GridTickArgs>>;
  ticks?: Resolver<ResolversTypes['TickPage'], ParentType, ContextType, RequireFields<GridTicksArgs, 'first'>>;
  timeline?: Resolver<ResolversTypes['Timeline'], ParentType, ContextType, RequireFields<GridTimelineArgs, 'maxPoints'>>;
  warnings?: Resolver<ReadonlyArray<ResolversTypes['String']>, ParentType, ContextType>;
  worstSensors?: Resolver<ResolversTypes['SensorRecordPage'], ParentType, ContextType, RequireFields<GridWorstSensorsArgs, 'first'>>;
};

export type ImportReportResolvers<ContextType = Context, ParentType extends ResolversParentTypes['ImportReport'] = ResolversParentTypes['ImportReport']> = {
  grid?: Resolver<ResolversTypes['Grid'], ParentType, ContextType>;
  scanCount?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  warnings?: Resolver<ReadonlyArray<ResolversTypes['String']>, ParentType, ContextType>;
};

export type IncidentResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Incident'] = ResolversParentTypes['Incident']> = {
  accepted?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  acknowledged?: Resolver<Maybe<ResolversTypes['Signature']>, ParentType, ContextType>;
  firstTime?: Resolver<ResolversTypes['DateTime'], ParentType, ContextType>;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  kind?: Resolver<ResolversTypes['AnomalyKind'], ParentType, ContextType>;
  lastTime?: Resolver<ResolversTypes['DateTime'], ParentType, ContextType>;
  note?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  open?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  peak?: Resolver<ResolversTypes['Anomaly'], ParentType, ContextType>;
  tickCount?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
};

export type IncidentPageResolvers<ContextType = Context, ParentType extends ResolversParentTypes['IncidentPage'] = ResolversParentTypes['IncidentPage']> = {
  nodes?: Resolver<ReadonlyArray<ResolversTypes['Incident']>, ParentType, ContextType>;
  pageInfo?: Resolver<ResolversTypes['PageInfo'], ParentType, ContextType>;
  totalCount?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
};

export type InjectionPriorResolvers<ContextType = Context, ParentType extends ResolversParentTypes['InjectionPrior'] = ResolversParentTypes['InjectionPrior']> = {
  medianMvar?: Resolver<ReadonlyArray<Maybe<ResolversTypes['Float']>>, ParentType, ContextType>;
  medianMw?: Resolver<ReadonlyArray<Maybe<ResolversTypes['Float']>>, ParentType, ContextType>;
  spreadMvar?: Resolver<ReadonlyArray<Maybe<ResolversTypes['Float']>>, ParentType, ContextType>;
  spreadMw?: Resolver<ReadonlyArray<Maybe<ResolversTypes['Float']>>, ParentType, ContextType>;
};

export type LearnedFactorResolvers<ContextType = Context, ParentType extends ResolversParentTypes['LearnedFactor'] = ResolversParentTypes['LearnedFactor']> = {
  factor?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
  stdDev?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType>;
};

export type LessonResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Lesson'] = ResolversParentTypes['Lesson']> = {
  branches?: Resolver<ReadonlyArray<ResolversTypes['BranchCorrection']>, ParentType, ContextType, Partial<LessonBranchesArgs>>;
  round?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  sensors?: Resolver<ReadonlyArray<ResolversTypes['SensorCorrection']>, ParentType, ContextType, Partial<LessonSensorsArgs>>;
  time?: Resolver<ResolversTypes['DateTime'], ParentType, ContextType>;
};

export type ModelChangesResolvers<ContextType = Context, ParentType extends ResolversParentTypes['ModelChanges'] = ResolversParentTypes['ModelChanges']> = {
  branches?: Resolver<ResolversTypes['EquipmentChanges'], ParentType, ContextType>;
  buses?: Resolver<ResolversTypes['EquipmentChanges'], ParentType, ContextType>;
  renamed?: Resolver<ReadonlyArray<ResolversTypes['Renaming']>, ParentType, ContextType>;
  shunts?: Resolver<ResolversTypes['EquipmentChanges'], ParentType, ContextType>;
  strandedSensors?: Resolver<ReadonlyArray<ResolversTypes['StrandedSensor']>, ParentType, ContextType>;
  summary?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  warnings?: Resolver<ReadonlyArray<ResolversTypes['String']>, ParentType, ContextType>;
};

export type ModelErrorResolvers<ContextType = Context, ParentType extends ResolversParentTypes['ModelError'] = ResolversParentTypes['ModelError']> = {
  branch?: Resolver<ResolversTypes['Branch'], ParentType, ContextType>;
  evidence?: Resolver<ReadonlyArray<ResolversTypes['ModelErrorEvidence']>, ParentType, ContextType>;
  factor?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
  message?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  parameter?: Resolver<ResolversTypes['BranchParameter'], ParentType, ContextType>;
  since?: Resolver<ResolversTypes['DateTime'], ParentType, ContextType>;
  stdDev?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
};

export type ModelErrorEvidenceResolvers<ContextType = Context, ParentType extends ResolversParentTypes['ModelErrorEvidence'] = ResolversParentTypes['ModelErrorEvidence']> = {
  factor?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
  stdDev?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
  time?: Resolver<ResolversTypes['DateTime'], ParentType, ContextType>;
};

export type MutationResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Mutation'] = ResolversParentTypes['Mutation']> = {
  acceptTick?: Resolver<ResolversTypes['Tick'], ParentType, ContextType, RequireFields<MutationAcceptTickArgs, 'gridId' | 'time'>>;
  acknowledgeIncident?: Resolver<ResolversTypes['Incident'], ParentType, ContextType, RequireFields<MutationAcknowledgeIncidentArgs, 'gridId' | 'id'>>;
  acknowledgeIncidents?: Resolver<ResolversTypes['Int'], ParentType, ContextType, RequireFields<MutationAcknowledgeIncidentsArgs, 'gridId' | 'ids'>>;
  addSensors?: Resolver<ResolversTypes['Grid'], ParentType, ContextType, RequireFields<MutationAddSensorsArgs, 'gridId' | 'sensors'>>;
  cancelReplay?: Resolver<ResolversTypes['Replay'], ParentType, ContextType, RequireFields<MutationCancelReplayArgs, 'id'>>;
  closeScan?: Resolver<ResolversTypes['Tick'], ParentType, ContextType, RequireFields<MutationCloseScanArgs, 'gridId' | 'time'>>;
  correctBranches?: Resolver<ResolversTypes['Grid'], ParentType, ContextType, RequireFields<MutationCorrectBranchesArgs, 'corrections' | 'from' | 'gridId'>>;
  createGrid?: Resolver<ResolversTypes['Grid'], ParentType, ContextType, RequireFields<MutationCreateGridArgs, 'id' | 'model'>>;
  deleteGrid?: Resolver<ResolversTypes['ID'], ParentType, ContextType, RequireFields<MutationDeleteGridArgs, 'id'>>;
  deleteReplay?: Resolver<ResolversTypes['ID'], ParentType, ContextType, RequireFields<MutationDeleteReplayArgs, 'id'>>;
  deleteScans?: Resolver<ResolversTypes['Int'], ParentType, ContextType, RequireFields<MutationDeleteScansArgs, 'from' | 'gridId' | 'to'>>;
  importFiles?: Resolver<ResolversTypes['ImportReport'], ParentType, ContextType, RequireFields<MutationImportFilesArgs, 'gridId' | 'model'>>;
  ingestSnapshot?: Resolver<ResolversTypes['Tick'], ParentType, ContextType, RequireFields<MutationIngestSnapshotArgs, 'gridId' | 'snapshot'>>;
  ingestSnapshots?: Resolver<ReadonlyArray<ResolversTypes['Tick']>, ParentType, ContextType, RequireFields<MutationIngestSnapshotsArgs, 'gridId' | 'snapshots'>>;
  previewRevision?: Resolver<ResolversTypes['ModelChanges'], ParentType, ContextType, RequireFields<MutationPreviewRevisionArgs, 'from' | 'gridId' | 'model'>>;
  reportReadings?: Resolver<ResolversTypes['Int'], ParentType, ContextType, RequireFields<MutationReportReadingsArgs, 'gridId' | 'readings'>>;
  retireSensor?: Resolver<ResolversTypes['Grid'], ParentType, ContextType, RequireFields<MutationRetireSensorArgs, 'gridId' | 'sensor'>>;
  reviseGrid?: Resolver<ResolversTypes['Grid'], ParentType, ContextType, RequireFields<MutationReviseGridArgs, 'from' | 'gridId' | 'model'>>;
  reviseGridFromFiles?: Resolver<ResolversTypes['Grid'], ParentType, ContextType, RequireFields<MutationReviseGridFromFilesArgs, 'from' | 'gridId' | 'model'>>;
  setRetention?: Resolver<ResolversTypes['Grid'], ParentType, ContextType, RequireFields<MutationSetRetentionArgs, 'gridId'>>;
  setThinning?: Resolver<ResolversTypes['Grid'], ParentType, ContextType, RequireFields<MutationSetThinningArgs, 'gridId'>>;
  startReplay?: Resolver<ResolversTypes['Replay'], ParentType, ContextType, RequireFields<MutationStartReplayArgs, 'from' | 'gridId' | 'setup' | 'to'>>;
  updateSensors?: Resolver<ResolversTypes['Grid'], ParentType, ContextType, RequireFields<MutationUpdateSensorsArgs, 'gridId' | 'sensors'>>;
  updateSettings?: Resolver<ResolversTypes['Grid'], ParentType, ContextType, RequireFields<MutationUpdateSettingsArgs, 'gridId' | 'settings'>>;
};

export type ObservableIslandResolvers<ContextType = Context, ParentType extends ResolversParentTypes['ObservableIsland'] = ResolversParentTypes['ObservableIsland']> = {
  buses?: Resolver<ReadonlyArray<ResolversTypes['Bus']>, ParentType, ContextType>;
};

export type PageInfoResolvers<ContextType = Context, ParentType extends ResolversParentTypes['PageInfo'] = ResolversParentTypes['PageInfo']> = {
  endCursor?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  hasNextPage?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
};

export type PriorResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Prior'] = ResolversParentTypes['Prior']> = {
  history?: Resolver<ReadonlyArray<ResolversTypes['WeightedTick']>, ParentType, ContextType>;
  injections?: Resolver<Maybe<ResolversTypes['InjectionPrior']>, ParentType, ContextType>;
  medianImaginary?: Resolver<ReadonlyArray<Maybe<ResolversTypes['Float']>>, ParentType, ContextType>;
  medianReal?: Resolver<ReadonlyArray<Maybe<ResolversTypes['Float']>>, ParentType, ContextType>;
  spreadImaginary?: Resolver<ReadonlyArray<Maybe<ResolversTypes['Float']>>, ParentType, ContextType>;
  spreadReal?: Resolver<ReadonlyArray<Maybe<ResolversTypes['Float']>>, ParentType, ContextType>;
};

export type ProgramResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Program'] = ResolversParentTypes['Program']> = {
  fellBack?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  iterations?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  objective?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
  solver?: Resolver<ResolversTypes['Solver'], ParentType, ContextType>;
};

export type QueryResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Query'] = ResolversParentTypes['Query']> = {
  grid?: Resolver<Maybe<ResolversTypes['Grid']>, ParentType, ContextType, RequireFields<QueryGridArgs, 'id'>>;
  grids?: Resolver<ReadonlyArray<ResolversTypes['Grid']>, ParentType, ContextType>;
  replay?: Resolver<Maybe<ResolversTypes['Replay']>, ParentType, ContextType, RequireFields<QueryReplayArgs, 'id'>>;
  viewer?: Resolver<ResolversTypes['Viewer'], ParentType, ContextType>;
};

export type RatingResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Rating'] = ResolversParentTypes['Rating']> = {
  fromAmperes?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType>;
  fromMva?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType>;
  toAmperes?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType>;
  toMva?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType>;
};

export type RenamingResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Renaming'] = ResolversParentTypes['Renaming']> = {
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  inFile?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
};

export type ReplayResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Replay'] = ResolversParentTypes['Replay']> = {
  changes?: Resolver<ResolversTypes['VerdictChangePage'], ParentType, ContextType, RequireFields<ReplayChangesArgs, 'first'>>;
  failure?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  from?: Resolver<ResolversTypes['DateTime'], ParentType, ContextType>;
  gridId?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  progress?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
  scanCount?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  settings?: Resolver<ResolversTypes['Settings'], ParentType, ContextType>;
  setup?: Resolver<ResolversTypes['ReplaySetup'], ParentType, ContextType>;
  started?: Resolver<ResolversTypes['Signature'], ParentType, ContextType>;
  status?: Resolver<ResolversTypes['ReplayStatus'], ParentType, ContextType>;
  tick?: Resolver<Maybe<ResolversTypes['Tick']>, ParentType, ContextType, Partial<ReplayTickArgs>>;
  ticks?: Resolver<ResolversTypes['TickPage'], ParentType, ContextType, RequireFields<ReplayTicksArgs, 'first'>>;
  timeline?: Resolver<ResolversTypes['Timeline'], ParentType, ContextType, RequireFields<ReplayTimelineArgs, 'maxPoints'>>;
  to?: Resolver<ResolversTypes['DateTime'], ParentType, ContextType>;
};

export type ReplayPageResolvers<ContextType = Context, ParentType extends ResolversParentTypes['ReplayPage'] = ResolversParentTypes['ReplayPage']> = {
  nodes?: Resolver<ReadonlyArray<ResolversTypes['Replay']>, ParentType, ContextType>;
  pageInfo?: Resolver<ResolversTypes['PageInfo'], ParentType, ContextType>;
};

export type RevisionResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Revision'] = ResolversParentTypes['Revision']> = {
  changes?: Resolver<Maybe<ResolversTypes['ModelChanges']>, ParentType, ContextType>;
  createdAt?: Resolver<ResolversTypes['DateTime'], ParentType, ContextType>;
  createdBy?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  from?: Resolver<Maybe<ResolversTypes['DateTime']>, ParentType, ContextType>;
  number?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
};

export type ScanResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Scan'] = ResolversParentTypes['Scan']> = {
  openBranches?: Resolver<ReadonlyArray<ResolversTypes['ID']>, ParentType, ContextType>;
  reportedOpenBranches?: Resolver<ReadonlyArray<ResolversTypes['ID']>, ParentType, ContextType>;
  suspect?: Resolver<ReadonlyArray<ResolversTypes['ID']>, ParentType, ContextType>;
  values?: Resolver<ReadonlyArray<Maybe<ResolversTypes['Float']>>, ParentType, ContextType>;
};

export type SensorResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Sensor'] = ResolversParentTypes['Sensor']> = {
  appliance?: Resolver<Maybe<ResolversTypes['ID']>, ParentType, ContextType>;
  branch?: Resolver<Maybe<ResolversTypes['Branch']>, ParentType, ContextType>;
  bus?: Resolver<ResolversTypes['Bus'], ParentType, ContextType>;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  inService?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  kind?: Resolver<ResolversTypes['SensorKind'], ParentType, ContextType>;
  retiredAt?: Resolver<Maybe<ResolversTypes['DateTime']>, ParentType, ContextType>;
  scale?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
  secured?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  shunt?: Resolver<Maybe<ResolversTypes['Shunt']>, ParentType, ContextType>;
  stdDev?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
  unit?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  __isTypeOf?: IsTypeOfResolverFn<ParentType, ContextType>;
};

export type SensorCorrectionResolvers<ContextType = Context, ParentType extends ResolversParentTypes['SensorCorrection'] = ResolversParentTypes['SensorCorrection']> = {
  gain?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
  offset?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
  sensor?: Resolver<ResolversTypes['Sensor'], ParentType, ContextType>;
  stdDev?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
};

export type SensorCureResolvers<ContextType = Context, ParentType extends ResolversParentTypes['SensorCure'] = ResolversParentTypes['SensorCure']> = {
  inService?: Resolver<Maybe<ResolversTypes['Boolean']>, ParentType, ContextType>;
  scale?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType>;
  stdDev?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType>;
};

export type SensorFaultResolvers<ContextType = Context, ParentType extends ResolversParentTypes['SensorFault'] = ResolversParentTypes['SensorFault']> = {
  condition?: Resolver<ResolversTypes['SensorCondition'], ParentType, ContextType>;
  cure?: Resolver<ResolversTypes['SensorCure'], ParentType, ContextType>;
  evidence?: Resolver<ReadonlyArray<ResolversTypes['FaultEvidence']>, ParentType, ContextType>;
  message?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  sensor?: Resolver<ResolversTypes['Sensor'], ParentType, ContextType>;
  severity?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
  since?: Resolver<ResolversTypes['DateTime'], ParentType, ContextType>;
};

export type SensorRecordResolvers<ContextType = Context, ParentType extends ResolversParentTypes['SensorRecord'] = ResolversParentTypes['SensorRecord']> = {
  anomalyCount?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  lastTime?: Resolver<ResolversTypes['DateTime'], ParentType, ContextType>;
  peakScore?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
  sensor?: Resolver<ResolversTypes['Sensor'], ParentType, ContextType>;
};

export type SensorRecordPageResolvers<ContextType = Context, ParentType extends ResolversParentTypes['SensorRecordPage'] = ResolversParentTypes['SensorRecordPage']> = {
  nodes?: Resolver<ReadonlyArray<ResolversTypes['SensorRecord']>, ParentType, ContextType>;
  pageInfo?: Resolver<ResolversTypes['PageInfo'], ParentType, ContextType>;
};

export type SensorResultResolvers<ContextType = Context, ParentType extends ResolversParentTypes['SensorResult'] = ResolversParentTypes['SensorResult']> = {
  critical?: Resolver<Maybe<ResolversTypes['Boolean']>, ParentType, ContextType>;
  estimate?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType>;
  normalisedResidual?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType>;
  reading?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType>;
  sensor?: Resolver<ResolversTypes['Sensor'], ParentType, ContextType>;
};

export type SeriesResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Series'] = ResolversParentTypes['Series']> = {
  bucketSeconds?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType>;
  points?: Resolver<ReadonlyArray<ResolversTypes['SeriesPoint']>, ParentType, ContextType>;
  unit?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
};

export type SeriesPointResolvers<ContextType = Context, ParentType extends ResolversParentTypes['SeriesPoint'] = ResolversParentTypes['SeriesPoint']> = {
  flaggedCount?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  priorMedian?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType>;
  priorSpread?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType>;
  reading?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType>;
  readingMax?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType>;
  readingMin?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType>;
  snapshot?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType>;
  tickCount?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  time?: Resolver<ResolversTypes['DateTime'], ParentType, ContextType>;
  trusted?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType>;
};

export type SettingsResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Settings'] = ResolversParentTypes['Settings']> = {
  falseAlarmRate?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
  learning?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  maxReportAgeSeconds?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
  method?: Resolver<ResolversTypes['Method'], ParentType, ContextType>;
  scanSeconds?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType>;
  solver?: Resolver<ResolversTypes['Solver'], ParentType, ContextType>;
  zeroInjectionBuses?: Resolver<Maybe<ReadonlyArray<ResolversTypes['Bus']>>, ParentType, ContextType>;
};

export type ShuntResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Shunt'] = ResolversParentTypes['Shunt']> = {
  bus?: Resolver<ResolversTypes['Bus'], ParentType, ContextType>;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  name?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  ratedMvar?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
  removed?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  stepCount?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  stepsInModel?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
  __isTypeOf?: IsTypeOfResolverFn<ParentType, ContextType>;
};

export type ShuntEstimateResolvers<ContextType = Context, ParentType extends ResolversParentTypes['ShuntEstimate'] = ResolversParentTypes['ShuntEstimate']> = {
  injectionMvar?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType>;
  shunt?: Resolver<ResolversTypes['Shunt'], ParentType, ContextType>;
  steps?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType>;
};

export type SignatureResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Signature'] = ResolversParentTypes['Signature']> = {
  at?: Resolver<ResolversTypes['DateTime'], ParentType, ContextType>;
  by?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
};

export type StrandedSensorResolvers<ContextType = Context, ParentType extends ResolversParentTypes['StrandedSensor'] = ResolversParentTypes['StrandedSensor']> = {
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  reason?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
};

export type SubscriptionResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Subscription'] = ResolversParentTypes['Subscription']> = {
  anomalyDetected?: SubscriptionResolver<ResolversTypes['Anomaly'], "anomalyDetected", ParentType, ContextType, RequireFields<SubscriptionAnomalyDetectedArgs, 'gridId'>>;
  tickEstimated?: SubscriptionResolver<ResolversTypes['Tick'], "tickEstimated", ParentType, ContextType, RequireFields<SubscriptionTickEstimatedArgs, 'gridId'>>;
};

export type SubstationResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Substation'] = ResolversParentTypes['Substation']> = {
  buses?: Resolver<ReadonlyArray<ResolversTypes['Bus']>, ParentType, ContextType>;
  coordinates?: Resolver<Maybe<ResolversTypes['Coordinates']>, ParentType, ContextType>;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  name?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  __isTypeOf?: IsTypeOfResolverFn<ParentType, ContextType>;
};

export type TapChangerResolvers<ContextType = Context, ParentType extends ResolversParentTypes['TapChanger'] = ResolversParentTypes['TapChanger']> = {
  assumed?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  highest?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
  lowest?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
  positionInModel?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
};

export type TapEstimateResolvers<ContextType = Context, ParentType extends ResolversParentTypes['TapEstimate'] = ResolversParentTypes['TapEstimate']> = {
  branch?: Resolver<ResolversTypes['Branch'], ParentType, ContextType>;
  position?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType>;
  ratio?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType>;
  shiftDeg?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType>;
};

export type ThinningResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Thinning'] = ResolversParentTypes['Thinning']> = {
  afterDays?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  everySeconds?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
};

export type TickResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Tick'] = ResolversParentTypes['Tick']> = {
  accepted?: Resolver<Maybe<ResolversTypes['Signature']>, ParentType, ContextType>;
  anomalies?: Resolver<ReadonlyArray<ResolversTypes['Anomaly']>, ParentType, ContextType>;
  calibration?: Resolver<ResolversTypes['Calibration'], ParentType, ContextType>;
  estimate?: Resolver<Maybe<ResolversTypes['Estimate']>, ParentType, ContextType, RequireFields<TickEstimateArgs, 'kind'>>;
  evidence?: Resolver<ResolversTypes['Evidence'], ParentType, ContextType>;
  fit?: Resolver<Maybe<ResolversTypes['GoodnessOfFit']>, ParentType, ContextType>;
  flagged?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  observableIslands?: Resolver<ReadonlyArray<ResolversTypes['ObservableIsland']>, ParentType, ContextType>;
  prior?: Resolver<Maybe<ResolversTypes['Prior']>, ParentType, ContextType>;
  referenceBuses?: Resolver<ReadonlyArray<ResolversTypes['Bus']>, ParentType, ContextType>;
  revision?: Resolver<ResolversTypes['Revision'], ParentType, ContextType>;
  scan?: Resolver<ResolversTypes['Scan'], ParentType, ContextType>;
  sensors?: Resolver<ReadonlyArray<ResolversTypes['SensorResult']>, ParentType, ContextType, Partial<TickSensorsArgs>>;
  settings?: Resolver<ResolversTypes['Settings'], ParentType, ContextType>;
  status?: Resolver<ResolversTypes['TickStatus'], ParentType, ContextType>;
  statusReason?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  time?: Resolver<ResolversTypes['DateTime'], ParentType, ContextType>;
  timing?: Resolver<ResolversTypes['Timing'], ParentType, ContextType>;
  unobservableBuses?: Resolver<ReadonlyArray<ResolversTypes['Bus']>, ParentType, ContextType>;
  warnings?: Resolver<ReadonlyArray<ResolversTypes['String']>, ParentType, ContextType>;
};

export type TickPageResolvers<ContextType = Context, ParentType extends ResolversParentTypes['TickPage'] = ResolversParentTypes['TickPage']> = {
  nodes?: Resolver<ReadonlyArray<ResolversTypes['Tick']>, ParentType, ContextType>;
  pageInfo?: Resolver<ResolversTypes['PageInfo'], ParentType, ContextType>;
};

export type TimelineResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Timeline'] = ResolversParentTypes['Timeline']> = {
  bucketSeconds?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType>;
  points?: Resolver<ReadonlyArray<ResolversTypes['TimelinePoint']>, ParentType, ContextType>;
};

export type TimelinePointResolvers<ContextType = Context, ParentType extends ResolversParentTypes['TimelinePoint'] = ResolversParentTypes['TimelinePoint']> = {
  anomalyCount?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  evidence?: Resolver<ResolversTypes['Evidence'], ParentType, ContextType>;
  peakTime?: Resolver<ResolversTypes['DateTime'], ParentType, ContextType>;
  tickCount?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  time?: Resolver<ResolversTypes['DateTime'], ParentType, ContextType>;
  topologyChanges?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  unsoundCount?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
};

export type TimingResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Timing'] = ResolversParentTypes['Timing']> = {
  assessmentMs?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
  historyMs?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
  snapshotMs?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
};

export type TopologyErrorResolvers<ContextType = Context, ParentType extends ResolversParentTypes['TopologyError'] = ResolversParentTypes['TopologyError']> = {
  branch?: Resolver<ResolversTypes['Branch'], ParentType, ContextType>;
  closed?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  incidentId?: Resolver<Maybe<ResolversTypes['ID']>, ParentType, ContextType>;
  kind?: Resolver<ResolversTypes['AnomalyKind'], ParentType, ContextType>;
  message?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  score?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
  time?: Resolver<ResolversTypes['DateTime'], ParentType, ContextType>;
  __isTypeOf?: IsTypeOfResolverFn<ParentType, ContextType>;
};

export type TotalsResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Totals'] = ResolversParentTypes['Totals']> = {
  generationMw?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
  loadMw?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
  lossesMw?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
  undeterminedBusCount?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
};

export type VerdictChangeResolvers<ContextType = Context, ParentType extends ResolversParentTypes['VerdictChange'] = ResolversParentTypes['VerdictChange']> = {
  original?: Resolver<ResolversTypes['Tick'], ParentType, ContextType>;
  replayed?: Resolver<ResolversTypes['Tick'], ParentType, ContextType>;
  time?: Resolver<ResolversTypes['DateTime'], ParentType, ContextType>;
};

export type VerdictChangePageResolvers<ContextType = Context, ParentType extends ResolversParentTypes['VerdictChangePage'] = ResolversParentTypes['VerdictChangePage']> = {
  nodes?: Resolver<ReadonlyArray<ResolversTypes['VerdictChange']>, ParentType, ContextType>;
  pageInfo?: Resolver<ResolversTypes['PageInfo'], ParentType, ContextType>;
  totalCount?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
};

export type ViewerResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Viewer'] = ResolversParentTypes['Viewer']> = {
  gridId?: Resolver<Maybe<ResolversTypes['ID']>, ParentType, ContextType>;
  keyRequired?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  name?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  role?: Resolver<ResolversTypes['Role'], ParentType, ContextType>;
};

export type ViolationResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Violation'] = ResolversParentTypes['Violation']> = {
  branch?: Resolver<Maybe<ResolversTypes['Branch']>, ParentType, ContextType>;
  bus?: Resolver<Maybe<ResolversTypes['Bus']>, ParentType, ContextType>;
  excessPercent?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
  kind?: Resolver<ResolversTypes['ViolationKind'], ParentType, ContextType>;
  message?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
};

export type WeightedTickResolvers<ContextType = Context, ParentType extends ResolversParentTypes['WeightedTick'] = ResolversParentTypes['WeightedTick']> = {
  distance?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
  time?: Resolver<ResolversTypes['DateTime'], ParentType, ContextType>;
  weight?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
};

export type Resolvers<ContextType = Context> = {
  AffectedBus?: AffectedBusResolvers<ContextType>;
  Anomaly?: AnomalyResolvers<ContextType>;
  AnomalyPage?: AnomalyPageResolvers<ContextType>;
  Appliance?: ApplianceResolvers<ContextType>;
  BadData?: BadDataResolvers<ContextType>;
  Branch?: BranchResolvers<ContextType>;
  BranchCorrection?: BranchCorrectionResolvers<ContextType>;
  BranchEstimate?: BranchEstimateResolvers<ContextType>;
  Bus?: BusResolvers<ContextType>;
  BusEstimate?: BusEstimateResolvers<ContextType>;
  Calibration?: CalibrationResolvers<ContextType>;
  Coordinates?: CoordinatesResolvers<ContextType>;
  DateTime?: GraphQLScalarType;
  Equipment?: EquipmentResolvers<ContextType>;
  EquipmentChanges?: EquipmentChangesResolvers<ContextType>;
  Estimate?: EstimateResolvers<ContextType>;
  Evidence?: EvidenceResolvers<ContextType>;
  FalseDataInjection?: FalseDataInjectionResolvers<ContextType>;
  FaultEvidence?: FaultEvidenceResolvers<ContextType>;
  GoodnessOfFit?: GoodnessOfFitResolvers<ContextType>;
  Grid?: GridResolvers<ContextType>;
  ImportReport?: ImportReportResolvers<ContextType>;
  Incident?: IncidentResolvers<ContextType>;
  IncidentPage?: IncidentPageResolvers<ContextType>;
  InjectionPrior?: InjectionPriorResolvers<ContextType>;
  LearnedFactor?: LearnedFactorResolvers<ContextType>;
  Lesson?: LessonResolvers<ContextType>;
  ModelChanges?: ModelChangesResolvers<ContextType>;
  ModelError?: ModelErrorResolvers<ContextType>;
  ModelErrorEvidence?: ModelErrorEvidenceResolvers<ContextType>;
  Mutation?: MutationResolvers<ContextType>;
  ObservableIsland?: ObservableIslandResolvers<ContextType>;
  PageInfo?: PageInfoResolvers<ContextType>;
  Prior?: PriorResolvers<ContextType>;
  Program?: ProgramResolvers<ContextType>;
  Query?: QueryResolvers<ContextType>;
  Rating?: RatingResolvers<ContextType>;
  Renaming?: RenamingResolvers<ContextType>;
  Replay?: ReplayResolvers<ContextType>;
  ReplayPage?: ReplayPageResolvers<ContextType>;
  Revision?: RevisionResolvers<ContextType>;
  Scan?: ScanResolvers<ContextType>;
  Sensor?: SensorResolvers<ContextType>;
  SensorCorrection?: SensorCorrectionResolvers<ContextType>;
  SensorCure?: SensorCureResolvers<ContextType>;
  SensorFault?: SensorFaultResolvers<ContextType>;
  SensorRecord?: SensorRecordResolvers<ContextType>;
  SensorRecordPage?: SensorRecordPageResolvers<ContextType>;
  SensorResult?: SensorResultResolvers<ContextType>;
  Series?: SeriesResolvers<ContextType>;
  SeriesPoint?: SeriesPointResolvers<ContextType>;
  Settings?: SettingsResolvers<ContextType>;
  Shunt?: ShuntResolvers<ContextType>;
  ShuntEstimate?: ShuntEstimateResolvers<ContextType>;
  Signature?: SignatureResolvers<ContextType>;
  StrandedSensor?: StrandedSensorResolvers<ContextType>;
  Subscription?: SubscriptionResolvers<ContextType>;
  Substation?: SubstationResolvers<ContextType>;
  TapChanger?: TapChangerResolvers<ContextType>;
  TapEstimate?: TapEstimateResolvers<ContextType>;
  Thinning?: ThinningResolvers<ContextType>;
  Tick?: TickResolvers<ContextType>;
  TickPage?: TickPageResolvers<ContextType>;
  Timeline?: TimelineResolvers<ContextType>;
  TimelinePoint?: TimelinePointResolvers<ContextType>;
  Timing?: TimingResolvers<ContextType>;
  TopologyError?: TopologyErrorResolvers<ContextType>;
  Totals?: TotalsResolvers<ContextType>;
  VerdictChange?: VerdictChangeResolvers<ContextType>;
  VerdictChangePage?: VerdictChangePageResolvers<ContextType>;
  Viewer?: ViewerResolvers<ContextType>;
  Violation?: ViolationResolvers<ContextType>;
  WeightedTick?: WeightedTickResolvers<ContextType>;
};

