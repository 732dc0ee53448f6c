import { describeError } from '../../src-core/base/errors.ts';
import { Latest } from './latest.ts';

/** The host's answer to a question, asked again whenever its subject changes. Make it while a component starts. */
export class Query<Subject, Answer> {
  /** The last answer stays until the next one comes, so that views do not flicker. */
  answer = $state.raw<Answer | undefined>(undefined);
  error = $state<string | null>(null);

  constructor(subject: () => Subject, ask: (subject: Subject) => Promise<Answer>) {
    const requests = new Latest();
    const current = $derived.by(subject);
    $effect(() => {
      const asked = current;
      // Deferred, so that what `ask` reads does not count as the subject.
      requests.offer(() =>
        Promise.resolve(asked)
          .then(ask)
          .then(
            (answer) => ([this.answer, this.error] = [answer, null]),
            (error) => ([this.answer, this.error] = [undefined, describeError(error)]),
          ),
      );
    });
    $effect(() => () => void requests.cancel());
  }
}
