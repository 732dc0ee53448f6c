/** The package's exports. Each is a promise to keep, so there are few: commands do the rest. */
import { UserError as PestError } from '../src-core/base/errors.ts';
import { functionModel } from '../src-core/model/function-model.ts';
import type { ModelFunctions } from '../src-core/model/model-functions.ts';
import type { ConsoleLine } from '../src-core/protocol/messages.ts';
import { type Result, resultOf } from '../src-core/reports/result.ts';
import { dataOf } from '../src-core/workspace/data.ts';
import { findTrace, traceCatalog } from '../src-core/workspace/traces.ts';
import { openCase as openSessionAt } from './host/case/open-case.ts';

export type { ModelArguments, ModelFunctions, NamedValues } from '../src-core/model/model-functions.ts';
export type {
  EstimateResult,
  FitResult,
  ParameterResult,
  ResponseResult,
  Result,
  StateResult,
} from '../src-core/reports/result.ts';
export { PestError };

export interface OpenOptions {
  /** Equations as functions, in place of the case's model. */
  readonly model?: ModelFunctions;
  /** Lets `system` run programs, and `model` run a module. */
  readonly allowSystem?: boolean;
}

export interface Case {
  /** Runs one command, and gives what it printed. If it fails, this rejects with a PestError and nothing has changed, except by the earlier lines of a `do` file. */
  run(command: string): Promise<string>;
  /** What `pest run --json` would print now. */
  result(): Result;
  /** A measured signal, a computed one such as `q-hat` or `q-res`, or `time`. NaN where there is no value. */
  signal(name: string): Float64Array;
}

/** Opens a case folder, a data file or a model file, as `pest run` does. No file changes unless a command asks. */
export async function openCase(path: string, { model, allowSystem = false }: OpenOptions = {}): Promise<Case> {
  let printed: ConsoleLine[] = [];
  const session = await openSessionAt(path, {
    usage: 'script',
    allowSystem,
    useOtherCores: true,
    shouldStop: () => false,
    model: model && functionModel(model, 'The model', ''),
    emit: (event) => event.type === 'console' && (printed = printed.concat(event.lines)),
  });
  let previous: Promise<unknown> = Promise.resolve();

  async function run(command: string): Promise<string> {
    printed = [];
    const { error } = await session.execute(command);
    if (error !== null) throw new PestError(error);
    return printed.map(({ text }) => `${text}\n`).join('');
  }

  return {
    run(command) {
      // Commands that are not awaited still run one at a time, in order.
      const output = previous.then(() => run(command));
      previous = output.catch(() => undefined);
      return output;
    },
    result: () => resultOf(session.evaluation(), session.messenger.warnings),
    signal: (name) =>
      (name === 'time'
        ? dataOf(session.workspace).time
        : findTrace(traceCatalog(session.evaluation()), name).get().values
      ).slice(),
  };
}
