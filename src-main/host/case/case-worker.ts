/** The estimator's thread. It holds one open case, and answers one request at a time. */
import { parentPort, workerData } from 'node:worker_threads';
import { describeError } from '../../../src-core/base/errors.ts';
import type { Request } from '../../../src-core/protocol/messages.ts';
import { answer } from '../../../src-core/protocol/server.ts';
import { caseHandlers } from '../../../src-core/session/case-handlers.ts';
import type { WorkerMessage, WorkerStart } from './case-thread.ts';
import { openCase } from './open-case.ts';

const { path, stopFlag, ...settings } = workerData as WorkerStart;
const post = (message: WorkerMessage) => parentPort?.postMessage(message);

async function start(): Promise<void> {
  const session = await openCase(path, {
    ...settings,
    useOtherCores: true,
    emit: (event) => post({ event }),
    onSnapshot: (snapshot) => post({ snapshot }),
    shouldStop: () => Atomics.load(stopFlag, 0) === 1,
  });
  const handlers = {
    ...caseHandlers(session),
    execute: (line: string) => session.execute(line),
    complete: (line: string) => session.complete(line),
    close: () => session.close(),
  };
  parentPort?.on('message', (request: Request) => void answer(handlers, request).then((reply) => post({ reply })));
  post({ reply: { id: 0, result: session.startupError } });
}

start().catch((error: unknown) => post({ reply: { id: 0, error: describeError(error) } }));
