import { Scratch } from '../dynamics/compile/scratch.ts';
import type { Block } from '../dynamics/kernel.ts';
import { clearMissingRows } from '../estimators/sums.ts';

interface Shape {
  /** How many rows of earlier blocks are kept. */
  readonly depth: number;
  readonly width: number;
}

/** For each response, the rows of the kernel's present block, with the last rows of earlier blocks in front. */
export class RecentRows<Part extends string> {
  readonly scratch: Scratch<Part | 'rows'>;
  /** From one response's rows to the next's. */
  readonly stride: number;
  private readonly block: Block;
  private readonly shape: Shape;

  /** `others` are the lengths of further parts of the scratch. */
  constructor(block: Block, shape: Shape, others: Record<Part, number>) {
    this.block = block;
    this.shape = shape;
    this.stride = (shape.depth + block.capacity) * shape.width;
    this.scratch = new Scratch<Part | 'rows'>({ rows: block.responseCount * this.stride, ...others });
  }

  /** Where the present block begins in the scratch. */
  startOf(response: number): number {
    return this.scratch.at.rows + response * this.stride + this.shape.depth * this.shape.width;
  }

  /** For a width of 1. A missing sample counts as 0. */
  takeResiduals(response: number, count: number): void {
    this.block.compare(response, count, 'residuals');
    this.scratch.cells.set(this.block.residuals.subarray(0, count), this.startOf(response));
  }

  /** For the width of the kernel's rows. A missing sample's row is zero. */
  takeSensitivities(response: number, count: number): void {
    const { rows, capacity, targets } = this.block;
    if (targets.includes(NaN)) clearMissingRows(this.block, response, count);
    const first = response * capacity * rows.width;
    this.scratch.cells.set(rows.values.subarray(first, first + count * rows.width), this.startOf(response));
  }

  takeZeros(response: number): void {
    const start = this.startOf(response);
    this.scratch.cells.fill(0, start, start + this.block.capacity * this.shape.width);
  }

  /** After a block of `count` rows. */
  shift(count: number): void {
    const { depth, width } = this.shape;
    for (let response = 0; response < this.block.responseCount; response++) {
      const end = this.startOf(response) + count * width;
      this.scratch.cells.copyWithin(this.startOf(response) - depth * width, end - depth * width, end);
    }
  }

  clear(): void {
    const { cells, at } = this.scratch;
    cells.fill(0, at.rows, at.rows + this.block.responseCount * this.stride);
  }
}
