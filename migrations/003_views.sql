-- Live ticks in the API's units, one row for each thing, for dashboards and notebooks. What is not known is null.
-- Filter on grid_id and time: each tick that is left has its arrays read whole.

CREATE VIEW tick_summaries AS
SELECT grids.id AS grid_id, time, status, status_reason, anomaly_count, flagged, accepted_at, accepted_by,
  bad_data_evidence, topology_evidence, injection_evidence, chi_square, degrees_of_freedom,
  cardinality(unobservable_buses) AS unobservable_bus_count
FROM grids
JOIN ticks ON ticks.run_id = grids.key
JOIN snapshots USING (run_id, time);

CREATE VIEW bus_estimates AS
SELECT grids.id AS grid_id, time, buses.id AS bus_id, buses.name AS bus_name, kind,
  (kind = 'AUGMENTED') = flagged AS trusted,
  nullif(sqrt(re ^ 2 + im ^ 2), 'NaN') AS voltage_pu,
  nullif(std_dev, 'NaN') AS voltage_std_dev_pu,
  nullif(degrees(atan2(im + 0, re + 0)), 'NaN') AS angle_deg,
  nullif(active, 'NaN') * base_mva AS injection_mw,
  nullif(reactive, 'NaN') * base_mva AS injection_mvar
FROM grids
JOIN ticks ON ticks.run_id = grids.key
JOIN estimates USING (run_id, time)
CROSS JOIN unnest(voltage_real, voltage_imaginary, magnitude_std_dev, active_injection, reactive_injection)
  WITH ORDINALITY AS state (re, im, std_dev, active, reactive, number)
JOIN buses ON buses.grid_key = grids.key AND buses.position = number - 1;

CREATE VIEW sensor_readings AS
SELECT grids.id AS grid_id, scans.time, sensors.id AS sensor_id, sensors.kind, buses.id AS bus_id,
  branches.id AS branch_id,
  nullif(sent, 'NaN') AS sent,
  nullif(sent, 'NaN') * scale AS reading,
  nullif(estimate, 'NaN') AS estimate,
  nullif(residual, 'NaN') AS normalised_residual
FROM grids
JOIN scans ON scans.grid_key = grids.key
JOIN snapshots ON snapshots.run_id = grids.key AND snapshots.time = scans.time
LEFT JOIN estimates ON estimates.run_id = grids.key AND estimates.time = scans.time AND estimates.kind = 'SNAPSHOT'
CROSS JOIN unnest(readings, sensor_values, normalised_residuals)
  WITH ORDINALITY AS value (sent, estimate, residual, number)
JOIN sensors ON sensors.grid_key = grids.key AND sensors.position = number - 1
JOIN buses ON buses.grid_key = grids.key AND buses.position = sensors.bus
LEFT JOIN branches ON branches.grid_key = grids.key AND branches.position = sensors.branch;

CREATE VIEW grid_anomalies AS
SELECT grids.id AS grid_id, time, kind, score, message, incident_id, closed, test,
  ARRAY(
    SELECT id FROM unnest(anomalies.sensors) WITH ORDINALITY AS named (position, number)
    JOIN sensors USING (position) WHERE grid_key = grids.key ORDER BY number
  ) AS sensor_ids,
  ARRAY(
    SELECT id FROM unnest(anomalies.buses) WITH ORDINALITY AS named (position, number)
    JOIN buses USING (position) WHERE grid_key = grids.key ORDER BY number
  ) AS bus_ids,
  ARRAY(
    SELECT id FROM unnest(anomalies.branches) WITH ORDINALITY AS named (position, number)
    JOIN branches USING (position) WHERE grid_key = grids.key ORDER BY number
  ) AS branch_ids
FROM grids
JOIN anomalies ON anomalies.run_id = grids.key;
