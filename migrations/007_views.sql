-- What the views need of each revision's equipment. Removed equipment has no row. Per unit on the grid's base.

CREATE TABLE revision_buses (
  revision_id bigint NOT NULL REFERENCES revisions ON DELETE CASCADE,
  position integer NOT NULL,
  id text NOT NULL,
  name text,
  base_kv float8,
  lowest_voltage float8,
  highest_voltage float8,
  PRIMARY KEY (revision_id, id)
);

CREATE TABLE revision_branches (
  revision_id bigint NOT NULL REFERENCES revisions ON DELETE CASCADE,
  position integer NOT NULL,
  id text NOT NULL,
  name text,
  from_bus integer NOT NULL,
  to_bus integer NOT NULL,
  from_bus_id text NOT NULL,
  to_bus_id text NOT NULL,
  from_kv float8,
  to_kv float8,
  rated_by_current boolean NOT NULL,
  from_rating float8,
  to_rating float8,
  -- Null without a tap changer.
  tap_position float8,
  -- With these, flows follow from the series currents that release 0.1.0 stored.
  tap float8 NOT NULL,
  shift float8 NOT NULL,
  from_g float8 NOT NULL,
  from_b float8 NOT NULL,
  to_g float8 NOT NULL,
  to_b float8 NOT NULL,
  PRIMARY KEY (revision_id, id)
);

CREATE TABLE revision_shunts (
  revision_id bigint NOT NULL REFERENCES revisions ON DELETE CASCADE,
  position integer NOT NULL,
  id text NOT NULL,
  bus_id text NOT NULL,
  steps float8 NOT NULL,
  PRIMARY KEY (revision_id, id)
);

-- The numbers in `pages`, as src/store/packing/numbers.ts writes them. `start` counts bytes from 0. NaN reads as null.

CREATE FUNCTION exact_at(bytes bytea, start integer) RETURNS float8 LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
  bits bigint := ('x' || encode(substring(bytes FROM start + 1 FOR 8), 'hex'))::bit(64)::bigint;
  exponent integer := (bits >> 52) & 2047;
BEGIN
  RETURN CASE WHEN exponent < 2047 THEN
    ((bits & 4503599627370495) + (least(exponent, 1)::bigint << 52)) * ((bits >> 63) | 1)
      * 2::float8 ^ (greatest(exponent, 1) - 1075)
  END;
END $$;

CREATE FUNCTION rounded_at(bytes bytea, start integer, width integer) RETURNS float8
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE get_byte(bytes, start) & 127 WHEN 0 THEN 0 WHEN 127 THEN NULL ELSE
  (1 - 2 * (get_byte(bytes, start) >> 7)) * 2::float8 ^ ((get_byte(bytes, start) & 127) - 88) * (
    (1 << 24) + (get_byte(bytes, start + 1) << 16)
      + CASE WHEN width > 2 THEN get_byte(bytes, start + 2) << 8 ELSE 0 END
      + CASE WHEN width > 3 THEN get_byte(bytes, start + 3) ELSE 0 END
  )
END;

-- What a sensor would read, from the voltage and the power at its place: src/store/packing/impliedReadings.ts.
CREATE FUNCTION implied_reading(
  kind text, re float8, im float8, active float8, reactive float8, base_mva float8, clock_angle float8
) RETURNS float8 LANGUAGE plpgsql IMMUTABLE PARALLEL SAFE AS $$
DECLARE
  angle float8;
BEGIN
  CASE kind
    WHEN 'ACTIVE_POWER' THEN RETURN active * base_mva;
    WHEN 'REACTIVE_POWER' THEN RETURN reactive * base_mva;
    WHEN 'VOLTAGE_MAGNITUDE' THEN RETURN sqrt(re ^ 2 + im ^ 2);
    WHEN 'CURRENT_MAGNITUDE' THEN RETURN sqrt(active ^ 2 + reactive ^ 2) / nullif(sqrt(re ^ 2 + im ^ 2), 0);
    WHEN 'VOLTAGE_ANGLE' THEN angle := atan2(im, re) + clock_angle;
    WHEN 'CURRENT_ANGLE' THEN angle := atan2(im, re) + clock_angle - atan2(reactive, active);
    ELSE RETURN NULL;
  END CASE;
  RETURN degrees(atan2(sin(angle), cos(angle)));
END $$;

-- The power that enters one end of a branch in a tick of release 0.1.0, which has the voltage at that end and the
-- series current that leaves it: V/t · conj(I) + conj(y) |V/t|², where t = tap · e^(j·shift). The reactive part is the
-- active part with the current turned forward by a quarter, and −b for g.
CREATE FUNCTION power_from_current(
  re float8, im float8, current_re float8, current_im float8, g float8, tap float8, shift float8
) RETURNS float8 LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN nullif(
  ((re * cos(shift) + im * sin(shift)) * current_re + (im * cos(shift) - re * sin(shift)) * current_im) / tap
    + g * (re ^ 2 + im ^ 2) / tap ^ 2,
  'NaN'
);

-- These two views are parts of the others, and may change with any release.

CREATE VIEW runs AS
SELECT key AS run_id, key AS grid_key, id AS grid_id, NULL::bigint AS replay_id, base_mva FROM grids
UNION ALL
SELECT run_id, key, id, run_id, base_mva FROM replays JOIN grids ON key = grid_key;

-- Each estimate with its pages joined up, or with 0.1.0's arrays. `|| '{}'` fetches an array once, and OFFSET 0 keeps
-- that from being done again for each bus. What a query does not use is not fetched.
CREATE VIEW stored_estimates AS
SELECT runs.*, estimates.time, estimates.kind, (kind = 'AUGMENTED') = flagged AS trusted,
  kind = 'AUGMENTED' AND flagged AS reconstructed, clock_angle, whole.*
FROM runs
JOIN estimates ON estimates.run_id = runs.run_id
CROSS JOIN LATERAL (SELECT flagged FROM ticks WHERE run_id = estimates.run_id AND time = estimates.time LIMIT 1) AS tick
CROSS JOIN LATERAL (
  SELECT
    (SELECT revision_id FROM setups WHERE id = (
      SELECT setup_id FROM snapshots WHERE run_id = estimates.run_id AND time = estimates.time
    )) AS revision_id,
    (SELECT string_agg(bytes, '' ORDER BY page) FROM pages
     WHERE run_id = estimates.run_id AND time = estimates.time AND page BETWEEN first_page AND first_page + 99999) AS buses,
    (SELECT string_agg(bytes, '' ORDER BY page) FROM pages
     WHERE run_id = estimates.run_id AND time = estimates.time
       AND page BETWEEN first_page + 100000 AND first_page + 199999) AS flows,
    open_branches || '{}' AS open_branches,
    other_sensors || '{}' AS other_sensors, other_sensor_values || '{}' AS other_sensor_values,
    moved_taps || '{}' AS moved_taps, tap_positions || '{}' AS tap_positions,
    moved_shunts || '{}' AS moved_shunts, shunt_steps || '{}' AS shunt_steps,
    voltage_real || '{}' AS voltage_real, voltage_imaginary || '{}' AS voltage_imaginary,
    active_injection || '{}' AS active_injection, reactive_injection || '{}' AS reactive_injection,
    series_real || '{}' AS series_real, series_imaginary || '{}' AS series_imaginary,
    magnitude_std_dev || '{}' AS magnitude_std_dev, sensor_values || '{}' AS sensor_values
  FROM (SELECT CASE kind WHEN 'SNAPSHOT' THEN 300000 ELSE 600000 END AS first_page) AS content
  OFFSET 0
) AS whole;

CREATE FUNCTION voltage_part(buses bytea, stored float8[], bus integer, start integer) RETURNS float8
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN coalesce(exact_at(buses, 32 * bus + start), nullif(stored[bus + 1], 'NaN'));

-- Each view from here on has the live ticks and the replays', which `replay_id` tells apart.

CREATE VIEW run_tick_summaries AS
SELECT grid_id, time, status, status_reason, anomaly_count, flagged, accepted_at, accepted_by,
  bad_data_evidence, topology_evidence, injection_evidence, chi_square, degrees_of_freedom,
  cardinality(unobservable_buses) AS unobservable_bus_count, revisions.number AS revision, replay_id
FROM runs
JOIN ticks USING (run_id)
JOIN snapshots USING (run_id, time)
JOIN setups ON setups.id = snapshots.setup_id
JOIN revisions ON revisions.id = revision_id;

CREATE VIEW run_bus_estimates AS
SELECT grid_id, time, id AS bus_id, name AS bus_name, kind, trusted,
  voltage_pu,
  coalesce(rounded_at(buses, 32 * position + 24, 2), nullif(magnitude_std_dev[position + 1], 'NaN')) AS voltage_std_dev_pu,
  degrees(atan2(im + 0, re + 0)) AS angle_deg,
  coalesce(rounded_at(buses, 32 * position + 16, 4), nullif(active_injection[position + 1], 'NaN')) * base_mva AS injection_mw,
  coalesce(rounded_at(buses, 32 * position + 20, 4), nullif(reactive_injection[position + 1], 'NaN')) * base_mva AS injection_mvar,
  voltage_pu * base_kv AS voltage_kv, lowest_voltage AS lowest_voltage_pu, highest_voltage AS highest_voltage_pu,
  reconstructed, replay_id
FROM stored_estimates
JOIN revision_buses USING (revision_id)
CROSS JOIN LATERAL (
  SELECT voltage_part(buses, voltage_real, position, 0) AS re, voltage_part(buses, voltage_imaginary, position, 8) AS im
  OFFSET 0
) AS voltage
CROSS JOIN LATERAL (SELECT sqrt(re ^ 2 + im ^ 2) AS voltage_pu) AS magnitude;

CREATE VIEW run_branch_flows AS
SELECT grid_id, time, id AS branch_id, name AS branch_name, from_bus_id, to_bus_id, kind, trusted, closed,
  from_p * base_mva AS from_mw, from_q * base_mva AS from_mvar, to_p * base_mva AS to_mw, to_q * base_mva AS to_mvar,
  from_v * from_kv AS from_kv, to_v * to_kv AS to_kv,
  from_i AS from_current_pu, to_i AS to_current_pu,
  from_i * 1000 * base_mva / (sqrt(3) * nullif(from_kv, 0)) AS from_amperes,
  to_i * 1000 * base_mva / (sqrt(3) * nullif(to_kv, 0)) AS to_amperes,
  100 * CASE WHEN rated_by_current THEN greatest(from_i / nullif(from_rating, 0), to_i / nullif(to_rating, 0))
    ELSE greatest(from_s / nullif(from_rating, 0), to_s / nullif(to_rating, 0)) END AS loading_percent,
  nullif(coalesce(tap_positions[array_position(moved_taps, position)], tap_position), 'NaN') AS tap_position,
  reconstructed, replay_id
FROM stored_estimates
JOIN revision_branches USING (revision_id)
CROSS JOIN LATERAL (
  SELECT position <> ALL (open_branches) AS closed,
    voltage_part(buses, voltage_real, from_bus, 0) AS from_re, voltage_part(buses, voltage_imaginary, from_bus, 8) AS from_im,
    voltage_part(buses, voltage_real, to_bus, 0) AS to_re, voltage_part(buses, voltage_imaginary, to_bus, 8) AS to_im,
    series_real[position + 1] AS current_re, series_imaginary[position + 1] AS current_im
  OFFSET 0
) AS ends
CROSS JOIN LATERAL (
  SELECT sqrt(from_re ^ 2 + from_im ^ 2) AS from_v, sqrt(to_re ^ 2 + to_im ^ 2) AS to_v,
    CASE WHEN NOT closed THEN 0 WHEN flows IS NOT NULL THEN rounded_at(flows, 16 * position, 4)
      ELSE power_from_current(from_re, from_im, current_re, current_im, from_g, tap, shift) END AS from_p,
    CASE WHEN NOT closed THEN 0 WHEN flows IS NOT NULL THEN rounded_at(flows, 16 * position + 4, 4)
      ELSE power_from_current(from_re, from_im, -current_im, current_re, -from_b, tap, shift) END AS from_q,
    CASE WHEN NOT closed THEN 0 WHEN flows IS NOT NULL THEN rounded_at(flows, 16 * position + 8, 4)
      ELSE power_from_current(to_re, to_im, -current_re, -current_im, to_g, 1, 0) END AS to_p,
    CASE WHEN NOT closed THEN 0 WHEN flows IS NOT NULL THEN rounded_at(flows, 16 * position + 12, 4)
      ELSE power_from_current(to_re, to_im, current_im, -current_re, -to_b, 1, 0) END AS to_q
  OFFSET 0
) AS power
CROSS JOIN LATERAL (SELECT sqrt(from_p ^ 2 + from_q ^ 2) AS from_s, sqrt(to_p ^ 2 + to_q ^ 2) AS to_s) AS apparent
CROSS JOIN LATERAL (
  SELECT CASE WHEN from_s = 0 THEN 0 ELSE from_s / nullif(from_v, 0) END AS from_i,
    CASE WHEN to_s = 0 THEN 0 ELSE to_s / nullif(to_v, 0) END AS to_i
) AS current;

CREATE VIEW run_shunt_estimates AS
SELECT grid_id, time, id AS shunt_id, bus_id, kind, trusted,
  nullif(coalesce(shunt_steps[array_position(moved_shunts, position)], steps), 'NaN') AS steps,
  reconstructed, replay_id
FROM stored_estimates
JOIN revision_shunts USING (revision_id);

-- As src/estimation/violations.ts has them: a millionth beyond a limit is rounding, and a dead bus violates nothing.
CREATE VIEW run_limit_violations AS
SELECT grid_id, time, 'OVERLOAD' AS kind, NULL AS bus_id, branch_id, loading_percent AS percent_of_limit,
  reconstructed, replay_id
FROM run_branch_flows
WHERE trusted AND loading_percent > 100.0001
UNION ALL
SELECT grid_id, time, CASE WHEN voltage_pu < lowest_voltage_pu THEN 'UNDERVOLTAGE' ELSE 'OVERVOLTAGE' END, bus_id, NULL,
  100 * voltage_pu / nullif(CASE WHEN voltage_pu < lowest_voltage_pu THEN lowest_voltage_pu ELSE highest_voltage_pu END, 0),
  reconstructed, replay_id
FROM run_bus_estimates
WHERE trusted AND voltage_pu > 0
  AND (voltage_pu < 0.999999 * lowest_voltage_pu OR voltage_pu > 1.000001 * highest_voltage_pu);

CREATE VIEW run_sensor_readings AS
SELECT runs.grid_id, snapshots.time, sensor.id AS sensor_id, sensor.kind, sensor.bus_id, sensor.branch_id,
  sent, sent * scale AS reading,
  nullif(coalesce(
    sensor_values[position + 1],
    other_sensor_values[array_position(other_sensors, position)],
    implied_reading(
      sensor.kind, exact_at(buses, 32 * bus), exact_at(buses, 32 * bus + 8),
      CASE WHEN branch IS NULL THEN rounded_at(buses, 32 * bus + 16, 4) ELSE rounded_at(flows, flow_start, 4) END,
      CASE WHEN branch IS NULL THEN rounded_at(buses, 32 * bus + 20, 4) ELSE rounded_at(flows, flow_start + 4, 4) END,
      runs.base_mva, clock_angle
    )
  ), 'NaN') AS estimate,
  coalesce(rounded_at(residuals, 2 * position, 2), nullif(stored_residuals[position + 1], 'NaN')) AS normalised_residual,
  runs.replay_id
FROM runs
JOIN snapshots ON snapshots.run_id = runs.run_id
CROSS JOIN LATERAL (SELECT FROM ticks WHERE run_id = snapshots.run_id AND time = snapshots.time LIMIT 1) AS tick
CROSS JOIN LATERAL (
  SELECT snapshots.setup_id, normalised_residuals || '{}' AS stored_residuals,
    (SELECT readings || '{}' FROM scans WHERE grid_key = runs.grid_key AND time = snapshots.time) AS stored_readings,
    (SELECT string_agg(bytes, '' ORDER BY page) FROM pages
     WHERE run_id = runs.grid_key AND time = snapshots.time AND page BETWEEN 100000 AND 199999) AS readings,
    (SELECT string_agg(bytes, '' ORDER BY page) FROM pages
     WHERE run_id = runs.run_id AND time = snapshots.time AND page BETWEEN 200000 AND 299999) AS residuals,
    estimate.buses, estimate.flows, estimate.clock_angle,
    estimate.sensor_values, estimate.other_sensors, estimate.other_sensor_values
  FROM (SELECT) AS always
  LEFT JOIN stored_estimates AS estimate
    ON estimate.run_id = runs.run_id AND estimate.time = snapshots.time AND estimate.kind = 'SNAPSHOT'
  OFFSET 0
) AS whole
JOIN (
  SELECT setup_sensors.*, buses.id AS bus_id, branches.id AS branch_id,
    16 * branch + CASE WHEN ends.from_bus = bus THEN 0 ELSE 8 END AS flow_start
  FROM setup_sensors
  JOIN setups ON setups.id = setup_sensors.setup_id
  JOIN buses ON buses.grid_key = setups.grid_key AND buses.position = bus
  LEFT JOIN branches ON branches.grid_key = setups.grid_key AND branches.position = branch
  LEFT JOIN revision_branches AS ends ON ends.revision_id = setups.revision_id AND ends.id = branches.id
) AS sensor ON sensor.setup_id = whole.setup_id
CROSS JOIN LATERAL (
  SELECT CASE WHEN 8 * position < length(whole.readings) THEN exact_at(whole.readings, 8 * position)
    ELSE nullif(stored_readings[position + 1], 'NaN') END AS sent
) AS reading;

CREATE VIEW run_grid_anomalies AS
SELECT grid_id, time, kind, score, message, incident_id, closed, test,
  ARRAY(
    SELECT id FROM unnest(anomalies.sensors) WITH ORDINALITY AS named (position, number)
    JOIN sensors USING (position) WHERE grid_key = runs.grid_key ORDER BY number
  ) AS sensor_ids,
  ARRAY(
    SELECT id FROM unnest(anomalies.buses) WITH ORDINALITY AS named (position, number)
    JOIN buses USING (position) WHERE grid_key = runs.grid_key ORDER BY number
  ) AS bus_ids,
  ARRAY(
    SELECT id FROM unnest(anomalies.branches) WITH ORDINALITY AS named (position, number)
    JOIN branches USING (position) WHERE grid_key = runs.grid_key ORDER BY number
  ) AS branch_ids,
  replay_id
FROM runs
JOIN anomalies USING (run_id);

-- The views that users read: NAME for live ticks, and replay_NAME for those of replays. Replacing a view, and only
-- adding columns at its end, keeps what users have granted on it and built on it.
DO $$
DECLARE
  view_name text;
  columns text;
BEGIN
  FOREACH view_name IN ARRAY ARRAY[
    'tick_summaries', 'bus_estimates', 'branch_flows', 'shunt_estimates', 'limit_violations', 'sensor_readings',
    'grid_anomalies'
  ] LOOP
    SELECT string_agg(quote_ident(attname), ', ' ORDER BY attnum) INTO columns
    FROM pg_attribute
    WHERE attrelid = ('run_' || view_name)::regclass AND attname <> 'replay_id';
    EXECUTE format('CREATE OR REPLACE VIEW %1$s AS SELECT %2$s FROM run_%1$s WHERE replay_id IS NULL', view_name, columns);
    EXECUTE format(
      'CREATE VIEW replay_%1$s AS SELECT replay_id, %2$s FROM run_%1$s WHERE replay_id IS NOT NULL', view_name, columns
    );
  END LOOP;
END $$;
