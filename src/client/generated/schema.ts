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
  /** An instant in RFC 3339 form with an offset, such as 2025-03-03T14:05:00Z. Kept to the millisecond. */
  DateTime: { input: string; output: string; }
};

/** A bus that an attack affects. The powers are injections, so a load's are negative. */
export type AffectedBus = {
  /** The bus. */
  readonly bus: Bus;
  /** What history expected. */
  readonly expectedMw: Maybe<Scalars['Float']['output']>;
  /** What the scan says that it injects. */
  readonly reportedMw: Maybe<Scalars['Float']['output']>;
};

/** Something in a scan that is not true. */
export type Anomaly = {
  /** The incident that it is part of. Null in a replay. */
  readonly incidentId: Maybe<Scalars['ID']['output']>;
  /** Which of the three it is. */
  readonly kind: AnomalyKind;
  /** One sentence for an operator, with the figures behind the finding. */
  readonly message: Scalars['String']['output'];
  /** The evidence as a multiple of its alarm threshold, so 1 or more. */
  readonly score: Scalars['Float']['output'];
  /** The time of its tick. */
  readonly time: Scalars['DateTime']['output'];
};

/** The three ways in which a scan can be wrong. */
export type AnomalyKind =
  /** A wrong reading. */
  | 'BAD_DATA'
  /** Readings that agree with each other but not with history. */
  | 'FALSE_DATA_INJECTION'
  /** A wrong breaker status. */
  | 'TOPOLOGY_ERROR';

/** Some anomalies. */
export type AnomalyPage = {
  /** The anomalies. */
  readonly nodes: ReadonlyArray<Anomaly>;
  /** How to go on. */
  readonly pageInfo: PageInfo;
};

/** Equipment that exchanges power with a bus. */
export type Appliance = {
  /** Where it is connected. */
  readonly bus: Bus;
  /** By which a sensor names it. Unique at its bus; null where the model gives none. */
  readonly id: Maybe<Scalars['ID']['output']>;
  /** What sort of equipment it is. */
  readonly kind: ApplianceKind;
  /** The name in the model file. */
  readonly name: Maybe<Scalars['String']['output']>;
};

/** What sort of equipment an appliance is. */
export type ApplianceKind =
  /** A DC terminal, a battery, or anything else that is neither. */
  | 'CONVERTER'
  /** It makes power. */
  | 'GENERATOR'
  /** It takes power. */
  | 'LOAD';

/** A test for false data injection. */
export type AttackTest =
  /** A few buses moved against the rest. */
  | 'LOCAL_CHANGE'
  /** The scan matches an earlier one more closely than meter noise allows. */
  | 'REPLAYED_SCAN'
  /** Most loads jumped at once, each its own way. */
  | 'SCATTERED_CHANGE'
  /** Several secured sensors contradict the other readings. */
  | 'SECURED_SENSORS'
  /** The loads moved together, further than history allows. */
  | 'SHARED_CHANGE'
  /** The paper's: the slacks rise when the prior joins the snapshot's program. */
  | 'SLACK_RISE';

/** A reading that the rest of the scan contradicts. */
export type BadData = Anomaly & {
  /** The incident that it is part of. Null in a replay. */
  readonly incidentId: Maybe<Scalars['ID']['output']>;
  /** BAD_DATA. */
  readonly kind: AnomalyKind;
  /** One sentence for an operator, with the figures behind the finding. */
  readonly message: Scalars['String']['output'];
  /** The evidence as a multiple of its alarm threshold, so 1 or more. */
  readonly score: Scalars['Float']['output'];
  /** The wrong reading, or the few that the scan cannot tell apart. */
  readonly sensors: ReadonlyArray<Sensor>;
  /** The time of its tick. */
  readonly time: Scalars['DateTime']['output'];
};

/** Whatever joins two buses. */
export type Branch = {
  /** The susceptance to ground of both ends together. */
  readonly chargingPu: Scalars['Float']['output'];
  /** The status in the model file, which stands when a scan reports none. */
  readonly closedInModel: Scalars['Boolean']['output'];
  /** The first bus; a transformer's tap is on this side. */
  readonly from: Bus;
  /** For a MATPOWER file, the branch's row number, counted from 1. */
  readonly id: Scalars['ID']['output'];
  /** What sort of equipment it is. */
  readonly kind: BranchKind;
  /** The name in the model file. */
  readonly name: Maybe<Scalars['String']['output']>;
  /** Null where the model gives none. */
  readonly rating: Maybe<Rating>;
  /** The off-nominal turns ratio in the model, on the `from` side. 1 for a line. */
  readonly ratio: Scalars['Float']['output'];
  /** The series reactance. */
  readonly reactancePu: Scalars['Float']['output'];
  /** A revision took it out of the model. It keeps its place in every list, and is open in every later scan. */
  readonly removed: Scalars['Boolean']['output'];
  /** The series resistance in the model, per unit on `Grid.baseMva`. */
  readonly resistancePu: Scalars['Float']['output'];
  /** The phase shift in the model. */
  readonly shiftDeg: Scalars['Float']['output'];
  /** Null for a line or a switch. */
  readonly tapChanger: Maybe<TapChanger>;
  /** The second bus. */
  readonly to: Bus;
};

/** A branch as history shows it. */
export type BranchCorrection = {
  /** The branch. */
  readonly branch: Branch;
  /** Of its susceptance to ground. */
  readonly charging: LearnedFactor;
  /** Of its turns ratio. */
  readonly ratio: LearnedFactor;
  /** Of its series reactance. */
  readonly reactance: LearnedFactor;
  /** Of its series resistance. */
  readonly resistance: LearnedFactor;
};

/** A change to one of a branch's values, at every step of its tap. */
export type BranchCorrectionInput = {
  /** The branch's id. */
  readonly branch: Scalars['ID']['input'];
  /** The new value over the model's, from 0.001 to 1,000. */
  readonly factor: Scalars['Float']['input'];
  /** Which of its values. */
  readonly parameter: BranchParameter;
};

/** The state of one branch. Flows count into the branch at both ends, and are null where not determined. */
export type BranchEstimate = {
  /** The branch. */
  readonly branch: Branch;
  /** The estimated status. */
  readonly closed: Scalars['Boolean']['output'];
  /** The current at the `from` end. Null without `Bus.baseKv`. */
  readonly fromAmperes: Maybe<Scalars['Float']['output']>;
  /** The current at the `from` end, per unit. */
  readonly fromCurrentPu: Maybe<Scalars['Float']['output']>;
  /** Reactive power from the `from` bus into the branch. */
  readonly fromMvar: Maybe<Scalars['Float']['output']>;
  /** Active power from the `from` bus into the branch. */
  readonly fromMw: Maybe<Scalars['Float']['output']>;
  /** The more loaded end against the branch's normal rating. Null without a rating. */
  readonly loadingPercent: Maybe<Scalars['Float']['output']>;
  /** The active power that it loses: `fromMw` plus `toMw`. */
  readonly lossMw: Maybe<Scalars['Float']['output']>;
  /** The current at the `to` end. */
  readonly toAmperes: Maybe<Scalars['Float']['output']>;
  /** The current at the `to` end, per unit. */
  readonly toCurrentPu: Maybe<Scalars['Float']['output']>;
  /** Reactive power from the `to` bus into the branch. */
  readonly toMvar: Maybe<Scalars['Float']['output']>;
  /** Active power from the `to` bus into the branch. */
  readonly toMw: Maybe<Scalars['Float']['output']>;
};

/** What sort of equipment a branch is. */
export type BranchKind =
  /** An overhead line, a cable or any other plain impedance. */
  | 'LINE'
  /** A breaker, a disconnector or any other branch without impedance. */
  | 'SWITCH'
  /** A branch that changes the voltage or its phase. */
  | 'TRANSFORMER';

/** One of a branch's values. */
export type BranchParameter =
  /** The susceptance to ground. */
  | 'CHARGING'
  /** A transformer's turns ratio. */
  | 'RATIO'
  /** The series reactance. */
  | 'REACTANCE'
  /** The series resistance. */
  | 'RESISTANCE';

/** What a branch's series shows. */
export type BranchQuantity =
  /** MW from the `from` bus into the branch. */
  | 'ACTIVE_POWER'
  /** The more loaded end, in percent of the rating that the branch has now. */
  | 'LOADING'
  /** Mvar from the `from` bus into the branch. */
  | 'REACTIVE_POWER';

/** A node of the network. */
export type Bus = {
  /** Its loads, generators and converters. */
  readonly appliances: ReadonlyArray<Appliance>;
  /** The voltage base, line to line. */
  readonly baseKv: Maybe<Scalars['Float']['output']>;
  /** Its own, or else its substation's. */
  readonly coordinates: Maybe<Coordinates>;
  /** The upper limit of its voltage. */
  readonly highestVoltagePu: Maybe<Scalars['Float']['output']>;
  /** The bus number in the model file, or its mRID in CGMES. */
  readonly id: Scalars['ID']['output'];
  /** The lower limit of its voltage. */
  readonly lowestVoltagePu: Maybe<Scalars['Float']['output']>;
  /** The name in the model file. */
  readonly name: Maybe<Scalars['String']['output']>;
  /** A revision took it out of the model. It keeps its place in every list. */
  readonly removed: Scalars['Boolean']['output'];
  /** Its capacitor banks and reactors. */
  readonly shunts: ReadonlyArray<Shunt>;
  /** Where it stands, if the model says. */
  readonly substation: Maybe<Substation>;
  /** The name of its voltage level within the substation. */
  readonly voltageLevel: Maybe<Scalars['String']['output']>;
};

/** The state of one bus. Whatever is not determined is null, as are standard deviations under PAPER. */
export type BusEstimate = {
  /** The voltage angle, from the reference bus of its island. */
  readonly angleDeg: Maybe<Scalars['Float']['output']>;
  /** The standard deviation of `angleDeg`. */
  readonly angleStdDevDeg: Maybe<Scalars['Float']['output']>;
  /** The bus. */
  readonly bus: Bus;
  /** As `injectionMw`, for reactive power. */
  readonly injectionMvar: Maybe<Scalars['Float']['output']>;
  /** What the bus's generators less its loads put into the grid. */
  readonly injectionMw: Maybe<Scalars['Float']['output']>;
  /** The standard deviation of `injectionMvar`. */
  readonly injectionStdDevMvar: Maybe<Scalars['Float']['output']>;
  /** The standard deviation of `injectionMw`. */
  readonly injectionStdDevMw: Maybe<Scalars['Float']['output']>;
  /** The same, line to line. Null without `Bus.baseKv`. */
  readonly voltageKv: Maybe<Scalars['Float']['output']>;
  /** The voltage magnitude. */
  readonly voltagePu: Maybe<Scalars['Float']['output']>;
  /** The standard deviation of `voltagePu`. */
  readonly voltageStdDevPu: Maybe<Scalars['Float']['output']>;
};

/** What a bus's series shows. */
export type BusQuantity =
  /** The injection in MW. */
  | 'ACTIVE_POWER'
  /** The voltage angle, in degrees from the reference bus. */
  | 'ANGLE'
  /** The injection in Mvar. */
  | 'REACTIVE_POWER'
  /** The voltage magnitude, per unit. */
  | 'VOLTAGE';

/** What history had taught when a scan was estimated. With the revision, it names all that the snapshot depends on. */
export type Calibration = {
  /** How far the learning of meters and impedances had read. Null if it took the meters and the model as given. */
  readonly lessonTime: Maybe<Scalars['DateTime']['output']>;
  /** The earlier tick from which it knew broken meters and unreported taps and banks. Null if there was none. */
  readonly tickTime: Maybe<Scalars['DateTime']['output']>;
};

/** A place on a map or on the model's own diagram. */
export type Coordinates = {
  /** False for a diagram. */
  readonly geographic: Scalars['Boolean']['output'];
  /** Degrees of longitude if `geographic`. */
  readonly x: Scalars['Float']['output'];
  /** Degrees of latitude if `geographic`. On a diagram it points up. */
  readonly y: Scalars['Float']['output'];
};

/** What a search finds. */
export type Equipment = Branch | Bus | Sensor | Shunt | Substation;

/** Equipment by the ids that the grid knows it by. */
export type EquipmentChanges = {
  /** What is new, or is back. */
  readonly added: ReadonlyArray<Scalars['ID']['output']>;
  /** The name of each of `added`, or null where it has none. A preview's ids are not in the grid yet. */
  readonly addedNames: ReadonlyArray<Maybe<Scalars['String']['output']>>;
  /** What stays, with other values. */
  readonly changed: ReadonlyArray<Scalars['ID']['output']>;
  /** What is gone. */
  readonly removed: ReadonlyArray<Scalars['ID']['output']>;
};

/** A state of the grid. */
export type Estimate = {
  /** The branches named, or all. */
  readonly branches: ReadonlyArray<BranchEstimate>;
  /** The buses named, or all. */
  readonly buses: ReadonlyArray<BusEstimate>;
  /** The buses that the scan leaves undetermined and whose voltage comes from the prior. */
  readonly filledBuses: ReadonlyArray<Bus>;
  /** As `flowsMw`, for reactive power. */
  readonly flowsMvar: ReadonlyArray<Maybe<Scalars['Float']['output']>>;
  /** For each of `Grid.branches`, the active power from its `from` bus into it; null where not determined. */
  readonly flowsMw: ReadonlyArray<Maybe<Scalars['Float']['output']>>;
  /** As `injectionsMw`, for reactive power. */
  readonly injectionsMvar: ReadonlyArray<Maybe<Scalars['Float']['output']>>;
  /** For each bus, what its generators less its loads put into the grid; null where not determined. */
  readonly injectionsMw: ReadonlyArray<Maybe<Scalars['Float']['output']>>;
  /** SNAPSHOT or AUGMENTED, also when TRUSTED was asked for. */
  readonly kind: EstimateKind;
  /** For each branch, its `BranchEstimate.loadingPercent`. */
  readonly loadingsPercent: ReadonlyArray<Maybe<Scalars['Float']['output']>>;
  /** The optimum of the convex program: the weighted absolute slacks, plus any prior term. */
  readonly objective: Scalars['Float']['output'];
  /** The branches estimated to be open, which may differ from those reported. */
  readonly openBranches: ReadonlyArray<Scalars['ID']['output']>;
  /** How the convex program was solved. STANDARD solves it only when it is needed or asked for. */
  readonly program: Program;
  /** The scan was false, so this is rebuilt from history and secured sensors, and has a reconstruction's deviations. */
  readonly reconstructed: Scalars['Boolean']['output'];
  /** What each sensor would read in this state, in its kind's unit; null where not determined. */
  readonly sensorValues: ReadonlyArray<Maybe<Scalars['Float']['output']>>;
  /** How many steps of each shunt are in, whether a sensor reports it or not. */
  readonly shunts: ReadonlyArray<ShuntEstimate>;
  /** Where each transformer's tap stands, whether a sensor reports it or not. */
  readonly taps: ReadonlyArray<TapEstimate>;
  /** The whole grid's load, generation and losses. */
  readonly totals: Totals;
  /** Overloads and voltages out of their limits, worst first. */
  readonly violations: ReadonlyArray<Violation>;
  /** Degrees from the reference bus of the bus's island. */
  readonly voltageAngles: ReadonlyArray<Maybe<Scalars['Float']['output']>>;
  /** Per unit, for each of `Grid.buses`; null at an unobservable bus, 0 at a dead one. */
  readonly voltageMagnitudes: ReadonlyArray<Maybe<Scalars['Float']['output']>>;
};


/** A state of the grid. */
export type EstimateBranchesArgs = {
  ids?: InputMaybe<ReadonlyArray<Scalars['ID']['input']>>;
};


/** A state of the grid. */
export type EstimateBusesArgs = {
  ids?: InputMaybe<ReadonlyArray<Scalars['ID']['input']>>;
};

/** Which of a tick's estimates. */
export type EstimateKind =
  /** From this scan and the prior. */
  | 'AUGMENTED'
  /** From this scan alone. */
  | 'SNAPSHOT'
  /** AUGMENTED where false data injection was found, else SNAPSHOT. */
  | 'TRUSTED';

/** The strongest sign of each kind of anomaly as a multiple of its alarm threshold: an alarm begins at 1. */
export type Evidence = {
  /** For a wrong reading. */
  readonly badData: Scalars['Float']['output'];
  /** For false data injection. Null while history is too short for any test. */
  readonly falseDataInjection: Maybe<Scalars['Float']['output']>;
  /** For a wrong breaker status. */
  readonly topologyError: Scalars['Float']['output'];
};

/** Readings that agree with each other but not with history. */
export type FalseDataInjection = Anomaly & {
  /** The same buses, with what each reported and what was expected of it. */
  readonly affected: ReadonlyArray<AffectedBus>;
  /** The most affected buses, worst first. */
  readonly buses: ReadonlyArray<Bus>;
  /** The overloads and voltage violations that the trusted estimate has and the readings hide, worst first. */
  readonly hiddenViolations: ReadonlyArray<Violation>;
  /** The incident that it is part of. Null in a replay. */
  readonly incidentId: Maybe<Scalars['ID']['output']>;
  /** Those that the readings show and the trusted estimate does not have. */
  readonly inventedViolations: ReadonlyArray<Violation>;
  /** FALSE_DATA_INJECTION. */
  readonly kind: AnomalyKind;
  /** One sentence for an operator, with the figures behind the finding. */
  readonly message: Scalars['String']['output'];
  /** The evidence as a multiple of its alarm threshold, so 1 or more. */
  readonly score: Scalars['Float']['output'];
  /** The test that fired. */
  readonly test: AttackTest;
  /** The time of its tick. */
  readonly time: Scalars['DateTime']['output'];
};


/** Readings that agree with each other but not with history. */
export type FalseDataInjectionAffectedArgs = {
  first?: InputMaybe<Scalars['Int']['input']>;
};


/** Readings that agree with each other but not with history. */
export type FalseDataInjectionBusesArgs = {
  first?: InputMaybe<Scalars['Int']['input']>;
};

/** A faulty sensor in one scan, in its kind's unit. */
export type FaultEvidence = {
  /** What the other sensors say that it should have read. */
  readonly expected: Maybe<Scalars['Float']['output']>;
  /** What it read, after `scale`. */
  readonly reading: Maybe<Scalars['Float']['output']>;
  /** The scan's time. */
  readonly time: Scalars['DateTime']['output'];
};

/** A file's bytes, in any encoding, and perhaps compressed with gzip. */
export type FileInput = {
  /** Its content. */
  readonly base64: Scalars['String']['input'];
  /** For messages. */
  readonly name: Scalars['String']['input'];
};

/** How well the readings that were kept agree with the snapshot estimate. */
export type GoodnessOfFit = {
  /** The sum of squared residuals, each in its sensor's standard deviations. Near `degreesOfFreedom` on a clean scan. */
  readonly chiSquare: Scalars['Float']['output'];
  /** The sensors whose error would go unseen in this scan. */
  readonly criticalSensors: ReadonlyArray<Sensor>;
  /** How many more readings and constraints there are than the state needs. */
  readonly degreesOfFreedom: Scalars['Int']['output'];
};

/** A network, its sensors and its history. */
export type Grid = {
  /** The anomalies from `from` up to but not including `to` that meet every condition given. */
  readonly anomalies: AnomalyPage;
  /** The loads, generators and converters that are in service in the model. */
  readonly appliances: ReadonlyArray<Appliance>;
  /** The power base of the model's per-unit values. */
  readonly baseMva: Scalars['Float']['output'];
  /** The length of `branches`. */
  readonly branchCount: Scalars['Int']['output'];
  /** A branch's flow or loading over time, in at most `maxPoints` buckets of equal length. */
  readonly branchSeries: Series;
  /** In the model file's order, then any that a revision added. Every per-branch list follows this order. */
  readonly branches: ReadonlyArray<Branch>;
  /** The length of `buses`. */
  readonly busCount: Scalars['Int']['output'];
  /** One quantity at one bus over time, in at most `maxPoints` buckets of equal length. */
  readonly busSeries: Series;
  /** In the model file's order, then any that the reader or a revision added. Every per-bus list follows this order. */
  readonly buses: ReadonlyArray<Bus>;
  /** When the grid was registered. */
  readonly createdAt: Scalars['DateTime']['output'];
  /** The id given to `createGrid`. */
  readonly id: Scalars['ID']['output'];
  /** Null if this grid has none with this id. */
  readonly incident: Maybe<Incident>;
  /** The incidents that overlap the period and meet every condition given, the one that began last first. */
  readonly incidents: IncidentPage;
  /** Every correction that is in force. Null before the first round of learning, and where learning is off. */
  readonly lesson: Maybe<Lesson>;
  /** The model's values that history contradicts, worst first. */
  readonly modelErrors: ReadonlyArray<ModelError>;
  /** Newest first. */
  readonly replays: ReplayPage;
  /** How many days of scans and ticks are kept, or null for all. */
  readonly retentionDays: Maybe<Scalars['Int']['output']>;
  /** The newest model, which the lists above describe. */
  readonly revision: Revision;
  /** Every model that the grid has had, oldest first. */
  readonly revisions: ReadonlyArray<Revision>;
  /** The equipment and sensors whose id or name holds `text`, in any case. Whole matches come first, then beginnings. */
  readonly search: ReadonlyArray<Equipment>;
  /** The length of `sensors`. */
  readonly sensorCount: Scalars['Int']['output'];
  /** The sensors that need a technician, worst first. */
  readonly sensorFaults: ReadonlyArray<SensorFault>;
  /** What one sensor read and should have read over time, in at most `maxPoints` buckets of equal length. */
  readonly sensorSeries: Series;
  /** In the order in which they were added, retired ones included. Every per-sensor list follows this order. */
  readonly sensors: ReadonlyArray<Sensor>;
  /** The settings for the next scan. */
  readonly settings: Settings;
  /** The capacitor banks and reactors. */
  readonly shunts: ReadonlyArray<Shunt>;
  /** Empty where the model has none. */
  readonly substations: ReadonlyArray<Substation>;
  /** How old ticks are thinned, or null if they are not. */
  readonly thinning: Maybe<Thinning>;
  /** The last tick at or before `at`. Without `at`, the latest that is not dated ahead of the server's clock. */
  readonly tick: Maybe<Tick>;
  /** Oldest first, from `from` up to but not including `to`. */
  readonly ticks: TickPage;
  /** The evidence for each kind of anomaly over time, in at most `maxPoints` buckets of equal length. */
  readonly timeline: Timeline;
  /** What the model file holds that bears on the result and is not modelled. */
  readonly warnings: ReadonlyArray<Scalars['String']['output']>;
  /** The sensors most often blamed in the period, worst first. */
  readonly worstSensors: SensorRecordPage;
};


/** A network, its sensors and its history. */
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


/** A network, its sensors and its history. */
export type GridBranchSeriesArgs = {
  branch: Scalars['ID']['input'];
  from?: InputMaybe<Scalars['DateTime']['input']>;
  maxPoints?: InputMaybe<Scalars['Int']['input']>;
  quantity?: InputMaybe<BranchQuantity>;
  to?: InputMaybe<Scalars['DateTime']['input']>;
};


/** A network, its sensors and its history. */
export type GridBusSeriesArgs = {
  bus: Scalars['ID']['input'];
  from?: InputMaybe<Scalars['DateTime']['input']>;
  maxPoints?: InputMaybe<Scalars['Int']['input']>;
  quantity?: InputMaybe<BusQuantity>;
  to?: InputMaybe<Scalars['DateTime']['input']>;
};


/** A network, its sensors and its history. */
export type GridIncidentArgs = {
  id: Scalars['ID']['input'];
};


/** A network, its sensors and its history. */
export type GridIncidentsArgs = {
  acknowledged?: InputMaybe<Scalars['Boolean']['input']>;
  after?: InputMaybe<Scalars['String']['input']>;
  first?: InputMaybe<Scalars['Int']['input']>;
  from?: InputMaybe<Scalars['DateTime']['input']>;
  kinds?: InputMaybe<ReadonlyArray<AnomalyKind>>;
  open?: InputMaybe<Scalars['Boolean']['input']>;
  to?: InputMaybe<Scalars['DateTime']['input']>;
};


/** A network, its sensors and its history. */
export type GridReplaysArgs = {
  after?: InputMaybe<Scalars['String']['input']>;
  first?: InputMaybe<Scalars['Int']['input']>;
};


/** A network, its sensors and its history. */
export type GridSearchArgs = {
  first?: InputMaybe<Scalars['Int']['input']>;
  text: Scalars['String']['input'];
};


/** A network, its sensors and its history. */
export type GridSensorSeriesArgs = {
  from?: InputMaybe<Scalars['DateTime']['input']>;
  maxPoints?: InputMaybe<Scalars['Int']['input']>;
  sensor: Scalars['ID']['input'];
  to?: InputMaybe<Scalars['DateTime']['input']>;
};


/** A network, its sensors and its history. */
export type GridTickArgs = {
  at?: InputMaybe<Scalars['DateTime']['input']>;
};


/** A network, its sensors and its history. */
export type GridTicksArgs = {
  after?: InputMaybe<Scalars['String']['input']>;
  first?: InputMaybe<Scalars['Int']['input']>;
  from?: InputMaybe<Scalars['DateTime']['input']>;
  to?: InputMaybe<Scalars['DateTime']['input']>;
};


/** A network, its sensors and its history. */
export type GridTimelineArgs = {
  from?: InputMaybe<Scalars['DateTime']['input']>;
  maxPoints?: InputMaybe<Scalars['Int']['input']>;
  to?: InputMaybe<Scalars['DateTime']['input']>;
};


/** A network, its sensors and its history. */
export type GridWorstSensorsArgs = {
  after?: InputMaybe<Scalars['String']['input']>;
  first?: InputMaybe<Scalars['Int']['input']>;
  from?: InputMaybe<Scalars['DateTime']['input']>;
  to?: InputMaybe<Scalars['DateTime']['input']>;
};

/** What `importFiles` did. */
export type ImportReport = {
  /** The new grid. */
  readonly grid: Grid;
  /** How many scans it holds. */
  readonly scanCount: Scalars['Int']['output'];
  /** What the files hold that was left out or assumed. */
  readonly warnings: ReadonlyArray<Scalars['String']['output']>;
};

/** Ticks with one cause: the same sensor, the same branch, or false data injection. */
export type Incident = {
  /** One of its ticks was accepted as real. */
  readonly accepted: Scalars['Boolean']['output'];
  /** Who acknowledged it, or null. */
  readonly acknowledged: Maybe<Signature>;
  /** The time of its first tick. */
  readonly firstTime: Scalars['DateTime']['output'];
  /** Unique on this database. */
  readonly id: Scalars['ID']['output'];
  /** The kind of its anomalies. */
  readonly kind: AnomalyKind;
  /** The time of its last tick so far. */
  readonly lastTime: Scalars['DateTime']['output'];
  /** What they wrote. */
  readonly note: Maybe<Scalars['String']['output']>;
  /**
   * It reaches the grid's latest tick, and has not been ended by `acceptTick`. So that a meter that flickers is one
   * incident, bad data stays open until the meter has agreed for as long as the incident lasted, from 1 hour to 24.
   */
  readonly open: Scalars['Boolean']['output'];
  /** Its anomaly with the highest score. */
  readonly peak: Anomaly;
  /** How many ticks show it. */
  readonly tickCount: Scalars['Int']['output'];
};

/** Some incidents. */
export type IncidentPage = {
  /** The incidents. */
  readonly nodes: ReadonlyArray<Incident>;
  /** How to go on. */
  readonly pageInfo: PageInfo;
  /** How many meet the conditions, on all pages. */
  readonly totalCount: Scalars['Int']['output'];
};

/** What history expected each of `Grid.buses` to inject; null where it says nothing. */
export type InjectionPrior = {
  /** The expected reactive power. */
  readonly medianMvar: ReadonlyArray<Maybe<Scalars['Float']['output']>>;
  /** The expected active power. */
  readonly medianMw: ReadonlyArray<Maybe<Scalars['Float']['output']>>;
  /** The standard deviation of that forecast. */
  readonly spreadMvar: ReadonlyArray<Maybe<Scalars['Float']['output']>>;
  /** The standard deviation of that forecast. */
  readonly spreadMw: ReadonlyArray<Maybe<Scalars['Float']['output']>>;
};

/** A true value over the model's. What history cannot determine stays at 1. */
export type LearnedFactor = {
  /** The factor. */
  readonly factor: Scalars['Float']['output'];
  /** Its standard deviation. Null for a branch that is newer than the lesson. */
  readonly stdDev: Maybe<Scalars['Float']['output']>;
};

/** What the latest round of learning has made of all history so far. */
export type Lesson = {
  /** The corrections to the branches named, or to all. */
  readonly branches: ReadonlyArray<BranchCorrection>;
  /** 1 for a grid's first, and counting up. */
  readonly round: Scalars['Int']['output'];
  /** The corrections to the sensors named, or to all. */
  readonly sensors: ReadonlyArray<SensorCorrection>;
  /** The time of the last scan that it could learn from. */
  readonly time: Scalars['DateTime']['output'];
};


/** What the latest round of learning has made of all history so far. */
export type LessonBranchesArgs = {
  ids?: InputMaybe<ReadonlyArray<Scalars['ID']['input']>>;
};


/** What the latest round of learning has made of all history so far. */
export type LessonSensorsArgs = {
  ids?: InputMaybe<ReadonlyArray<Scalars['ID']['input']>>;
};

/** How scans are estimated and tested. */
export type Method =
  /** The method as Li et al. published it, and nothing more. */
  | 'PAPER'
  /** The published method, with checked findings, a least-squares finish and tests on injections. */
  | 'STANDARD';

/** How a model differs from the one before. */
export type ModelChanges = {
  /** What happened to branches. */
  readonly branches: EquipmentChanges;
  /** What happened to buses. */
  readonly buses: EquipmentChanges;
  /** Branches whose id in the grid is not the one that the new file gives them, as when its rows have moved. */
  readonly renamed: ReadonlyArray<Renaming>;
  /** What happened to shunts. */
  readonly shunts: EquipmentChanges;
  /** Sensors in service that are left with nothing to measure. Their readings are ignored. */
  readonly strandedSensors: ReadonlyArray<StrandedSensor>;
  /** All of it in a sentence or two. */
  readonly summary: Scalars['String']['output'];
  /** What else to know of the new model. */
  readonly warnings: ReadonlyArray<Scalars['String']['output']>;
};

/** A value in the model that history contradicts. Estimates use the learned value already; a revision mends the model. */
export type ModelError = {
  /** The branch. */
  readonly branch: Branch;
  /** The factor as each round since then has put it, oldest first. */
  readonly evidence: ReadonlyArray<ModelErrorEvidence>;
  /** The true value over the model's. */
  readonly factor: Scalars['Float']['output'];
  /** One sentence for an engineer, with the figures. */
  readonly message: Scalars['String']['output'];
  /** Which of its values. */
  readonly parameter: BranchParameter;
  /** When a round of learning first found it. */
  readonly since: Scalars['DateTime']['output'];
  /** The standard deviation of `factor`. */
  readonly stdDev: Scalars['Float']['output'];
};

/** What one round of learning made of a wrong value. */
export type ModelErrorEvidence = {
  /** The true value over the model's. */
  readonly factor: Scalars['Float']['output'];
  /** The standard deviation of `factor`. */
  readonly stdDev: Scalars['Float']['output'];
  /** The time of the round's last scan. */
  readonly time: Scalars['DateTime']['output'];
};

/** Everything that changes what is stored. A mutation that is refused stores nothing. */
export type Mutation = {
  /**
   * An operator's word that a tick flagged as false data was real: later priors may learn from it.
   * Its incident ends. A tick that was not flagged, or is accepted already, is returned as it is.
   */
  readonly acceptTick: Tick;
  /** Records that somebody has seen an incident. It changes no estimate, and the first acknowledgement stands. */
  readonly acknowledgeIncident: Incident;
  /** The same for up to 1,000 incidents at once. Returns how many were named. */
  readonly acknowledgeIncidents: Scalars['Int']['output'];
  /** Appends sensors to `Grid.sensors`. */
  readonly addSensors: Grid;
  /** Stops a queued or running replay and keeps the ticks that it has made. One that has ended is returned as it is. */
  readonly cancelReplay: Replay;
  /**
   * Makes the scan for `time` from each sensor's latest report at or before it, and estimates it.
   * If that time has a tick already, that one is returned.
   */
  readonly closeScan: Tick;
  /**
   * A revision without a file: the newest model with some values multiplied, as `Grid.modelErrors` suggests.
   * Sending the same again with the same `from` changes nothing. A later model file replaces the corrections.
   */
  readonly correctBranches: Grid;
  /** Registers a grid from the text of its model file, or a zip of CGMES files in base64. The format is recognised. */
  readonly createGrid: Grid;
  /** Removes a grid with its sensors, scans, ticks and replays. Returns its id. */
  readonly deleteGrid: Scalars['ID']['output'];
  /** Stops a replay and removes it with its ticks. Returns its id. */
  readonly deleteReplay: Scalars['ID']['output'];
  /**
   * Removes the scans and ticks from `from` up to but not including `to`. Returns how many.
   * Other scans can then be sent for those times. Reports in the period that are dated ahead of the clock go too.
   */
  readonly deleteScans: Scalars['Int']['output'];
  /**
   * Makes a grid from a model file and tables of sensors and readings, as `gridtruth import` reads them, and answers
   * when every scan is estimated. The files are checked first, and if a later step fails the grid is removed again.
   */
  readonly importFiles: ImportReport;
  /**
   * Stores one scan and estimates it. Sending the same scan again returns the same tick;
   * other readings for a time already stored are refused with the code CONFLICT.
   */
  readonly ingestSnapshot: Tick;
  /** Gives the same ticks as `ingestSnapshot` called on each scan in turn. All are stored, or none. */
  readonly ingestSnapshots: ReadonlyArray<Tick>;
  /** What `reviseGridFromFiles` would change. It stores nothing. */
  readonly previewRevision: ModelChanges;
  /**
   * Stores readings as they come, from any number of gateways and in any order. Returns how many were new.
   * It is safe to send again: of two reports for one sensor and time, the first stands.
   */
  readonly reportReadings: Scalars['Int']['output'];
  /**
   * Ignores a sensor's readings from now on. It keeps its place in `Grid.sensors` and in `SnapshotInput.values`,
   * so that no gateway has to change. It is the same as `updateSensors` with `inService: false`.
   */
  readonly retireSensor: Grid;
  /**
   * A new model for scans from `from` on. Equipment that stays keeps its id, its place in every list and its history.
   * New equipment is appended. Stored ticks do not change. `Grid.revision.changes` says what differs, and which
   * sensors are stranded. Sending the newest revision again changes nothing.
   */
  readonly reviseGrid: Grid;
  /** The same, with the model as `importFiles` takes it. */
  readonly reviseGridFromFiles: Grid;
  /** Removes scans and ticks for good once they are more than `days` old. Null keeps them all. */
  readonly setRetention: Grid;
  /** Removes most old scans and ticks for good, and keeps a sample. Null stops that. */
  readonly setThinning: Grid;
  /**
   * Estimates the stored scans from `from` up to but not including `to` again, in the background.
   * The grid's own ticks do not change.
   */
  readonly startReplay: Replay;
  /** Changes what is given, for scans that arrive from now on. */
  readonly updateSensors: Grid;
  /** Changes the settings given, for scans that arrive from now on. Stored ticks stay as they are. */
  readonly updateSettings: Grid;
};


/** Everything that changes what is stored. A mutation that is refused stores nothing. */
export type MutationAcceptTickArgs = {
  gridId: Scalars['ID']['input'];
  time: Scalars['DateTime']['input'];
};


/** Everything that changes what is stored. A mutation that is refused stores nothing. */
export type MutationAcknowledgeIncidentArgs = {
  gridId: Scalars['ID']['input'];
  id: Scalars['ID']['input'];
  note?: InputMaybe<Scalars['String']['input']>;
};


/** Everything that changes what is stored. A mutation that is refused stores nothing. */
export type MutationAcknowledgeIncidentsArgs = {
  gridId: Scalars['ID']['input'];
  ids: ReadonlyArray<Scalars['ID']['input']>;
  note?: InputMaybe<Scalars['String']['input']>;
};


/** Everything that changes what is stored. A mutation that is refused stores nothing. */
export type MutationAddSensorsArgs = {
  gridId: Scalars['ID']['input'];
  sensors: ReadonlyArray<SensorInput>;
};


/** Everything that changes what is stored. A mutation that is refused stores nothing. */
export type MutationCancelReplayArgs = {
  id: Scalars['ID']['input'];
};


/** Everything that changes what is stored. A mutation that is refused stores nothing. */
export type MutationCloseScanArgs = {
  gridId: Scalars['ID']['input'];
  time: Scalars['DateTime']['input'];
};


/** Everything that changes what is stored. A mutation that is refused stores nothing. */
export type MutationCorrectBranchesArgs = {
  corrections: ReadonlyArray<BranchCorrectionInput>;
  from: Scalars['DateTime']['input'];
  gridId: Scalars['ID']['input'];
};


/** Everything that changes what is stored. A mutation that is refused stores nothing. */
export type MutationCreateGridArgs = {
  id: Scalars['ID']['input'];
  model: Scalars['String']['input'];
  settings?: InputMaybe<SettingsInput>;
};


/** Everything that changes what is stored. A mutation that is refused stores nothing. */
export type MutationDeleteGridArgs = {
  id: Scalars['ID']['input'];
};


/** Everything that changes what is stored. A mutation that is refused stores nothing. */
export type MutationDeleteReplayArgs = {
  id: Scalars['ID']['input'];
};


/** Everything that changes what is stored. A mutation that is refused stores nothing. */
export type MutationDeleteScansArgs = {
  from: Scalars['DateTime']['input'];
  gridId: Scalars['ID']['input'];
  to: Scalars['DateTime']['input'];
};


/** Everything that changes what is stored. A mutation that is refused stores nothing. */
export type MutationImportFilesArgs = {
  gridId: Scalars['ID']['input'];
  model: FileInput;
  modelParts?: InputMaybe<ReadonlyArray<FileInput>>;
  options?: InputMaybe<TableOptionsInput>;
  readings?: InputMaybe<FileInput>;
  sensors?: InputMaybe<FileInput>;
  settings?: InputMaybe<SettingsInput>;
};


/** Everything that changes what is stored. A mutation that is refused stores nothing. */
export type MutationIngestSnapshotArgs = {
  gridId: Scalars['ID']['input'];
  snapshot: SnapshotInput;
};


/** Everything that changes what is stored. A mutation that is refused stores nothing. */
export type MutationIngestSnapshotsArgs = {
  gridId: Scalars['ID']['input'];
  snapshots: ReadonlyArray<SnapshotInput>;
};


/** Everything that changes what is stored. A mutation that is refused stores nothing. */
export type MutationPreviewRevisionArgs = {
  encoding?: InputMaybe<Scalars['String']['input']>;
  from: Scalars['DateTime']['input'];
  gridId: Scalars['ID']['input'];
  model: FileInput;
  modelParts?: InputMaybe<ReadonlyArray<FileInput>>;
};


/** Everything that changes what is stored. A mutation that is refused stores nothing. */
export type MutationReportReadingsArgs = {
  gridId: Scalars['ID']['input'];
  readings: ReadonlyArray<ReportInput>;
};


/** Everything that changes what is stored. A mutation that is refused stores nothing. */
export type MutationRetireSensorArgs = {
  gridId: Scalars['ID']['input'];
  sensor: Scalars['ID']['input'];
};


/** Everything that changes what is stored. A mutation that is refused stores nothing. */
export type MutationReviseGridArgs = {
  from: Scalars['DateTime']['input'];
  gridId: Scalars['ID']['input'];
  model: Scalars['String']['input'];
};


/** Everything that changes what is stored. A mutation that is refused stores nothing. */
export type MutationReviseGridFromFilesArgs = {
  encoding?: InputMaybe<Scalars['String']['input']>;
  from: Scalars['DateTime']['input'];
  gridId: Scalars['ID']['input'];
  model: FileInput;
  modelParts?: InputMaybe<ReadonlyArray<FileInput>>;
};


/** Everything that changes what is stored. A mutation that is refused stores nothing. */
export type MutationSetRetentionArgs = {
  days?: InputMaybe<Scalars['Int']['input']>;
  gridId: Scalars['ID']['input'];
};


/** Everything that changes what is stored. A mutation that is refused stores nothing. */
export type MutationSetThinningArgs = {
  gridId: Scalars['ID']['input'];
  thinning?: InputMaybe<ThinningInput>;
};


/** Everything that changes what is stored. A mutation that is refused stores nothing. */
export type MutationStartReplayArgs = {
  from: Scalars['DateTime']['input'];
  gridId: Scalars['ID']['input'];
  settings?: InputMaybe<SettingsInput>;
  setup?: InputMaybe<ReplaySetup>;
  to: Scalars['DateTime']['input'];
};


/** Everything that changes what is stored. A mutation that is refused stores nothing. */
export type MutationUpdateSensorsArgs = {
  gridId: Scalars['ID']['input'];
  sensors: ReadonlyArray<SensorChangeInput>;
};


/** Everything that changes what is stored. A mutation that is refused stores nothing. */
export type MutationUpdateSettingsArgs = {
  gridId: Scalars['ID']['input'];
  settings: SettingsInput;
};

/** Buses whose voltages are determined relative to each other. */
export type ObservableIsland = {
  /** In the order of `Grid.buses`. */
  readonly buses: ReadonlyArray<Bus>;
};

/** Where a page ends. `first` is at most 1,000. */
export type PageInfo = {
  /** Pass it as `after` for the next page. Null on an empty page. */
  readonly endCursor: Maybe<Scalars['String']['output']>;
  /** Whether more follow. */
  readonly hasNextPage: Scalars['Boolean']['output'];
};

/** What history expected of a tick: a median and a spread for each bus's voltage, in per unit. */
export type Prior = {
  /** The earlier ticks that it was learned from. Their weights sum to 1. */
  readonly history: ReadonlyArray<WeightedTick>;
  /** What it expected of each bus's injection. Null under PAPER. */
  readonly injections: Maybe<InjectionPrior>;
  /** The expected imaginary part. */
  readonly medianImaginary: ReadonlyArray<Maybe<Scalars['Float']['output']>>;
  /** The expected real part, for each of `Grid.buses`; null where history says nothing. */
  readonly medianReal: ReadonlyArray<Maybe<Scalars['Float']['output']>>;
  /** The same for the imaginary part. */
  readonly spreadImaginary: ReadonlyArray<Maybe<Scalars['Float']['output']>>;
  /** The real part's weighted interquartile range, which has a floor at the noise level. */
  readonly spreadReal: ReadonlyArray<Maybe<Scalars['Float']['output']>>;
};

/** How a convex program was solved. */
export type Program = {
  /** The circuit solver did not converge, and HiGHS took over. */
  readonly fellBack: Scalars['Boolean']['output'];
  /** How many iterations that solver took. */
  readonly iterations: Scalars['Int']['output'];
  /** The same as `Estimate.objective`. */
  readonly objective: Scalars['Float']['output'];
  /** The solver whose answer this is. */
  readonly solver: Solver;
};

/** How far a reading's source trusts it. */
export type Quality =
  /** The same as no reading. */
  | 'BAD'
  /** Counts in full. */
  | 'GOOD'
  /** Counts for less. */
  | 'SUSPECT';

/** Everything that can be read. It takes an analyst's or an admin's key, where keys are required. */
export type Query = {
  /** Null if there is none with this id. */
  readonly grid: Maybe<Grid>;
  /** The grids that the caller may see, by id. */
  readonly grids: ReadonlyArray<Grid>;
  /** Null if there is none with this id. */
  readonly replay: Maybe<Replay>;
  /** What the caller may do. Any valid key may ask; `/health` says, without one, whether a key is needed. */
  readonly viewer: Viewer;
};


/** Everything that can be read. It takes an analyst's or an admin's key, where keys are required. */
export type QueryGridArgs = {
  id: Scalars['ID']['input'];
};


/** Everything that can be read. It takes an analyst's or an admin's key, where keys are required. */
export type QueryReplayArgs = {
  id: Scalars['ID']['input'];
};

/** What each end of a branch may carry for good. A model gives it either as a power or as a current. */
export type Rating = {
  /** The current at the `from` end. */
  readonly fromAmperes: Maybe<Scalars['Float']['output']>;
  /** The apparent power at the `from` end. */
  readonly fromMva: Maybe<Scalars['Float']['output']>;
  /** The current at the `to` end. */
  readonly toAmperes: Maybe<Scalars['Float']['output']>;
  /** The apparent power at the `to` end. */
  readonly toMva: Maybe<Scalars['Float']['output']>;
};

/** What one sensor read. */
export type ReadingInput = {
  /** How far its source trusts it. */
  readonly quality?: InputMaybe<Quality>;
  /** The sensor's id. */
  readonly sensor: Scalars['ID']['input'];
  /** Before the sensor's `scale`; null if there is none. */
  readonly value?: InputMaybe<Scalars['Float']['input']>;
};

/** A branch that the grid and a new model file know by different ids. */
export type Renaming = {
  /** The id in the grid, by which sensors and scans name it. */
  readonly id: Scalars['ID']['output'];
  /** The id in the file. */
  readonly inFile: Scalars['ID']['output'];
};

/** A period of stored scans, estimated again. */
export type Replay = {
  /** The ticks so far that blame other things than the grid's own did, or differ in having an estimate. Oldest first. */
  readonly changes: VerdictChangePage;
  /** Why it FAILED; otherwise null. */
  readonly failure: Maybe<Scalars['String']['output']>;
  /** The start of the period. */
  readonly from: Scalars['DateTime']['output'];
  /** The grid whose scans they are. */
  readonly gridId: Scalars['ID']['output'];
  /** Unique on this database. */
  readonly id: Scalars['ID']['output'];
  /** The share of its scans done, from 0 to 1. */
  readonly progress: Scalars['Float']['output'];
  /** How many scans the period holds. */
  readonly scanCount: Scalars['Int']['output'];
  /** The settings that it runs with. */
  readonly settings: Settings;
  /** Which sensors and model it runs with. */
  readonly setup: ReplaySetup;
  /** Who started it. */
  readonly started: Signature;
  /** Where it stands. */
  readonly status: ReplayStatus;
  /** The last tick at or before `at`; without `at`, the latest. */
  readonly tick: Maybe<Tick>;
  /** The ticks made so far, oldest first, from `from` up to but not including `to`. */
  readonly ticks: TickPage;
  /** The evidence in its ticks, as `Grid.timeline` gives it. */
  readonly timeline: Timeline;
  /** The end of the period, itself left out. */
  readonly to: Scalars['DateTime']['output'];
};


/** A period of stored scans, estimated again. */
export type ReplayChangesArgs = {
  after?: InputMaybe<Scalars['String']['input']>;
  first?: InputMaybe<Scalars['Int']['input']>;
};


/** A period of stored scans, estimated again. */
export type ReplayTickArgs = {
  at?: InputMaybe<Scalars['DateTime']['input']>;
};


/** A period of stored scans, estimated again. */
export type ReplayTicksArgs = {
  after?: InputMaybe<Scalars['String']['input']>;
  first?: InputMaybe<Scalars['Int']['input']>;
  from?: InputMaybe<Scalars['DateTime']['input']>;
  to?: InputMaybe<Scalars['DateTime']['input']>;
};


/** A period of stored scans, estimated again. */
export type ReplayTimelineArgs = {
  from?: InputMaybe<Scalars['DateTime']['input']>;
  maxPoints?: InputMaybe<Scalars['Int']['input']>;
  to?: InputMaybe<Scalars['DateTime']['input']>;
};

/** Some replays, newest first. */
export type ReplayPage = {
  /** The replays. */
  readonly nodes: ReadonlyArray<Replay>;
  /** How to go on. */
  readonly pageInfo: PageInfo;
};

/** Which sensors and model a replay runs with. */
export type ReplaySetup =
  /** The sensors and the model as they are now. */
  | 'CURRENT'
  /** The sensors and the model as they were for each scan. */
  | 'ORIGINAL';

/** Where a replay stands. */
export type ReplayStatus =
  /** Stopped by `cancelReplay`. */
  | 'CANCELLED'
  /** Every scan has its tick. */
  | 'DONE'
  /** Stopped by an error, which `Replay.failure` gives. */
  | 'FAILED'
  /** Waiting for a server to take it. */
  | 'QUEUED'
  /** Under way. If its server stops, another or the same takes it up where it was. */
  | 'RUNNING';

/** What one sensor read at a time of its own. */
export type ReportInput = {
  /** How far its source trusts it. */
  readonly quality?: InputMaybe<Quality>;
  /** The sensor's id. */
  readonly sensor: Scalars['ID']['input'];
  /** When it was read. */
  readonly time: Scalars['DateTime']['input'];
  /** Before the sensor's `scale`. Null says that there is no reading from this time on. */
  readonly value?: InputMaybe<Scalars['Float']['input']>;
};

/** One version of a grid's model. */
export type Revision = {
  /** How it differs from the one before. Null for the first. */
  readonly changes: Maybe<ModelChanges>;
  /** When it was stored. */
  readonly createdAt: Scalars['DateTime']['output'];
  /** Who stored it, where that is known. */
  readonly createdBy: Maybe<Scalars['String']['output']>;
  /** It is for scans from this time on, unless a newer revision takes them. Null for the first. */
  readonly from: Maybe<Scalars['DateTime']['output']>;
  /** 1 for the model that the grid was made with, and counting up. */
  readonly number: Scalars['Int']['output'];
};

/** What a key allows. */
export type Role =
  /** May do everything. */
  | 'ADMIN'
  /** May read, subscribe and replay. */
  | 'ANALYST'
  /** May only send scans and reports, and close scans. */
  | 'GATEWAY';

/** A scan as it was sent. */
export type Scan = {
  /** The branches listed as open, or the model's if the scan had no list. */
  readonly openBranches: ReadonlyArray<Scalars['ID']['output']>;
  /** The branches reported open, by that list and by the BREAKER_STATUS sensors, which stand over it. */
  readonly reportedOpenBranches: ReadonlyArray<Scalars['ID']['output']>;
  /** The sensors whose readings had the quality SUSPECT. */
  readonly suspect: ReadonlyArray<Scalars['ID']['output']>;
  /** Before `scale`, for each sensor that the grid had then; null where there was none. */
  readonly values: ReadonlyArray<Maybe<Scalars['Float']['output']>>;
};

/** One number that a meter reports. */
export type Sensor = {
  /** The id of the one appliance that it measures, or null for the bus's total. */
  readonly appliance: Maybe<Scalars['ID']['output']>;
  /** The branch into which it measures, or null for the bus itself. */
  readonly branch: Maybe<Branch>;
  /** Where it measures. */
  readonly bus: Bus;
  /** The id given to `addSensors`. */
  readonly id: Scalars['ID']['output'];
  /** False while its readings are ignored. */
  readonly inService: Scalars['Boolean']['output'];
  /** What it measures. */
  readonly kind: SensorKind;
  /** Since when its readings are ignored, or null while it is in use. */
  readonly retiredAt: Maybe<Scalars['DateTime']['output']>;
  /** A reading times `scale` is in `unit`. */
  readonly scale: Scalars['Float']['output'];
  /** An attacker cannot change its reading. */
  readonly secured: Scalars['Boolean']['output'];
  /** The shunt whose steps it reports; null for any other kind. */
  readonly shunt: Maybe<Shunt>;
  /** The standard deviation of its noise, in `unit`. */
  readonly stdDev: Scalars['Float']['output'];
  /** The kind's unit: pu, °, MW or Mvar. Empty for a position, a count of steps or a status. */
  readonly unit: Scalars['String']['output'];
};

/** Changes to one sensor. What is left out stays as it is. */
export type SensorChangeInput = {
  /** The sensor's id. */
  readonly id: Scalars['ID']['input'];
  /** False ignores its readings until it is set true again. */
  readonly inService?: InputMaybe<Scalars['Boolean']['input']>;
  /** A reading times `scale` is in the kind's unit. */
  readonly scale?: InputMaybe<Scalars['Float']['input']>;
  /** An attacker cannot change its reading. */
  readonly secured?: InputMaybe<Scalars['Boolean']['input']>;
  /** The standard deviation of its noise, in its kind's unit. */
  readonly stdDev?: InputMaybe<Scalars['Float']['input']>;
};

/** What is wrong with a sensor. */
export type SensorCondition =
  /** Scatters far more than its `stdDev` says. */
  | 'NOISY'
  /** Reads the truth plus a constant. */
  | 'OFFSET'
  /** Reads the truth with the wrong sign. */
  | 'REVERSED'
  /** Sends nothing. */
  | 'SILENT'
  /** Reads one value whatever the truth does. */
  | 'STUCK'
  /** Reads a constant multiple of the truth. */
  | 'WRONG_RATIO';

/** A sensor as history shows it: after `scale`, it reads gain × truth + offset + noise. */
export type SensorCorrection = {
  /** 1 for a perfect meter. */
  readonly gain: Scalars['Float']['output'];
  /** In its kind's unit. */
  readonly offset: Scalars['Float']['output'];
  /** The sensor. */
  readonly sensor: Sensor;
  /** Its real noise, with what is still unknown of gain and offset. */
  readonly stdDev: Scalars['Float']['output'];
};

/** A change to a sensor. One of its fields is set. */
export type SensorCure = {
  /** False, where nothing helps but to take it out of service until it is repaired. */
  readonly inService: Maybe<Scalars['Boolean']['output']>;
  /** The `scale` to give it. */
  readonly scale: Maybe<Scalars['Float']['output']>;
  /** The `stdDev` to give it. */
  readonly stdDev: Maybe<Scalars['Float']['output']>;
};

/** A sensor that history shows to be faulty. */
export type SensorFault = {
  /** What is wrong with it. */
  readonly condition: SensorCondition;
  /** The change that deals with it, in the form that `updateSensors` takes. */
  readonly cure: SensorCure;
  /** What it read in some scans, beside what the other sensors say that it should have. Oldest first. */
  readonly evidence: ReadonlyArray<FaultEvidence>;
  /** What is wrong, since when, and the cure. */
  readonly message: Scalars['String']['output'];
  /** The sensor. */
  readonly sensor: Sensor;
  /** Its typical error, in its stated standard deviations. 0 for a silent one. */
  readonly severity: Scalars['Float']['output'];
  /** The earliest scan that is known to show it. */
  readonly since: Scalars['DateTime']['output'];
};

/** One number that a meter reports. An RTU or a PMU is several sensors at one place. */
export type SensorInput = {
  /** For a power meter on one load or generator of `bus`: that appliance's id. Its power counts into the grid. */
  readonly appliance?: InputMaybe<Scalars['ID']['input']>;
  /**
   * With a branch, power and current are what flows from `bus` into it. Without, they are what the
   * bus's generators less its loads put into the grid; a shunt in the model counts as grid.
   */
  readonly branch?: InputMaybe<Scalars['ID']['input']>;
  /** Where it measures. */
  readonly bus: Scalars['ID']['input'];
  /** Unique within the grid. */
  readonly id: Scalars['ID']['input'];
  /** What it measures, and so its unit. */
  readonly kind: SensorKind;
  /** A reading times `scale` is in the kind's unit. Use -1 for a meter that counts load as positive. */
  readonly scale?: InputMaybe<Scalars['Float']['input']>;
  /** An attacker cannot change this reading. The meter can still break. */
  readonly secured?: InputMaybe<Scalars['Boolean']['input']>;
  /** For SHUNT_STEPS, where the bus has more than one shunt. */
  readonly shunt?: InputMaybe<Scalars['ID']['input']>;
  /**
   * The standard deviation of the reading's noise, in the kind's unit. Above zero. Left out, it is
   * 0.001 per unit on 100 MVA or 0.001 radians: 0.1 MW, 0.1 Mvar, 0.001 pu of voltage, 0.0573 degrees.
   */
  readonly stdDev?: InputMaybe<Scalars['Float']['input']>;
};

/** What a sensor measures. */
export type SensorKind =
  /** MW. */
  | 'ACTIVE_POWER'
  /** 1 while `branch` is closed and 0 while it is open. A reading stands over `openBranches` and the model. */
  | 'BREAKER_STATUS'
  /** Degrees, against the same clock as the voltage angles. */
  | 'CURRENT_ANGLE'
  /** Per unit. */
  | 'CURRENT_MAGNITUDE'
  /** Mvar. */
  | 'REACTIVE_POWER'
  /** How many steps of a shunt at `bus` are switched in. A shunt without steps in the model has one, which is in. */
  | 'SHUNT_STEPS'
  /**
   * The position of the tap changer of `branch`, as the model numbers them. Where the model has no steps, as in MATPOWER,
   * the ratio is the file's times 1 + 0.00625 × position.
   */
  | 'TAP_POSITION'
  /** Degrees, against any clock that the scan's phasors share. */
  | 'VOLTAGE_ANGLE'
  /** Per unit. */
  | 'VOLTAGE_MAGNITUDE';

/** How often a sensor was blamed. */
export type SensorRecord = {
  /** How many anomalies name it. */
  readonly anomalyCount: Scalars['Int']['output'];
  /** The time of the last of them. */
  readonly lastTime: Scalars['DateTime']['output'];
  /** The highest of their scores. */
  readonly peakScore: Scalars['Float']['output'];
  /** The sensor. */
  readonly sensor: Sensor;
};

/** Some sensors, the one most often blamed first. */
export type SensorRecordPage = {
  /** The sensors and their records. */
  readonly nodes: ReadonlyArray<SensorRecord>;
  /** How to go on. */
  readonly pageInfo: PageInfo;
};

/** One reading against the snapshot estimate. */
export type SensorResult = {
  /** An error in this reading would go unseen. Null where there is no `Tick.fit`. */
  readonly critical: Maybe<Scalars['Boolean']['output']>;
  /** What it would read in the estimated state. Null where that is not determined. */
  readonly estimate: Maybe<Scalars['Float']['output']>;
  /** Reading less estimate, in standard deviations of that difference. Null if missing or critical, and under PAPER. */
  readonly normalisedResidual: Maybe<Scalars['Float']['output']>;
  /** The value sent times the sensor's `scale`, so in its kind's unit. Null if there was none. */
  readonly reading: Maybe<Scalars['Float']['output']>;
  /** The sensor. */
  readonly sensor: Sensor;
};

/** One quantity over time. */
export type Series = {
  /** The length of a bucket. Null where there were so few ticks that each is its own. */
  readonly bucketSeconds: Maybe<Scalars['Float']['output']>;
  /** The buckets that hold a tick, oldest first. */
  readonly points: ReadonlyArray<SeriesPoint>;
  /** The unit of every value: pu, °, MW, Mvar or %. */
  readonly unit: Scalars['String']['output'];
};

/** Means over the ticks of one bucket. A value is null where none of them has it. */
export type SeriesPoint = {
  /** In how many of them false data injection was found. */
  readonly flaggedCount: Scalars['Int']['output'];
  /** What history expected. There is none for a flow, a current or a phasor's angle. */
  readonly priorMedian: Maybe<Scalars['Float']['output']>;
  /** The prior's spread: an interquartile range for a voltage or an angle, a standard deviation for a power. */
  readonly priorSpread: Maybe<Scalars['Float']['output']>;
  /** What was read, after `scale`. For a bus or a branch, the mean of its sensors of the quantity, if it has any. */
  readonly reading: Maybe<Scalars['Float']['output']>;
  /** The highest reading. */
  readonly readingMax: Maybe<Scalars['Float']['output']>;
  /** The lowest reading. */
  readonly readingMin: Maybe<Scalars['Float']['output']>;
  /** The snapshot estimate. */
  readonly snapshot: Maybe<Scalars['Float']['output']>;
  /** How many there are. */
  readonly tickCount: Scalars['Int']['output'];
  /** The time of the first. */
  readonly time: Scalars['DateTime']['output'];
  /** The trusted estimate. */
  readonly trusted: Maybe<Scalars['Float']['output']>;
};

/** Every choice that changes what is concluded from a scan. */
export type Settings = {
  /** The share of clean ticks on which STANDARD may raise any anomaly. */
  readonly falseAlarmRate: Scalars['Float']['output'];
  /** Whether STANDARD corrects the meters and the model by what history has taught. */
  readonly learning: Scalars['Boolean']['output'];
  /** How long a report stands without a newer one. Statuses and positions stand for good. */
  readonly maxReportAgeSeconds: Scalars['Float']['output'];
  /** How scans are estimated and tested. */
  readonly method: Method;
  /** How often a scan is made from the reports, or null if only `closeScan` makes one. */
  readonly scanSeconds: Maybe<Scalars['Float']['output']>;
  /** What solves the snapshot's linear program. */
  readonly solver: Solver;
  /** The buses stated to inject nothing, or null if they are taken from the model. */
  readonly zeroInjectionBuses: Maybe<ReadonlyArray<Bus>>;
};

/** A setting left out takes its default in a new grid, and otherwise stays what the grid has. */
export type SettingsInput = {
  /** The share of clean ticks on which STANDARD may raise any anomaly, from 1e-9 to 0.5. 0.002 for a new grid. */
  readonly falseAlarmRate?: InputMaybe<Scalars['Float']['input']>;
  /** Whether STANDARD corrects the meters and the model by what history has taught. True for a new grid. */
  readonly learning?: InputMaybe<Scalars['Boolean']['input']>;
  /** How long a report stands without a newer one; 900 for a new grid. Statuses and positions stand for good. */
  readonly maxReportAgeSeconds?: InputMaybe<Scalars['Float']['input']>;
  /** STANDARD for a new grid; a replay keeps its grid's. */
  readonly method?: InputMaybe<Method>;
  /** Closes a scan this often, by the server's clock, while reports arrive. Null, the default, leaves that to `closeScan`. */
  readonly scanSeconds?: InputMaybe<Scalars['Float']['input']>;
  /** CIRCUIT for a new grid; a replay keeps its grid's. */
  readonly solver?: InputMaybe<Solver>;
  /** Every bus known to inject nothing, in place of those that the model implies. Null goes back to the model's. */
  readonly zeroInjectionBuses?: InputMaybe<ReadonlyArray<Scalars['ID']['input']>>;
};

/** A capacitor bank or a reactor. */
export type Shunt = {
  /** Where it is connected. */
  readonly bus: Bus;
  /** Unique within the grid. */
  readonly id: Scalars['ID']['output'];
  /** The name in the model file. */
  readonly name: Maybe<Scalars['String']['output']>;
  /** What all its steps put into the grid at 1 pu: positive for a capacitor, negative for a reactor. */
  readonly ratedMvar: Scalars['Float']['output'];
  /** A revision took it out of the model. It keeps its place in every list. */
  readonly removed: Scalars['Boolean']['output'];
  /** How many steps it has. */
  readonly stepCount: Scalars['Int']['output'];
  /** How many of them are switched in, in the model file. */
  readonly stepsInModel: Scalars['Float']['output'];
};

/** Where a shunt stands. */
export type ShuntEstimate = {
  /** What they put into the grid at the estimated voltage. */
  readonly injectionMvar: Maybe<Scalars['Float']['output']>;
  /** The shunt. */
  readonly shunt: Shunt;
  /** How many of its steps are in. Null where that is not known. */
  readonly steps: Maybe<Scalars['Float']['output']>;
};

/** Who did something, and when. */
export type Signature = {
  /** By the database's clock. */
  readonly at: Scalars['DateTime']['output'];
  /** The key's name and id, or `local` on a server that needs no key. */
  readonly by: Scalars['String']['output'];
};

/** One scan. Give either `values` or `readings`. */
export type SnapshotInput = {
  /** Every branch reported open. Left out, the model file's statuses stand. */
  readonly openBranches?: InputMaybe<ReadonlyArray<Scalars['ID']['input']>>;
  /** Readings by sensor; a sensor left out has none. */
  readonly readings?: InputMaybe<ReadonlyArray<ReadingInput>>;
  /** The sensors whose readings have the quality SUSPECT, which is how `values` can say so. */
  readonly suspect?: InputMaybe<ReadonlyArray<Scalars['ID']['input']>>;
  /** When the readings were taken. */
  readonly time: Scalars['DateTime']['input'];
  /**
   * One value for each of `Grid.sensors`, in that order; null where there is none. The fast form.
   * As many values as the grid once had sensors are taken too, and the later sensors then have no reading.
   */
  readonly values?: InputMaybe<ReadonlyArray<InputMaybe<Scalars['Float']['input']>>>;
};

/** What solves the snapshot's linear program. */
export type Solver =
  /** The interior-point solver built on the grid's own sparsity. */
  | 'CIRCUIT'
  /** HiGHS, as an independent reference for the snapshot's linear program. */
  | 'HIGHS';

/** A sensor whose equipment a revision takes away. */
export type StrandedSensor = {
  /** The sensor's id. */
  readonly id: Scalars['ID']['output'];
  /** What is gone. */
  readonly reason: Scalars['String']['output'];
};

/**
 * Served at /graphql by the graphql-ws protocol. Events are sent once committed, whichever server took the scan.
 * A subscriber that falls too far behind is sent the error OVERLOADED, and its subscription ends.
 */
export type Subscription = {
  /** Each anomaly of a grid's new ticks, or only those of the kinds given. */
  readonly anomalyDetected: Anomaly;
  /** Each new tick of a grid, in the order in which they were stored. */
  readonly tickEstimated: Tick;
};


/**
 * Served at /graphql by the graphql-ws protocol. Events are sent once committed, whichever server took the scan.
 * A subscriber that falls too far behind is sent the error OVERLOADED, and its subscription ends.
 */
export type SubscriptionAnomalyDetectedArgs = {
  gridId: Scalars['ID']['input'];
  kinds?: InputMaybe<ReadonlyArray<AnomalyKind>>;
};


/**
 * Served at /graphql by the graphql-ws protocol. Events are sent once committed, whichever server took the scan.
 * A subscriber that falls too far behind is sent the error OVERLOADED, and its subscription ends.
 */
export type SubscriptionTickEstimatedArgs = {
  gridId: Scalars['ID']['input'];
};

/** A site with one or more voltage levels. */
export type Substation = {
  /** In the order of `Grid.buses`. */
  readonly buses: ReadonlyArray<Bus>;
  /** Where it stands, if the model says. */
  readonly coordinates: Maybe<Coordinates>;
  /** Its id in the model file. */
  readonly id: Scalars['ID']['output'];
  /** The name in the model file. */
  readonly name: Maybe<Scalars['String']['output']>;
};

/** What settles an ambiguous table. Each has the values of the command line's flag of the same name. */
export type TableOptionsInput = {
  /** dmy, mdy or ymd. */
  readonly dateOrder?: InputMaybe<Scalars['String']['input']>;
  /** point or comma. */
  readonly decimal?: InputMaybe<Scalars['String']['input']>;
  /** The files' text encoding, such as windows-1252, where it is not recognised. */
  readonly encoding?: InputMaybe<Scalars['String']['input']>;
  /** The words in a quality column that mean good. */
  readonly goodQuality?: InputMaybe<ReadonlyArray<Scalars['String']['input']>>;
  /** A value holds until the table gives another, as in a historian that records only changes. */
  readonly hold?: InputMaybe<Scalars['Boolean']['input']>;
  /** The same, for at most this many seconds. */
  readonly holdFor?: InputMaybe<Scalars['Float']['input']>;
  /** Leaves out the readings of sensors that are not listed, instead of refusing them. */
  readonly ignoreUnknown?: InputMaybe<Scalars['Boolean']['input']>;
  /** Further words that stand for no reading. */
  readonly missing?: InputMaybe<ReadonlyArray<Scalars['String']['input']>>;
  /** Which is meant of the hour that autumn repeats: first, second or in-order. */
  readonly repeatedHour?: InputMaybe<Scalars['String']['input']>;
  /** Rounds times to a multiple of this many seconds. */
  readonly roundTime?: InputMaybe<Scalars['Float']['input']>;
  /** The sheets of a workbook in which to look for the table. */
  readonly sheets?: InputMaybe<ReadonlyArray<Scalars['String']['input']>>;
  /** For times without an offset, such as Europe/Berlin or +01:00. */
  readonly timeZone?: InputMaybe<Scalars['String']['input']>;
};

/** The positions of a transformer's tap changer or phase shifter, as the model numbers them. */
export type TapChanger = {
  /** The model gives no steps, so it is taken to have 16 each way, of 0.625% of the file's ratio. */
  readonly assumed: Scalars['Boolean']['output'];
  /** The highest position. */
  readonly highest: Scalars['Float']['output'];
  /** The lowest position. */
  readonly lowest: Scalars['Float']['output'];
  /** Where it stands in the model file, which may be between two steps. */
  readonly positionInModel: Scalars['Float']['output'];
};

/** Where a tap changer stands. */
export type TapEstimate = {
  /** The transformer. */
  readonly branch: Branch;
  /** As the model numbers them. An unreported one may be between two steps. Null where it is not known. */
  readonly position: Maybe<Scalars['Float']['output']>;
  /** The turns ratio at that position. */
  readonly ratio: Maybe<Scalars['Float']['output']>;
  /** The phase shift at that position. */
  readonly shiftDeg: Maybe<Scalars['Float']['output']>;
};

/** Which old ticks are kept: one in each interval, the first, worst and last of each incident, and accepted ones. */
export type Thinning = {
  /** Ticks are thinned once they are more than so many days old. */
  readonly afterDays: Scalars['Int']['output'];
  /** The length of an interval. */
  readonly everySeconds: Scalars['Float']['output'];
};

/** Which old ticks are kept: one in each interval, the first, worst and last of each incident, and accepted ones. */
export type ThinningInput = {
  /** Ticks are thinned once they are more than so many days old. */
  readonly afterDays: Scalars['Int']['input'];
  /** The length of an interval. */
  readonly everySeconds: Scalars['Float']['input'];
};

/** One scan and all that was concluded from it. */
export type Tick = {
  /** Who said that this flagged tick was real, or null. */
  readonly accepted: Maybe<Signature>;
  /** Bad readings and wrong statuses, then any false data injection. */
  readonly anomalies: ReadonlyArray<Anomaly>;
  /** What it took from history. */
  readonly calibration: Calibration;
  /** Null where nothing could be estimated, and for AUGMENTED while there is no prior. */
  readonly estimate: Maybe<Estimate>;
  /** The strongest sign of each kind of anomaly, also where it raised none. */
  readonly evidence: Evidence;
  /** The least-squares test of the readings that were kept. Null under PAPER, and where no fit was found. */
  readonly fit: Maybe<GoodnessOfFit>;
  /** False data injection was found, so the trusted estimate is the augmented one. Accepting the tick does not clear this. */
  readonly flagged: Scalars['Boolean']['output'];
  /** Groups of buses whose voltages the scan determines relative to each other, largest first. */
  readonly observableIslands: ReadonlyArray<ObservableIsland>;
  /** Null until there is enough history. */
  readonly prior: Maybe<Prior>;
  /** The bus at angle 0 in each live electrical island. */
  readonly referenceBuses: ReadonlyArray<Bus>;
  /** The model that it was estimated with. Its lists are as long as that model's, and so may be shorter than the grid's. */
  readonly revision: Revision;
  /** The scan as it was sent. */
  readonly scan: Scan;
  /** Each reading against the snapshot estimate, for the sensors named or for all that the grid had then. */
  readonly sensors: ReadonlyArray<SensorResult>;
  /** The settings that it was estimated with. */
  readonly settings: Settings;
  /** How far the snapshot estimate can be relied on. */
  readonly status: TickStatus;
  /** Why the status is not SOUND, and any load found at a bus that the model calls empty. Otherwise null. */
  readonly statusReason: Maybe<Scalars['String']['output']>;
  /** The scan's time. */
  readonly time: Scalars['DateTime']['output'];
  /** How long its stages took. */
  readonly timing: Timing;
  /** Buses whose voltage this scan does not determine. */
  readonly unobservableBuses: ReadonlyArray<Bus>;
  /** What its sender should know though the scan was taken, such as that it is dated ahead of the server's clock. */
  readonly warnings: ReadonlyArray<Scalars['String']['output']>;
};


/** One scan and all that was concluded from it. */
export type TickEstimateArgs = {
  kind?: InputMaybe<EstimateKind>;
};


/** One scan and all that was concluded from it. */
export type TickSensorsArgs = {
  ids?: InputMaybe<ReadonlyArray<Scalars['ID']['input']>>;
};

/** Some ticks, oldest first. */
export type TickPage = {
  /** The ticks. */
  readonly nodes: ReadonlyArray<Tick>;
  /** How to go on. */
  readonly pageInfo: PageInfo;
};

/** How far a tick's snapshot estimate can be relied on. */
export type TickStatus =
  /** There is an estimate, with a reservation that `statusReason` gives. */
  | 'DEGRADED'
  /** The scan is stored, but gave no estimate. */
  | 'NO_ESTIMATE'
  /** The whole grid is estimated, and the readings that were kept agree with the estimate. */
  | 'SOUND';

/** Evidence over time. */
export type Timeline = {
  /** The length of a bucket. Null where there were so few ticks that each is its own. */
  readonly bucketSeconds: Maybe<Scalars['Float']['output']>;
  /** The buckets that hold a tick, oldest first. */
  readonly points: ReadonlyArray<TimelinePoint>;
};

/** The ticks of one bucket. */
export type TimelinePoint = {
  /** How many anomalies they have. */
  readonly anomalyCount: Scalars['Int']['output'];
  /** The strongest evidence of each kind among them. */
  readonly evidence: Evidence;
  /** The time of the one with the strongest evidence of any kind. */
  readonly peakTime: Scalars['DateTime']['output'];
  /** How many there are. */
  readonly tickCount: Scalars['Int']['output'];
  /** The time of the first. */
  readonly time: Scalars['DateTime']['output'];
  /** How many have another estimated topology than the tick before. */
  readonly topologyChanges: Scalars['Int']['output'];
  /** How many have a status other than SOUND. */
  readonly unsoundCount: Scalars['Int']['output'];
};

/** Milliseconds of wall time. Stages may overlap; the write, which comes after, is timed in /metrics. */
export type Timing = {
  /** The prior, the tests for false data and any augmented estimate. */
  readonly assessmentMs: Scalars['Float']['output'];
  /** Waiting after that for earlier ticks to be weighed and loaded. Most of that work is done beside the snapshot. */
  readonly historyMs: Scalars['Float']['output'];
  /** Estimating the scan by itself, with bad readings and wrong statuses. */
  readonly snapshotMs: Scalars['Float']['output'];
};

/** A reported status that the readings contradict. */
export type TopologyError = Anomaly & {
  /** The branch whose status is wrong. */
  readonly branch: Branch;
  /** The status that the readings show; the reported one was the opposite. */
  readonly closed: Scalars['Boolean']['output'];
  /** The incident that it is part of. Null in a replay. */
  readonly incidentId: Maybe<Scalars['ID']['output']>;
  /** TOPOLOGY_ERROR. */
  readonly kind: AnomalyKind;
  /** One sentence for an operator, with the figures behind the finding. */
  readonly message: Scalars['String']['output'];
  /** The evidence as a multiple of its alarm threshold, so 1 or more. */
  readonly score: Scalars['Float']['output'];
  /** The time of its tick. */
  readonly time: Scalars['DateTime']['output'];
};

/**
 * Sums over the grid. A scan shows only each bus's net injection, so a load and a generator at one bus offset each other.
 * What is not determined is left out.
 */
export type Totals = {
  /** What the buses that put active power into the grid put in. */
  readonly generationMw: Scalars['Float']['output'];
  /** What the buses that take active power out of the grid take. */
  readonly loadMw: Scalars['Float']['output'];
  /** What lines and transformers lose. Generation less load is this, plus whatever shunts draw. */
  readonly lossesMw: Scalars['Float']['output'];
  /** How many buses are left out because their injection is not determined. */
  readonly undeterminedBusCount: Scalars['Int']['output'];
};

/** A scan on which a replay came to another verdict. */
export type VerdictChange = {
  /** The grid's own tick. */
  readonly original: Tick;
  /** The replay's. */
  readonly replayed: Tick;
  /** The scan's time. */
  readonly time: Scalars['DateTime']['output'];
};

/** Some changed verdicts, oldest first. */
export type VerdictChangePage = {
  /** The changes. */
  readonly nodes: ReadonlyArray<VerdictChange>;
  /** How to go on. */
  readonly pageInfo: PageInfo;
  /** How many there are so far, on all pages. */
  readonly totalCount: Scalars['Int']['output'];
};

/** The caller. */
export type Viewer = {
  /** The one grid that the key is for, or null for all. */
  readonly gridId: Maybe<Scalars['ID']['output']>;
  /** Whether this server refuses callers without a key. */
  readonly keyRequired: Scalars['Boolean']['output'];
  /** How the caller's actions are signed. */
  readonly name: Scalars['String']['output'];
  /** ADMIN on a server that needs no key. */
  readonly role: Role;
};

/** An overload, or a voltage out of its limits. One of `bus` and `branch` is set. */
export type Violation = {
  /** The overloaded branch. */
  readonly branch: Maybe<Branch>;
  /** The bus whose voltage is out of its limits. */
  readonly bus: Maybe<Bus>;
  /** How far beyond the limit it is, in percent of the limit. */
  readonly excessPercent: Scalars['Float']['output'];
  /** Which limit is passed. */
  readonly kind: ViolationKind;
  /** One sentence for an operator, with the figures. */
  readonly message: Scalars['String']['output'];
};

/** Which limit is passed. */
export type ViolationKind =
  /** A branch's normal rating. */
  | 'OVERLOAD'
  /** A bus's highest voltage. */
  | 'OVERVOLTAGE'
  /** A bus's lowest voltage. */
  | 'UNDERVOLTAGE';

/** An earlier tick's part in a prior. */
export type WeightedTick = {
  /** How unlike this tick it is. */
  readonly distance: Scalars['Float']['output'];
  /** The earlier tick's time. */
  readonly time: Scalars['DateTime']['output'];
  /** Its share of the prior. */
  readonly weight: Scalars['Float']['output'];
};
