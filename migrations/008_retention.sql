ALTER TABLE grids
  -- Of ticks older than so many days, one is kept in each interval, with those that mark an incident.
  ADD COLUMN thin_after_days integer CHECK (thin_after_days > 0),
  ADD COLUMN thin_every_seconds float8 CHECK (thin_every_seconds > 0),
  -- Where thinning goes on from. It starts over when its interval is changed.
  ADD COLUMN thin_from timestamptz,
  -- Thinning has removed ticks up to here, so no scan from before is taken.
  ADD COLUMN thinned_before timestamptz;

-- The tables that hold the bytes get chunks of a week, until a server has measured how fast they grow.
DO $$
BEGIN
  IF to_regclass('timescaledb_information.hypertables') IS NOT NULL THEN
    PERFORM set_chunk_time_interval(format('%I.%I', hypertable_schema, hypertable_name)::regclass, interval '7 days')
    FROM timescaledb_information.hypertables
    WHERE hypertable_schema = current_schema() AND hypertable_name IN ('pages', 'snapshots', 'estimates', 'assessments');
  END IF;
END $$;
