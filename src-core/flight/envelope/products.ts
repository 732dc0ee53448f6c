/**
 * All that a regression keeps of its rows: the products of their columns, for each band and each of ten folds. Rows are grouped
 * into blocks, and blocks into runs. The three bands, from quick to slow, are: each row less the mean of its block, each
 * block's mean less that of its run, and the runs' means. A fold is the tenth of the data that one cross-validation leaves out.
 */
import { rowWidth } from '../../linalg/outer-products.ts';
import { addOuterProducts } from '../../linalg/row-products.ts';
import { addScaled, sumOf } from '../../linalg/vectors.ts';
import { samplesIn } from '../../signal/series.ts';
import { evenParts } from './record.ts';

export const FOLDS = 10;
/** Neighbouring rows overlap, so this many go into a fold together. */
const PIECE = 3;
/** The rows in a block, and in a run. */
export const BLOCK = 16;
const RUN = 128;
/** With fewer blocks or runs than this, their means cannot be told from the terms. */
const FEWEST_GROUPS = 6;

/** A `near` fold is short pieces from all over the record, and tests interpolation. A `far` fold is whole runs. */
export type Folding = 'near' | 'far';

export interface RowSource {
  readonly count: number;
  rowAt(row: number): readonly number[];
}

/** The rows in one group of each band. */
function bandSizesOf(sources: readonly RowSource[]): number[] {
  const groupsOf = (size: number) => sumOf(sources.map(({ count }) => Math.ceil(count / size)));
  return [1, ...[BLOCK, RUN].filter((size) => groupsOf(size) >= FEWEST_GROUPS)];
}

/** The groups of the slowest band, without the rows that lack a value. */
export function* runsIn(sources: readonly RowSource[]): Generator<Float64Array[]> {
  const size = Math.max(BLOCK, ...bandSizesOf(sources));
  for (const source of sources)
    for (const run of evenParts({ first: 0, last: source.count - 1 }, size)) {
      const rows = samplesIn(run).map((row) => Float64Array.from(source.rowAt(row)));
      yield rows.filter((row) => row.every(Number.isFinite));
    }
}

export class Products {
  readonly width: number;
  readonly sizes: readonly number[];
  /** By band, and then by fold. */
  readonly folds: Record<Folding, Float64Array[][]>;
  private readonly groups: number[];

  constructor(sizes: readonly number[], columnCount: number) {
    const width = (this.width = rowWidth(columnCount));
    this.sizes = sizes;
    const blank = () => sizes.map(() => Array.from({ length: FOLDS }, () => new Float64Array(width * width)));
    this.folds = { near: blank(), far: blank() };
    this.groups = sizes.map(() => 0);
  }

  get freedoms(): number[] {
    return this.groups.map((count, band) => count - (this.groups.at(band + 1) ?? 0));
  }

  addRun(rows: readonly Float64Array[], weight = 1): void {
    const [slowest, root] = [this.sizes.length - 1, Math.sqrt(weight)];
    const weighted = weight === 1 ? rows : rows.map((row) => row.map((value) => root * value));
    if (rows.length > 0) this.addGroups(weighted, slowest, null, this.groups[slowest]);
  }

  private addGroups(rows: readonly Float64Array[], band: number, above: Float64Array | null, run: number): void {
    const { width } = this;
    const parts = evenParts({ first: 0, last: rows.length - 1 }, band === 0 ? PIECE : this.sizes[band]);
    for (const { first, last } of parts) {
      const own = rows.slice(first, last + 1);
      const mean = new Float64Array(own[0].length);
      for (const row of own) addScaled(mean, 1 / own.length, row);
      const [added, root] = band === 0 ? [own, 1] : [[mean], Math.sqrt(own.length)];
      const cells = new Float64Array(added.length * width);
      added.forEach((row, i) => row.forEach((value, j) => (cells[i * width + j] = root * (value - (above?.[j] ?? 0)))));
      const near = band === 0 ? Math.floor(this.groups[0] / PIECE) : this.groups[band];
      addOuterProducts(this.folds.near[band][near % FOLDS], cells, added.length, width);
      addOuterProducts(this.folds.far[band][(this.sizes.length > 1 ? run : near) % FOLDS], cells, added.length, width);
      this.groups[band] += added.length;
      if (band > 0) this.addGroups(own, band - 1, mean, run);
    }
  }
}

/** With every run in full, and with each weighted by its `trust`. */
export function productsOf(
  sources: readonly RowSource[],
  columnCount: number,
  heartbeat: () => void,
  trust: readonly number[] = [],
) {
  const plain = new Products(bandSizesOf(sources), columnCount);
  const weighted = trust.some((weight) => weight < 1) ? new Products(plain.sizes, columnCount) : plain;
  let run = 0;
  for (const rows of runsIn(sources)) {
    plain.addRun(rows);
    if (weighted !== plain) weighted.addRun(rows, trust[run++]);
    heartbeat();
  }
  return { plain, weighted };
}
