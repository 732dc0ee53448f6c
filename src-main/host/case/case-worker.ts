/** The estimator's thread. It holds one open case, and answers one request at a time. */
import { parentPort, workerData } from 'node:worker_threads';
import { describeError } from '../../../src-core/base/errors.ts';
import type { Request } from '../../../src-core/protocol/messages.ts';
import { answer } from '../../../src-core/protocol/server.ts';
import { caseHandlers } from '../../../src-core/session/case-handlers.ts';
import { reviewWhileIdle } from '../../../src-core/session/idle-review.ts';
import type { WorkerMessage, WorkerStart } from './case-thread.ts';
import { openCase } from './open-case.ts';

/** Requests that follow each other closely, as in a drag, leave no time worth using. */
const IDLE_MS = 120;

const { path, stopFlag, requestFlag, reviewsWhenIdle, ...settings } = workerData as WorkerStart;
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
    complete: (line: string) => session.complete(line),
    close: () => session.close(),
  };
  let idleTimer: NodeJS.Timeout | undefined;
  let received = 0;

  function review(): void {
    const before = received;
    reviewWhileIdle(session, () => received !== before || Atomics.load(requestFlag, 0) === 1).catch((error: unknown) =>
      post({ event: { type: 'console', lines: [{ kind: 'error', text: describeError(error) }] } }),
    );
  }

  async function serve(request: Request): Promise<void> {
    received++;
    clearTimeout(idleTimer);
    Atomics.store(requestFlag, 0, 0);
    post({ reply: await answer(handlers, request) });
    if (reviewsWhenIdle) idleTimer = setTimeout(review, IDLE_MS);
  }

  parentPort?.on('message', (request: Request) => void serve(request));
  post({ reply: { id: 0, result: session.startupError } });
}

start().catch((error: unknown) => post({ reply: { id: 0, error: describeError(error) } }));
