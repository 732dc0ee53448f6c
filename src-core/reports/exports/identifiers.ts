/** Names that another language accepts, as near as may be to the model's own. */

const GREEK =
  'alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma sigma tau upsilon phi chi psi omega'.split(
    ' ',
  );

/** MATLAB reads 63 characters, and an ending may be added. */
const LONGEST = 54;

function spelt(character: string): string {
  const lower = character.toLowerCase();
  const greek = GREEK[(lower.codePointAt(0) ?? 0) - 0x3b1];
  if (!greek) return `u${character.codePointAt(0)?.toString(16)}`;
  return lower === character ? greek : greek[0].toUpperCase() + greek.slice(1);
}

/** ASCII letters, digits and underscores, from a letter on. */
export function plainName(name: string): string {
  const plain = name.normalize('NFKD').replace(/\p{M}/gu, '').replace(/\W/gu, spelt);
  return (/^[a-z]/i.test(plain) ? plain : `n${plain}`).slice(0, LONGEST);
}

/** Gives each thing a name of its own, the same each time. */
export class Identifiers<Thing> {
  private readonly given = new Map<Thing, string>();
  private readonly taken = new Set<string>();
  /** The last number that was added to each name. */
  private readonly counts = new Map<string, number>();
  private readonly isReserved: (name: string) => boolean;

  constructor(isReserved: (name: string) => boolean) {
    this.isReserved = isReserved;
  }

  /** `ending` is added where another thing has the name already. */
  of(thing: Thing, name: string, ending = ''): string {
    const known = this.given.get(thing);
    if (known) return known;
    const plain = plainName(name);
    const stem = this.isReserved(plain) ? `${plain}_` : plain;
    let chosen = this.taken.has(stem) && ending ? plainName(name + ending) : stem;
    while (this.taken.has(chosen) || this.isReserved(chosen)) {
      const count = (this.counts.get(plain) ?? 1) + 1;
      this.counts.set(plain, count);
      chosen = `${plain}_${count}`;
    }
    this.given.set(thing, chosen);
    this.taken.add(chosen);
    return chosen;
  }
}
