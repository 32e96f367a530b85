-- Where TimescaleDB is loaded, the tables that grow with time become hypertables. Every query works on either kind.
DO $$
DECLARE
  growing text;
BEGIN
  -- Only TimescaleDB's preloaded library defines this setting, and without that library the extension cannot be made.
  IF current_setting('timescaledb.disable_load', true) IS DISTINCT FROM 'off' THEN
    RETURN;
  END IF;
  CREATE EXTENSION IF NOT EXISTS timescaledb;
  FOREACH growing IN ARRAY ARRAY['scans', 'ticks', 'snapshots', 'estimates', 'assessments', 'anomalies'] LOOP
    -- Few chunks keep planning cheap, and the rows are small: the arrays are stored out of line.
    PERFORM create_hypertable(
      growing::regclass, 'time', chunk_time_interval => interval '30 days', create_default_indexes => false
    );
  END LOOP;
END $$;
