import type { Model } from '../model/model.ts';
import { CompiledKernel } from './compiled-kernel.ts';
import { FunctionKernel } from './function-kernel.ts';
import type { Configuration, Kernel } from './kernel.ts';

const KEPT_PER_MODEL = 6;
const recent = new WeakMap<Model, Map<string, Kernel>>();

/** A kernel holds nothing from one pass to the next, so problems with the same configuration share one. */
export function kernelFor(model: Model, configuration: Configuration): Kernel {
  const kernels = recent.get(model) ?? new Map<string, Kernel>();
  recent.set(model, kernels);
  const key = JSON.stringify(configuration);
  const kernel =
    kernels.get(key) ??
    ('equations' in model ? new CompiledKernel(model, configuration) : new FunctionKernel(model, configuration));
  kernels.delete(key);
  kernels.set(key, kernel);
  if (kernels.size > KEPT_PER_MODEL) kernels.delete([...kernels.keys()][0]);
  return kernel;
}
