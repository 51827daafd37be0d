// Lower tails as natural logarithms, right to about twelve digits however far out they are and however large the counts.
// A probability is taken in Loader's saddle-point form, in which no two large logarithms cancel. A tail is then summed
// outwards from it, by the ratio of each term to the last.

const { log, log1p, exp, PI } = Math;

const SERIES_FROM = 16;

/** ln n! less Stirling's approximation of it. */
const SMALL_STIRLING_ERRORS = Array.from({ length: SERIES_FROM }, (_, n) => {
  let factorial = 1;
  for (let factor = 2; factor <= n; factor++) factorial *= factor;
  return log(factorial) - (n * log(n) - n + log(2 * PI * n) / 2);
});

function stirlingError(n: number): number {
  if (n < SERIES_FROM) return SMALL_STIRLING_ERRORS[n];
  const square = n * n;
  return (1 / 12 - (1 / 360 - (1 / 1260 - (1 / 1680 - 1 / 1188 / square) / square) / square) / square) / n;
}

/** x ln(x / mean) + mean − x. */
function deviance(x: number, mean: number): number {
  const excess = (x - mean) / mean;
  return x * (Math.abs(excess) < 0.5 ? log1p(excess) : log(x / mean)) - (x - mean);
}

/** `q` is 1 − p, which the caller may know more precisely. */
function logBinomial(x: number, n: number, p: number, q: number): number {
  if (x === 0) return n * (p < 0.5 ? log1p(-p) : log(q));
  if (x === n) return n * (q < 0.5 ? log1p(-q) : log(p));
  const errors = stirlingError(n) - stirlingError(x) - stirlingError(n - x);
  return errors - deviance(x, n * p) - deviance(n - x, n * q) - log((2 * PI * x * (n - x)) / n) / 2;
}

const NEGLIGIBLE = 1e-15;

/** ln of the chance of at most `x` successes in `n` trials of chance `p`. */
export function logBinomialCdf(x: number, n: number, p: number): number {
  if (x >= n || p <= 0) return 0;
  if (p >= 1) return -Infinity;
  const q = 1 - p;
  let sum = 1;
  if (x < n * p) {
    for (let k = x, term = 1; k > 0 && term > NEGLIGIBLE; k--) sum += term *= (k * q) / ((n - k + 1) * p);
    return logBinomial(x, n, p, q) + log(sum);
  }
  for (let k = x + 1, term = 1; k < n && term > NEGLIGIBLE; k++) sum += term *= ((n - k) * p) / ((k + 1) * q);
  return log1p(-exp(logBinomial(x + 1, n, p, q)) * sum);
}

/** ln of the chance of exactly `x` marked things among `drawn` of `total`, where more than one `x` is possible. */
export function logHypergeometric(x: number, total: number, marked: number, drawn: number): number {
  const p = drawn / total;
  const q = (total - drawn) / total;
  return logBinomial(x, marked, p, q) + logBinomial(drawn - x, total - marked, p, q) - logBinomial(drawn, total, p, q);
}

/** ln of the chance of at most `x` marked things among `drawn` of `total`: Fisher's lower tail. */
export function logHypergeometricCdf(x: number, total: number, marked: number, drawn: number): number {
  const spare = total - marked - drawn;
  const least = Math.max(0, -spare);
  const most = Math.min(marked, drawn);
  if (x >= most) return 0;
  if (x < least) return -Infinity;
  let sum = 1;
  if (x < (marked * drawn) / total) {
    for (let k = x, term = 1; k > least && term > NEGLIGIBLE; k--) {
      sum += term *= (k * (spare + k)) / ((marked - k + 1) * (drawn - k + 1));
    }
    return logHypergeometric(x, total, marked, drawn) + log(sum);
  }
  for (let k = x + 1, term = 1; k < most && term > NEGLIGIBLE; k++) {
    sum += term *= ((marked - k) * (drawn - k)) / ((k + 1) * (spare + k + 1));
  }
  return log1p(-exp(logHypergeometric(x + 1, total, marked, drawn)) * sum);
}
