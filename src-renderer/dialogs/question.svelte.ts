/** A dialog's question, while it waits for the user. Null is the answer of Cancel. */
export class Question<Subject, Answer> {
  open = $state.raw<{ subject: Subject; resolve(answer: Answer | null): void } | null>(null);

  ask(subject: Subject): Promise<Answer | null> {
    this.answer(null);
    return new Promise((resolve) => (this.open = { subject, resolve }));
  }

  readonly answer = (answer: Answer | null): void => {
    this.open?.resolve(answer);
    this.open = null;
  };
}

/** Its subject says why the file may be wanted. */
export const replaceQuestion = new Question<string, true>();
