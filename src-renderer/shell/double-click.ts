/**
 * A double click is one gesture. Its second click would repeat the command, or land on whatever has taken the button's
 * place. Buttons inside `data-repeats` are meant to be clicked in quick succession.
 */
export function ignoreSecondClick(event: MouseEvent): void {
  const button = event.target instanceof Element ? event.target.closest('button') : null;
  if (event.detail < 2 || !button || button.closest('[data-repeats]')) return;
  event.preventDefault();
  event.stopImmediatePropagation();
}
