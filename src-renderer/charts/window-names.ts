/** Where each window's number and delete button stand in the band, since a window may be too narrow to hold them. */

/** In pixels. */
interface Bar {
  readonly index: number;
  readonly left: number;
  readonly right: number;
}

export interface NamePlace {
  readonly side: 'inside' | 'after' | 'before';
  /** With no room even for the button, the name appears only under the pointer. */
  readonly shows: 'all' | 'button' | 'nothing';
}

/** In pixels, with the grips of the edges: two inside a window, and one beside it. */
const NEEDS = [
  { shows: 'all', inside: 44, beside: 44 },
  { shows: 'button', inside: 30, beside: 24 },
] as const;

/** By the window's index. */
export function placeNames(bars: readonly Bar[], bandWidth: number): Map<number, NamePlace> {
  const sorted = bars.toSorted((a, b) => a.left - b.left);
  const places = new Map<number, NamePlace>();
  let takenTo = 0;
  for (const [order, { index, left, right }] of sorted.entries()) {
    const room = {
      inside: right - left,
      after: (sorted.at(order + 1)?.left ?? bandWidth) - right,
      before: left - takenTo,
    };
    const fitting = (['inside', 'after', 'before'] as const).flatMap((side) =>
      NEEDS.flatMap(({ shows, inside, beside }) =>
        room[side] >= (side === 'inside' ? inside : beside) ? { side, shows, beside } : [],
      ),
    );
    const best = fitting.at(0);
    places.set(index, best ?? { side: bandWidth - right >= NEEDS[0].beside ? 'after' : 'before', shows: 'nothing' });
    takenTo = right + (best?.side === 'after' ? best.beside : 0);
  }
  return places;
}
