/** For each finding, the branches whose flip came close to being chosen in its place. */
export class NearMisses {
  private readonly bySensor = new Map<number, readonly number[]>();
  private readonly byBranch = new Map<number, readonly number[]>();

  noteForSensor(sensor: number, branches: readonly number[]): void {
    this.bySensor.set(sensor, [...new Set([...this.ofSensor(sensor), ...branches])]);
  }

  /** Each of these branches came close to each other. */
  noteAmong(branches: readonly number[]): void {
    for (const branch of branches) {
      this.byBranch.set(
        branch,
        [...new Set([...this.ofBranch(branch), ...branches])].filter((other) => other !== branch),
      );
    }
  }

  ofSensor(sensor: number): readonly number[] {
    return this.bySensor.get(sensor) ?? [];
  }

  ofBranch(branch: number): readonly number[] {
    return this.byBranch.get(branch) ?? [];
  }
}
