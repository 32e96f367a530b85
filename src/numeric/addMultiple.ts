/** y += factor · x */
export function addMultiple(y: Float64Array, factor: number, x: Float64Array): void {
  for (let index = 0; index < y.length; index++) y[index] += factor * x[index];
}
