export type Rectangle = [left: number, top: number, width: number, height: number];

/** Which squares of the canvas are in use. */
export class Ground {
  private readonly side: number;
  private readonly taken = new Set<string>();

  constructor(side: number) {
    this.side = side;
  }

  take(...area: Rectangle): void {
    for (const square of this.squares(...area)) this.taken.add(square);
  }

  isFree(...area: Rectangle): boolean {
    return !this.squares(...area).some((square) => this.taken.has(square));
  }

  private squares(...[left, top, width, height]: Rectangle): string[] {
    const [firstColumn, firstRow, endColumn, endRow] = [left, top, left + width, top + height].map((edge) =>
      Math.round(edge / this.side),
    );
    const squares: string[] = [];
    for (let column = firstColumn; column < endColumn; column++) {
      for (let row = firstRow; row < endRow; row++) squares.push(`${column} ${row}`);
    }
    return squares;
  }
}
