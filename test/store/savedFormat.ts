/** Reads every table through the API. Nothing here is computed on demand, so a better estimator changes no answer. */
const IN_0_1_0 = `
  id baseMva warnings retentionDays createdAt settings { method solver falseAlarmRate zeroInjectionBuses { id } }
  buses { id name baseKv } branches { id kind from { id } to { id } }
  sensors { id kind bus { id } branch { id } stdDev scale retiredAt }
  timeline { points { time anomalyCount topologyChanges evidence { badData topologyError falseDataInjection } } }
  ticks(from: "2025-03-03T03:15:00Z") { nodes {
    time status flagged accepted { by at } settings { falseAlarmRate } timing { snapshotMs } scan { values openBranches }
    fit { chiSquare degreesOfFreedom criticalSensors { id } } referenceBuses { id } observableIslands { buses { id } }
    sensors { estimate normalisedResidual }
    estimate { kind openBranches buses { voltagePu voltageStdDevPu angleDeg injectionMw } branches { fromMw toMvar } }
    prior { medianReal spreadImaginary injections { medianMw spreadMvar } history { time distance weight } }
  } }
  anomalies { nodes { kind time score message incidentId
    ... on BadData { sensors { id } } ... on TopologyError { branch { id } closed }
    ... on FalseDataInjection { test affected { bus { id } reportedMw expectedMw } } } }
  incidents { nodes { id kind firstTime lastTime open accepted note acknowledged { by at } } }
  replays { nodes { id status progress started { by at } ticks { nodes { time estimate { voltageAngles } } } } }`;

export const READ_EVERYTHING = `{ grids { ${IN_0_1_0} } }`;

/** The same with all that has come since. A saved database holds the query that it answered. */
export const READ_TODAYS = `{ grids { ${IN_0_1_0}
  settings { learning scanSeconds maxReportAgeSeconds } revisions { number from createdAt createdBy }
  shunts { id bus { id } } sensors { secured inService }
  sensorFaults { sensor { id } condition since message } modelErrors { branch { id } parameter factor message }
  ticks(from: "2025-03-03T03:15:00Z") { nodes {
    revision { number } calibration { tickTime lessonTime } sensors { reading }
    estimate { taps { position } shunts { steps } branches { loadingPercent } }
  } }
  replays { nodes { setup } }
} }`;
