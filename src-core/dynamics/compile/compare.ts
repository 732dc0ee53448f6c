/** The loops that set a block's computed responses against the measured ones. */
import { Code, DOUBLE, Op, Type } from '../../wasm/assembler.ts';
import { Total } from '../kernel.ts';

/** A response beyond this would overflow when squared. */
const LARGEST_RESPONSE = 1e150;

/** Takes two addresses, and returns that of the first value between them that is too large or no number. */
export function findUnsoundCode(): Code {
  const code = new Code([Type.i32, Type.i32], [Type.i32]);
  const [at, end] = [0, 1];
  const checkOne = (): void => {
    code.get(at).load(0).op(Op.abs).double(LARGEST_RESPONSE).op(Op.less).op(Op.i32IsZero);
    code.when(() => code.get(at).op(Op.return)).increase(at, DOUBLE);
  };
  code.get(at).get(end).op(Op.i32Less);
  return code.when(() => code.repeat(at, () => code.get(end), checkOne)).get(end);
}

/** Goes through one response's samples. Stores each residual, 0 where the measurement is missing, and the totals. */
export function compareCode(): Code {
  const code = new Code([Type.i32, Type.i32, Type.i32, Type.i32, Type.i32, Type.i32, Type.i32, Type.f64]);
  const [computed, end, target, stride, residuals, residualStride, totals, origin] = [0, 1, 2, 3, 4, 5, 6, 7];
  const sums = Object.values(Total).map(() => code.local(Type.f64));
  const [residual, value] = [code.local(Type.f64), code.local(Type.f64)];
  const addTo = (total: number) => code.get(sums[total]).op(Op.add).set(sums[total]);
  const pushSquare = (local: number) => code.get(local).get(local).op(Op.multiply);

  function addMoments(address: number, sum: number, squares: number): void {
    code.get(address).load(0).get(origin).op(Op.subtract).set(value).get(value);
    addTo(sum);
    pushSquare(value);
    addTo(squares);
  }

  function addPresent(): void {
    code.double(1);
    addTo(Total.count);
    pushSquare(residual);
    addTo(Total.residualSquares);
    addMoments(target, Total.measuredSum, Total.measuredSquares);
    addMoments(computed, Total.computedSum, Total.computedSquares);
  }

  function addSample(): void {
    code.get(target).load(0).get(computed).load(0).op(Op.subtract).set(residual);
    code.get(residual).get(residual).op(Op.equal);
    code.either(addPresent, () => code.double(0).set(residual));
    code.get(residuals).get(residual).store(0);
    code.advance(computed, stride);
    code.advance(target, stride);
    code.advance(residuals, residualStride);
  }

  code.get(computed).get(end).op(Op.i32Less);
  code.when(() => code.repeat(computed, () => code.get(end), addSample));
  sums.forEach((sum, i) =>
    code
      .get(totals)
      .get(sum)
      .store(i * DOUBLE),
  );
  return code;
}
