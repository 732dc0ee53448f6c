/** Complex vectors, as real and imaginary parts in turn. */

export type Complex = readonly [re: number, im: number];

export const product = ([a, b]: Complex, [c, d]: Complex): Complex => [a * c - b * d, a * d + b * c];
export const reciprocal = ([re, im]: Complex): Complex => [re / (re * re + im * im), -im / (re * re + im * im)];
export const turnedBy = (radians: number): Complex => [Math.cos(radians), Math.sin(radians)];

/** sum(conj(a) b) */
export function inner(a: Float64Array, b: Float64Array): Complex {
  let [re, im] = [0, 0];
  for (let i = 0; i < a.length; i += 2) {
    re += a[i] * b[i] + a[i + 1] * b[i + 1];
    im += a[i] * b[i + 1] - a[i + 1] * b[i];
  }
  return [re, im];
}

export function subtractTimes(into: Float64Array, [re, im]: Complex, from: Float64Array): void {
  for (let i = 0; i < into.length; i += 2) {
    into[i] -= re * from[i] - im * from[i + 1];
    into[i + 1] -= re * from[i + 1] + im * from[i];
  }
}

/** Entry by entry. */
export function timesEach(a: Float64Array, b: Float64Array): Float64Array {
  const result = new Float64Array(a.length);
  for (let i = 0; i < a.length; i += 2) {
    result[i] = a[i] * b[i] - a[i + 1] * b[i + 1];
    result[i + 1] = a[i] * b[i + 1] + a[i + 1] * b[i];
  }
  return result;
}

const DEPENDENT = 1e-9;

/** An orthonormal basis of some vectors, by modified Gram-Schmidt. */
export class ComplexBasis {
  private readonly units: Float64Array[] = [];
  /**
   * For each vector, its components along the earlier unit vectors, and then the length of what is left (0 if nothing
   * is).
   */
  private readonly parts: Complex[][] = [];
  readonly lengths: number[] = [];

  constructor(vectors: readonly Float64Array[]) {
    for (const vector of vectors) {
      const rest = vector.slice();
      this.parts.push(this.takeOutOf(rest));
      const length = Math.sqrt(inner(rest, rest)[0]);
      const isNew = length > DEPENDENT * Math.sqrt(inner(vector, vector)[0]);
      this.lengths.push(isNew ? length : 0);
      this.units.push(rest.map((part) => (isNew ? part / length : 0)));
    }
  }

  get rank(): number {
    return this.lengths.filter((length) => length > 0).length;
  }

  /** The part of a vector that lies outside their span. */
  beyond(vector: Float64Array): Float64Array {
    const rest = vector.slice();
    this.takeOutOf(rest);
    return rest;
  }

  within(vector: Float64Array): Float64Array {
    return this.beyond(vector).map((rest, i) => vector[i] - rest);
  }

  /** The factors of the vectors that come nearest to `target`. */
  solve(target: Float64Array): Complex[] {
    const factors = this.takeOutOf(target.slice());
    for (let j = factors.length - 1; j >= 0; j--) {
      factors[j] = product(factors[j], [this.lengths[j] && 1 / this.lengths[j], 0]);
      this.parts[j].forEach((part, i) => {
        const [re, im] = product(part, factors[j]);
        factors[i] = [factors[i][0] - re, factors[i][1] - im];
      });
    }
    return factors;
  }

  private takeOutOf(vector: Float64Array): Complex[] {
    return this.units.map((unit) => {
      const part = inner(unit, vector);
      subtractTimes(vector, part, unit);
      return part;
    });
  }
}
