/** Autocorrelation and spectral density of evenly spaced samples, by the fast Fourier transform. */
import FFT from 'fft.js';

const LONGEST_PIECE = 32768;

/** Adds the squared magnitudes of the transform of `values`, padded with zeros. */
function addPower(fft: FFT, values: Float64Array, power: Float64Array): void {
  const padded = new Float64Array(fft.size);
  padded.set(values);
  const transform = new Float64Array(2 * fft.size);
  fft.realTransform(transform, padded);
  fft.completeSpectrum(transform);
  for (let k = 0; k < power.length; k++) power[k] += transform[2 * k] ** 2 + transform[2 * k + 1] ** 2;
}

export function autocorrelationOf(stretches: readonly Float64Array[], mostLag: number): Float64Array {
  const piece = Math.min(LONGEST_PIECE, Math.max(...stretches.map(({ length }) => length)));
  const fft = new FFT(2 ** Math.ceil(Math.log2(piece + mostLag)));
  const power = new Float64Array(fft.size);
  for (const stretch of stretches)
    for (let at = 0; at < stretch.length; at += piece) addPower(fft, stretch.subarray(at, at + piece), power);
  // The power is real and even, so that its forward transform is its inverse but for a factor.
  const products = new Float64Array(2 * fft.size);
  fft.realTransform(products, power);
  return Float64Array.from({ length: mostLag + 1 }, (_, lag) => products[2 * lag] / products[0] || 0);
}

/** Welch's method: Hann-tapered segments that overlap by half. */
export function densityOf(stretches: readonly Float64Array[], segment: number, interval: number): Float64Array {
  const fft = new FFT(segment);
  const taper = Float64Array.from({ length: segment }, (_, i) => Math.sin((Math.PI * i) / segment) ** 2);
  const power = new Float64Array(segment / 2 + 1);
  let count = 0;
  for (const stretch of stretches) {
    for (let at = 0; at + segment <= stretch.length; at += segment / 2, count++)
      addPower(
        fft,
        taper.map((weight, i) => weight * stretch[at + i]),
        power,
      );
  }
  const scale = interval / (count * taper.reduce((sum, weight) => sum + weight ** 2, 0));
  return power.map((value, k) => value * scale * (k === 0 || k === segment / 2 ? 1 : 2));
}
