/** The value that a chi-square variable exceeds with the given probability. */
export function chiSquareUpperQuantile(tailProbability: number, degreesOfFreedom: number): number {
  if (degreesOfFreedom <= 0 || tailProbability >= 1) return 0;
  const logTail = Math.log(tailProbability);
  // Laurent and Massart's bound on the tail brackets the root.
  let high = degreesOfFreedom + 2 * Math.sqrt(-degreesOfFreedom * logTail) - 2 * logTail;
  let low = 0;
  while (high - low > 1e-11 * high) {
    const middle = (low + high) / 2;
    if (logUpperGamma(degreesOfFreedom / 2, middle / 2) > logTail) low = middle;
    else high = middle;
  }
  return high;
}

/** The value that a standard normal variable exceeds with the given probability. */
export function normalUpperQuantile(tailProbability: number): number {
  if (tailProbability > 0.5) return -normalUpperQuantile(1 - tailProbability);
  return Math.sqrt(chiSquareUpperQuantile(2 * tailProbability, 1));
}

const PRECISION = 1e-15;

/** ln Q(a, x), the regularised upper incomplete gamma function: by series below the mode, else by continued fraction. */
function logUpperGamma(a: number, x: number): number {
  const logFront = a * Math.log(x) - x - logGamma(a);
  if (x < a + 1) {
    let sum = 1 / a;
    for (let k = 1, term = sum; term > PRECISION * sum; k++) sum += term *= x / (a + k);
    return Math.log1p(-sum * Math.exp(logFront));
  }
  let b = x + 1 - a;
  let c = Infinity;
  let d = 1 / b;
  let fraction = d;
  for (let k = 1, change = 0; Math.abs(change - 1) > PRECISION; k++) {
    const numerator = -k * (k - a);
    b += 2;
    d = 1 / (b + numerator * d);
    c = b + numerator / c;
    fraction *= change = c * d;
  }
  return logFront + Math.log(fraction);
}

/** Stirling's series, after Γ(x + 1) = x Γ(x) has raised x to where it is exact. */
function logGamma(x: number): number {
  if (x < 20) return logGamma(x + 1) - Math.log(x);
  const series = (1 / 12 - (1 / 360 - 1 / (1260 * x * x)) / (x * x)) / x;
  return (x - 0.5) * Math.log(x) - x + 0.5 * Math.log(2 * Math.PI) + series;
}
