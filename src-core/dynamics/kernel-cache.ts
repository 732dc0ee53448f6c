/**
 * Compiled equations are kept, and serve every configuration that would compile to the very same code. So a fit's numbers
 * never depend on what is kept here.
 */
import type { Model } from '../model/model.ts';
import { type Compilation, compile, CompiledKernel } from './compiled-kernel.ts';
import type { Binding } from './forms.ts';
import { FunctionKernel } from './function-kernel.ts';
import { type Configuration, givensOf, type Kernel } from './kernel.ts';

/** The cache holds enough sets of equations for a review, but fewer where they are very large. */
const [MOST_KEPT, FEWEST_KEPT, MOST_KEPT_NODES] = [32, 4, 200_000];

interface Entry {
  readonly model: Model;
  readonly shape: string;
  /** Null for a model that is given as functions. */
  readonly compilation: Compilation | null;
  readonly givens: readonly number[];
  readonly kernel: Kernel;
}

/** The latest first. */
let entries: Entry[] = [];

/** A kernel holds nothing from one pass to the next, so problems with the same configuration share one. */
export function kernelFor(model: Model, configuration: Configuration): Kernel {
  const [shape, givens] = [shapeOf(configuration), givensOf(configuration)];
  const use = (compilation: Compilation | null, kernel: Kernel, replaced?: Entry): Kernel => {
    keep({ model, shape, compilation, givens, kernel }, replaced);
    return kernel;
  };
  for (const entry of entries) {
    if (entry.shape !== shape || !isSameModel(entry.model, model)) continue;
    const { compilation } = entry;
    if (entry.givens.every((value, i) => Object.is(value, givens[i]))) return use(compilation, entry.kernel, entry);
    const constants = compilation?.equations.system.graph.givens.constantsFor(givens);
    if (compilation && constants)
      return use(compilation, new CompiledKernel(compilation, configuration, constants), entry);
  }
  if (!('equations' in model)) return use(null, new FunctionKernel(model, configuration));
  const compilation = compile(model, configuration);
  return use(compilation, new CompiledKernel(compilation, configuration));
}

const isSameModel = (a: Model, b: Model): boolean =>
  a === b || ('equations' in a && 'equations' in b && a.file === b.file && a.text === b.text);

/** All of a configuration but its givens. */
function shapeOf(configuration: Configuration): string {
  const variableOf = (binding: Binding) => (typeof binding === 'number' ? -1 : binding.variable);
  return JSON.stringify({
    ...configuration,
    parameters: configuration.parameters.map(variableOf),
    constants: configuration.constants.map(variableOf),
    observer: configuration.observer?.states,
  });
}

function keep(latest: Entry, replaced: Entry | undefined): void {
  let nodeCount = 0;
  entries = [latest, ...entries.filter((entry) => entry !== replaced)].filter(({ compilation }, place) => {
    nodeCount += compilation?.equations.system.graph.size ?? 0;
    return place < FEWEST_KEPT || (place < MOST_KEPT && nodeCount <= MOST_KEPT_NODES);
  });
}
