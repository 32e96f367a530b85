-- Readings that gateways reported one by one, from which scans are made. A row holds those of one call, packed:
-- src/store/reports/packReports.ts gives the layout. A row for each reading would write ten times as much.
CREATE TABLE reports (
  id bigint PRIMARY KEY GENERATED ALWAYS AS IDENTITY,
  grid_key bigint NOT NULL REFERENCES grids ON DELETE CASCADE,
  first_time timestamptz NOT NULL,
  last_time timestamptz NOT NULL,
  first_sensor integer NOT NULL,
  last_sensor integer NOT NULL,
  report_count integer NOT NULL,
  packed bytea NOT NULL
);
CREATE INDEX ON reports (grid_key, last_time);
ALTER TABLE reports ALTER COLUMN packed SET STORAGE EXTERNAL;

-- Whoever changes a grid's reports locks this row first, so that reporting never waits for an estimate.
CREATE TABLE report_ledgers (
  grid_key bigint PRIMARY KEY REFERENCES grids ON DELETE CASCADE,
  report_count bigint NOT NULL DEFAULT 0,
  -- Of each sensor's reports up to this instant, only the last is kept.
  compacted_until timestamptz
);

-- The scans that reports have called for, on a grid that closes them by the clock. A time may be listed many times.
CREATE TABLE due_scans (
  id bigint PRIMARY KEY GENERATED ALWAYS AS IDENTITY,
  grid_key bigint NOT NULL REFERENCES grids ON DELETE CASCADE,
  time timestamptz NOT NULL,
  closes_at timestamptz NOT NULL
);
