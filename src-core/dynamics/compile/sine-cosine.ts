/**
 * Sine and cosine together, as the two halves of one Taylor polynomial: several times faster than two calls out to
 * the runtime, and within two units in the last place. The angle is first brought within pi/4 of zero.
 */
import { Code, Op, PAIR, PairOp, Type } from '../../wasm/assembler.ts';

const TERMS = 8;
const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));

/** Pairs of coefficients: (sin x - x) / x^3 and (cos x - 1) / x^2, in powers of x^2. */
export const SINE_COSINE_TABLE = Array.from({ length: TERMS }, (_, k) =>
  [3, 2].map((first) => (-1) ** (k + 1) / factorial(2 * k + first)),
).flat();

/** pi/2 in parts of 33 bits, so that their multiples are exact up to LARGEST_ANGLE. */
const HALF_PI_PARTS = [1.5707963267341256, 6.077100506303966e-11, 2.0222662487959506e-21];
const LARGEST_ANGLE = 1e5;

export function sineCosineCode(tableAddress: number, imports: { sin: number; cos: number }): Code {
  const code = new Code([Type.f64], [Type.f64, Type.f64]);
  const angle = 0;
  const quadrant = code.local(Type.i32);
  const [turns, sine, cosine] = Array.from({ length: 3 }, () => code.local(Type.f64));

  code
    .get(angle)
    .op(Op.abs)
    .double(Math.PI / 4)
    .op(Op.greater)
    .when(() => {
      code.get(angle).op(Op.abs).double(LARGEST_ANGLE).op(Op.greater);
      code.when(() => code.get(angle).call(imports.sin).get(angle).call(imports.cos).op(Op.return));
      code
        .get(angle)
        .double(2 / Math.PI)
        .op(Op.multiply)
        .op(Op.nearest)
        .set(turns);
      code.get(turns).op(Op.toInteger).set(quadrant).get(angle);
      for (const part of HALF_PI_PARTS) code.get(turns).double(part).op(Op.multiply).op(Op.subtract);
      code.set(angle);
    });

  evaluate(code, tableAddress, angle, sine, cosine);
  code.get(quadrant).integer(1).op(Op.i32And);
  code.when(() => code.get(cosine).get(sine).op(Op.negate).set(cosine).set(sine));
  code.get(quadrant).integer(2).op(Op.i32And);
  code.when(() => code.get(sine).op(Op.negate).set(sine).get(cosine).op(Op.negate).set(cosine));
  return code.get(sine).get(cosine);
}

/** Sets two locals. A small angle, as most in flight are, is done in place: a call would spill every register. */
export function setSineAndCosine(
  code: Code,
  { table, routine }: { table: number; routine: number },
  angle: number,
  sine: number,
  cosine: number,
): void {
  code
    .get(angle)
    .op(Op.abs)
    .double(Math.PI / 4)
    .op(Op.greater);
  code.either(
    () => code.get(angle).call(routine).set(cosine).set(sine),
    () => evaluate(code, table, angle, sine, cosine),
  );
}

function evaluate(code: Code, tableAddress: number, angle: number, sine: number, cosine: number): void {
  const squared = code.local(Type.f64);
  const [result, ...powers] = Array.from({ length: 4 }, () => code.local(Type.v128));
  code.get(angle).get(angle).op(Op.multiply).set(squared).get(squared).pairOp(PairOp.splat).set(powers[0]);
  for (const k of [1, 2])
    code
      .get(powers[k - 1])
      .get(powers[k - 1])
      .pairOp(PairOp.multiply)
      .set(powers[k]);
  // Estrin's scheme: halves of the polynomial do not wait for each other.
  const pushTerms = (first: number, level: number): void => {
    if (level < 0) return void code.integer(0).loadPair(tableAddress + first * PAIR);
    pushTerms(first + 2 ** level, level - 1);
    code.get(powers[level]).product();
    pushTerms(first, level - 1);
    code.addProduct();
  };
  pushTerms(0, 2);
  code.set(result);
  code.get(angle).get(angle).get(squared).op(Op.multiply).get(result).half(0).op(Op.multiply).op(Op.add).set(sine);
  code.double(1).get(squared).get(result).half(1).op(Op.multiply).op(Op.add).set(cosine);
}
