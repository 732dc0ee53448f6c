/** For plain data. Parts that an edit left alone are the same objects, and are not looked into. */
export function isSameValue(a: unknown, b: unknown, areNearEnough?: (a: unknown, b: unknown) => boolean): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return areNearEnough?.(a, b) ?? false;
  const keys = Object.keys(a) as (keyof typeof a)[];
  return keys.length === Object.keys(b).length && keys.every((key) => isSameValue(a[key], b[key], areNearEnough));
}
