/** A kernel's block of results in its memory, with the routines over it that are the same for every model. */
import { accumulateCode, rowWidth } from '../../linalg/outer-products.ts';
import type { Arena } from '../../wasm/arena.ts';
import { assemble, DOUBLE } from '../../wasm/assembler.ts';
import { type Block, TOTAL_COUNT } from '../kernel.ts';
import { compareCode, findUnsoundCode } from './compare.ts';

interface BlockSize {
  readonly capacity: number;
  readonly responseCount: number;
  readonly stateCount: number;
  readonly freeCount: number;
  readonly channelCount: number;
  readonly reportCount: number;
}

/** Addresses in bytes, of the arrays that `Block` describes. */
export interface BlockLayout extends BlockSize {
  readonly width: number;
  readonly computed: number;
  readonly targets: number;
  readonly states: number;
  readonly reports: number;
  readonly residuals: number;
  readonly totals: number;
  readonly rows: number;
  readonly products: number;
}

export function layOutBlock(arena: Arena, size: BlockSize): BlockLayout {
  const { capacity, responseCount, stateCount, freeCount, channelCount, reportCount } = size;
  const width = rowWidth(freeCount);
  return {
    width,
    computed: arena.take(capacity * responseCount),
    targets: arena.take(capacity * responseCount),
    states: arena.take(capacity * stateCount),
    reports: arena.take(capacity * reportCount),
    residuals: arena.take(capacity),
    totals: arena.take(TOTAL_COUNT),
    rows: arena.take(channelCount * capacity * width),
    products: arena.take(channelCount * width * width),
    ...size,
  };
}

let compiled: WebAssembly.Module | undefined;

export function createBlock(memory: WebAssembly.Memory, layout: BlockLayout): Block {
  const { capacity, responseCount, stateCount, freeCount, channelCount, reportCount, width } = layout;
  compiled ??= assemble(new Map(), [accumulateCode(), compareCode(), findUnsoundCode()]);
  const { exports } = new WebAssembly.Instance(compiled, { host: { memory } });
  const [accumulate, compare, findUnsound] = Object.values(exports) as ((...args: number[]) => number)[];
  const view = (address: number, length: number) => new Float64Array(memory.buffer, address, length);
  const [rowBytes, sampleBytes] = [width * DOUBLE, responseCount * DOUBLE];
  const rowsOf = (response: number) => layout.rows + response * capacity * rowBytes;
  const totals = view(layout.totals, TOTAL_COUNT);
  return {
    capacity,
    responseCount,
    freeCount,
    channelCount,
    reportCount,
    reports: view(layout.reports, capacity * reportCount),
    computed: view(layout.computed, capacity * responseCount),
    targets: view(layout.targets, capacity * responseCount),
    states: view(layout.states, capacity * stateCount),
    residuals: view(layout.residuals, capacity),
    countSound: (count) =>
      (findUnsound(layout.computed, layout.computed + count * sampleBytes) - layout.computed) / DOUBLE,
    compare(response, count, into, origin = 0) {
      const computed = layout.computed + response * DOUBLE;
      const target = layout.targets + response * DOUBLE;
      const residuals = into === 'rows' ? rowsOf(response) + freeCount * DOUBLE : layout.residuals;
      const step = into === 'rows' ? rowBytes : DOUBLE;
      compare(computed, computed + count * sampleBytes, target, sampleBytes, residuals, step, layout.totals, origin);
      return totals;
    },
    rows: {
      width,
      values: view(layout.rows, channelCount * capacity * width),
      products: view(layout.products, channelCount * width * width),
      accumulate(count) {
        for (let response = 0; response < channelCount && count > 0; response++) {
          const products = layout.products + response * width * rowBytes;
          accumulate(
            rowsOf(response),
            rowsOf(response) + count * rowBytes,
            rowBytes,
            products,
            (freeCount + 1) * DOUBLE,
          );
        }
      },
    },
  };
}
