const REST_MS = 30;
/** A hidden page's timers may run only once a minute. */
const LONGEST_WAIT_MS = 1000;

/**
 * Holds items back, and passes them on together and in order. A fit sends news faster than the page can draw, so a page
 * that drew each piece would fall ever further behind.
 */
export class Pacer<Item> {
  private readonly pass: (item: Item) => void;
  private readonly held: Item[] = [];
  private heldSince = 0;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(pass: (item: Item) => void) {
    this.pass = pass;
  }

  add(item: Item): void {
    if (this.held.push(item) === 1) {
      this.heldSince = performance.now();
      this.timer = setTimeout(this.flush, REST_MS);
    } else if (performance.now() > this.heldSince + LONGEST_WAIT_MS) this.flush();
  }

  readonly flush = (): void => {
    clearTimeout(this.timer);
    for (const item of this.held.splice(0)) this.pass(item);
  };
}
