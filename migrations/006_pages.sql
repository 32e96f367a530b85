-- A tick's numbers for each bus, branch and sensor, in rows of about 2 kB, so that one bus is read without the others.
-- src/store/packing/layouts.ts gives the layout of each content.
--
--   pages from   hold                                for each   bytes
--   100000       the scan's readings (live runs)     sensor      8
--   200000       normalised residuals                sensor      2
--   300000       the snapshot's state                bus        32
--   400000       the snapshot's flows                branch     16
--   500000       the prior                           bus        24
--   600000       the augmented estimate's state      bus        32
--   700000       the augmented estimate's flows      branch     16
CREATE TABLE pages (
  run_id bigint NOT NULL,
  time timestamptz NOT NULL,
  page integer NOT NULL,
  bytes bytea NOT NULL,
  PRIMARY KEY (run_id, time, page)
);
ALTER TABLE pages ALTER COLUMN bytes SET STORAGE PLAIN;

DO $$
BEGIN
  -- Only where `scans` became a hypertable, whatever has been installed since.
  IF to_regclass('timescaledb_information.hypertables') IS NOT NULL THEN
    PERFORM create_hypertable(
      'pages'::regclass, 'time', chunk_time_interval => interval '30 days', create_default_indexes => false
    )
    FROM timescaledb_information.hypertables
    WHERE format('%I.%I', hypertable_schema, hypertable_name)::regclass = 'scans'::regclass;
  END IF;
END $$;

-- The ticks of release 0.1.0 have no pages, and keep their float8[] columns, which are null for later ones.

ALTER TABLE scans ALTER COLUMN readings DROP NOT NULL;
ALTER TABLE scans
  -- The sensors whose reading had the quality SUSPECT. Null if none had.
  ADD COLUMN suspect integer[],
  ADD COLUMN from_reports boolean NOT NULL DEFAULT false;

-- Null where one island holds all the buses that are observable.
ALTER TABLE snapshots ALTER COLUMN island_buses DROP NOT NULL;

ALTER TABLE estimates
  ALTER COLUMN voltage_real DROP NOT NULL,
  ALTER COLUMN voltage_imaginary DROP NOT NULL,
  ALTER COLUMN active_injection DROP NOT NULL,
  ALTER COLUMN reactive_injection DROP NOT NULL,
  ALTER COLUMN series_real DROP NOT NULL,
  ALTER COLUMN series_imaginary DROP NOT NULL,
  ALTER COLUMN sensor_values DROP NOT NULL;
ALTER TABLE estimates
  ADD COLUMN has_uncertainty boolean,
  -- What a sensor would read follows from the state and this angle, but for the sensors that are listed.
  ADD COLUMN clock_angle float8,
  ADD COLUMN other_sensors integer[],
  ADD COLUMN other_sensor_values float8[],
  -- The taps and shunts that do not stand as in the model.
  ADD COLUMN moved_taps integer[],
  ADD COLUMN tap_positions float8[],
  ADD COLUMN moved_shunts integer[],
  ADD COLUMN shunt_steps float8[];

ALTER TABLE assessments
  ADD COLUMN has_injection_prior boolean,
  -- The calibration that the tick was estimated with: the earlier tick whose tracking it took, and the lesson.
  ADD COLUMN tracking_time timestamptz,
  ADD COLUMN lesson_time timestamptz,
  -- What it passes on to later ticks. Only the estimator reads the first, and only the detector the second.
  ADD COLUMN tracking bytea,
  ADD COLUMN load_model bytea,
  -- How many scans in a row, up to this one, had the readings of the scan before.
  ADD COLUMN repeats integer NOT NULL DEFAULT 0;
ALTER TABLE assessments ALTER COLUMN load_model SET STORAGE EXTERNAL;

-- One more than that of the tick before it when it was made. Learning falls due by this count.
ALTER TABLE ticks ADD COLUMN ordinal integer NOT NULL DEFAULT 0;

-- A few sums of the scan's readings, by which an old scan that is sent again is found.
ALTER TABLE ticks ADD COLUMN fingerprint float8[];
CREATE INDEX ticks_by_fingerprint ON ticks (run_id, (fingerprint[1]), (fingerprint[2]), (fingerprint[3]))
  WHERE fingerprint IS NOT NULL AND NOT flagged;

-- Written out, because a loop is slow to run, and in a function, because so many terms are slow to plan.
CREATE FUNCTION fingerprint_distance(one float8[], other float8[]) RETURNS float8
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
BEGIN
  RETURN
    (one[2] - other[2]) ^ 2 + (one[3] - other[3]) ^ 2 + (one[4] - other[4]) ^ 2 + (one[5] - other[5]) ^ 2 +
    (one[6] - other[6]) ^ 2 + (one[7] - other[7]) ^ 2 + (one[8] - other[8]) ^ 2 + (one[9] - other[9]) ^ 2 +
    (one[10] - other[10]) ^ 2 + (one[11] - other[11]) ^ 2 + (one[12] - other[12]) ^ 2 + (one[13] - other[13]) ^ 2 +
    (one[14] - other[14]) ^ 2 + (one[15] - other[15]) ^ 2 + (one[16] - other[16]) ^ 2 + (one[17] - other[17]) ^ 2 +
    (one[18] - other[18]) ^ 2 + (one[19] - other[19]) ^ 2 + (one[20] - other[20]) ^ 2 + (one[21] - other[21]) ^ 2 +
    (one[22] - other[22]) ^ 2 + (one[23] - other[23]) ^ 2 + (one[24] - other[24]) ^ 2 + (one[25] - other[25]) ^ 2 +
    (one[26] - other[26]) ^ 2 + (one[27] - other[27]) ^ 2 + (one[28] - other[28]) ^ 2 + (one[29] - other[29]) ^ 2 +
    (one[30] - other[30]) ^ 2 + (one[31] - other[31]) ^ 2 + (one[32] - other[32]) ^ 2 + (one[33] - other[33]) ^ 2;
END $$;

-- An incident is open until the grid has a tick after `open_until`. `sensors` are all that it has blamed.
ALTER TABLE incidents
  ADD COLUMN open_until timestamptz,
  ADD COLUMN sensors integer[] NOT NULL DEFAULT '{}',
  ADD COLUMN branch integer;
UPDATE incidents SET open_until = last_time;
UPDATE incidents SET sensors = latest.sensors, branch = CASE WHEN latest.kind = 'TOPOLOGY_ERROR' THEN branches[1] END
FROM anomalies AS latest
WHERE latest.incident_id = incidents.id AND latest.time = last_time;
ALTER TABLE incidents ALTER COLUMN open_until SET NOT NULL;
CREATE INDEX ON incidents (grid_key, open_until);

-- Null for ORIGINAL, where each scan has its own.
ALTER TABLE replays ADD COLUMN setup_id bigint;

-- One round of learning. What it is to learn from is fixed when it falls due, so any server gets the same result.
CREATE TABLE lessons (
  id bigint PRIMARY KEY GENERATED BY DEFAULT AS IDENTITY,
  grid_key bigint NOT NULL REFERENCES grids ON DELETE CASCADE,
  run_id bigint NOT NULL,
  -- Those of the tick at which it fell due.
  time timestamptz NOT NULL,
  ordinal integer NOT NULL,
  setup_id bigint NOT NULL,
  -- A replay has settings of its own.
  settings jsonb NOT NULL,
  round integer NOT NULL,
  -- The lesson that it builds on, and the ticks that it reads, in milliseconds since 1970 UTC.
  previous_time timestamptz,
  sample_times float8[] NOT NULL,
  -- Null until it has been learned, and then never changed.
  result bytea,
  created_at timestamptz NOT NULL DEFAULT clock_timestamp(),
  UNIQUE (run_id, time)
);
CREATE INDEX ON lessons (grid_key);
ALTER TABLE lessons ALTER COLUMN result SET STORAGE EXTERNAL;
