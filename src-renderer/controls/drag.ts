export interface DragHandlers {
  move(event: PointerEvent): void;
  /** `isCancelled` after Escape. Not called if the pointer never moved. */
  end(isCancelled: boolean): void;
  click?(): void;
}

const SLACK_PIXELS = 3;

/** Follows the pointer from a press until its release, even when it leaves the element. */
export function drag(press: PointerEvent, handlers: DragHandlers): void {
  if (press.button !== 0) return;
  const listening = new AbortController();
  const options = { signal: listening.signal, capture: true };
  let hasMoved = false;

  function move(event: PointerEvent): void {
    hasMoved ||= Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY) > SLACK_PIXELS;
    if (hasMoved) handlers.move(event);
  }

  function finish(isCancelled: boolean): void {
    listening.abort();
    if (hasMoved) handlers.end(isCancelled);
    else if (!isCancelled) handlers.click?.();
  }

  press.preventDefault();
  addEventListener('pointermove', move, options);
  addEventListener('pointerup', () => finish(false), options);
  addEventListener('pointercancel', () => finish(true), options);
  addEventListener('keydown', (event) => event.key === 'Escape' && finish(true), options);
}
