/** The review that follows a fit, in the time between the user's requests. */
import { isBadInput, Stopped } from '../base/errors.ts';
import { printReview, reviewed } from '../commands/review.ts';
import { lastEstimationOf } from '../workspace/workspace.ts';
import type { Session } from './session.ts';

/** It gives way at once when `isRequestWaiting` says that a request is waiting, and leaves no trace if it does. */
export async function reviewWhileIdle(session: Session, isRequestWaiting: () => boolean): Promise<void> {
  const { workspace, messenger, environment } = session;
  if (session.hasEnded || !lastEstimationOf(workspace) || 'review' in workspace.results) return;
  const giveWay = () => {
    if (isRequestWaiting() || environment.shouldStop() || session.workspace !== workspace) throw new Stopped();
  };
  try {
    if (!session.evaluation().assessment) return;
    const next = await reviewed(workspace, { ...session.context(), report: () => giveWay });
    giveWay();
    session.adopt(next);
    if (environment.usage === 'terminal') printReview(session.evaluation(), messenger);
    session.settle();
  } catch (error) {
    if (!(error instanceof Stopped || isBadInput(error))) throw error;
  }
}
