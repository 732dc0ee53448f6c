/** A model's unit as its symbols and their powers, so that units can be multiplied and still be written as the user would. */
export type UnitPowers = ReadonlyMap<string, number>;

export const PURE_NUMBER: UnitPowers = new Map();

/** `a` times `b` to a power. */
export function productOf(a: UnitPowers, b: UnitPowers, power = 1): UnitPowers {
  const product = new Map(a);
  for (const [symbol, each] of b) product.set(symbol, (product.get(symbol) ?? 0) + each * power);
  return new Map([...product].filter(([, each]) => each !== 0));
}

/** Reads `slug ft^2`, `1/deg` and `N m s/rad`. Null for any other way of writing, such as the ambiguous `kg/m s`. */
export function powersOf(unit: string): UnitPowers | null {
  const [above, ...below] = unit.split('/').map((part) => part.trim());
  const factors = above === '' || above === '1' ? [] : above.split(/\s+/);
  let powers = PURE_NUMBER;
  for (const [index, factor] of [...factors, ...below].entries()) {
    const match = /^(\p{L}+)(?:\^(-?\d+))?$/u.exec(factor);
    if (!match) return null;
    powers = productOf(powers, new Map([[match[1], Number(match[2] ?? 1)]]), index < factors.length ? 1 : -1);
  }
  return powers;
}

export function unitText(powers: UnitPowers): string {
  const side = (sign: number) =>
    [...powers]
      .filter(([, power]) => sign * power > 0)
      .map(([symbol, power]) => (sign * power === 1 ? symbol : `${symbol}^${sign * power}`));
  return powers.size === 0 ? '' : [side(1).join(' ') || '1', ...side(-1)].join('/');
}
