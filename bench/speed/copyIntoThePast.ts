import pg from "pg";

/** The tables that hold a tick, each with the column that says whose it is. */
const TICK_TABLES = {
  scans: "grid_key",
  ticks: "run_id",
  snapshots: "run_id",
  estimates: "run_id",
  assessments: "run_id",
  pages: "run_id",
};

/** Stores a grid's ticks again and again, whole, each time `spanMs` further back. Estimating them would take far longer. */
export async function copyIntoThePast(
  client: pg.Client,
  gridId: string,
  copies: number,
  spanMs: number,
): Promise<void> {
  for (const [table, owner] of Object.entries(TICK_TABLES)) {
    const { fields } = await client.query(`SELECT * FROM ${table} LIMIT 0`);
    const columns = fields.map(({ name }) =>
      name === "time" ? "time - copy * $2::float8 * interval '1 millisecond'" : pg.escapeIdentifier(name),
    );
    await client.query(
      `INSERT INTO ${table} SELECT ${columns.join()} FROM generate_series($1::int, 1, -1) AS copy, ${table}
       WHERE ${owner} = (SELECT key FROM grids WHERE id = $3)`,
      [copies, spanMs, gridId],
    );
  }
  // A database that grew over a year has had both done long since.
  await client.query("VACUUM ANALYZE");
  await client.query("CHECKPOINT");
}
