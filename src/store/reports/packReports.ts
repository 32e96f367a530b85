import type { SensorReport } from "../../grid/reports/report.ts";

// Each report is a little-endian record: its time and value as float64, then its sensor as uint32, whose top bit says
// that it is suspect.

const RECORD_BYTES = 20;
const SUSPECT = 2 ** 31;

export function packReports(reports: readonly SensorReport[]): Buffer {
  const bytes = Buffer.allocUnsafe(RECORD_BYTES * reports.length);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  reports.forEach(({ sensor, time, value, suspect }, index) => {
    const at = RECORD_BYTES * index;
    view.setFloat64(at, time, true);
    view.setFloat64(at + 8, value, true);
    view.setUint32(at + 16, sensor + (suspect ? SUSPECT : 0), true);
  });
  return bytes;
}

export function unpackReports(bytes: Buffer): SensorReport[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const reports = [];
  for (let at = 0; at < bytes.length; at += RECORD_BYTES) {
    const marked = view.getUint32(at + 16, true);
    const [time, value] = [view.getFloat64(at, true), view.getFloat64(at + 8, true)];
    reports.push({ sensor: marked & (SUSPECT - 1), time, value, suspect: marked >= SUSPECT });
  }
  return reports;
}
