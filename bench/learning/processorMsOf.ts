import { readFileSync } from "node:fs";

/** Linux counts a process's time in hundredths of a second. */
const MS_PER_COUNT = 10;

/** The processor time that all of a process's threads have had so far. Linux only. */
export function processorMsOf(pid: number): number {
  const stat = readFileSync(`/proc/${pid}/stat`, "utf8");
  const [user, system] = stat
    .slice(stat.lastIndexOf(")") + 2)
    .split(" ")
    .slice(11, 13);
  return MS_PER_COUNT * (Number(user) + Number(system));
}
