/** What `trim`, `match` and `envelope` found, as the window and the report show it. */
import { formatNumber } from '../base/numbers.ts';
import { quantity } from '../status/quantities.ts';

export interface NamedValue {
  readonly name: string;
  readonly unit: string;
  readonly value: number;
}

export interface Trace2d {
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
}

/** One quantity against another. NaN leaves a gap. */
export interface Plot {
  readonly x: Omit<NamedValue, 'value'>;
  readonly y: Omit<NamedValue, 'value'>;
  /** Drawn as dots. */
  readonly points?: Trace2d;
  /** These two are drawn as lines. */
  readonly measured?: Trace2d;
  readonly model?: Trace2d;
  /** It reaches `margin` above and below `y`. */
  readonly band?: Trace2d & { readonly margin: ArrayLike<number> };
  /** Outside this range of x, the model rests on no data. */
  readonly covered?: readonly [from: number, to: number];
}

export interface CoefficientsView {
  readonly variable: string;
  /** What the coefficients can be drawn against. */
  readonly variables: readonly { readonly name: string; readonly title: string }[];
  /** Where the other variables are held. */
  readonly reference: readonly NamedValue[];
  readonly coefficients: readonly Plot[];
  readonly polar: Plot | null;
  readonly region: readonly Plot[];
}

export interface TrimView {
  /** Against airspeed. A `trim` outside the window leaves them out. */
  readonly curves?: readonly Plot[];
  /** What the command held. */
  readonly given: readonly NamedValue[];
  readonly found: readonly NamedValue[];
  readonly warnings: readonly string[];
}

/** Each is null where the model has no such mode. */
export interface Handling {
  /** In g a radian. */
  readonly loadPerAlpha: number | null;
  /** In 1/(g s^2). */
  readonly controlAnticipation: number | null;
  readonly bankToSideslip: number | null;
}

export const describeHandling = ({ loadPerAlpha, controlAnticipation, bankToSideslip }: Handling): string[] =>
  (
    [
      ['Normal acceleration per angle of attack', loadPerAlpha, ' g per radian'],
      ['Control anticipation parameter', controlAnticipation, ' per g per second squared'],
      ['Bank to sideslip in the Dutch roll', bankToSideslip, ''],
    ] as const
  ).flatMap(([name, value, unit]) => (value === null ? [] : `${name}: ${formatNumber(value, 3)}${unit}.`));

/** A response's largest error, or the error of a period or a damping ratio, against its tolerance. */
export interface Judgement {
  readonly name: string;
  readonly unit: string;
  /** NaN where the model could not be flown. */
  readonly largest: number;
  readonly tolerance: number;
  readonly passed: boolean;
  readonly measured?: number;
  readonly computed?: number;
}

export interface MatchTrace {
  readonly name: string;
  readonly unit: string;
  readonly measured: Float64Array;
  readonly computed: Float64Array;
  readonly tolerance: number | null;
}

/** The name of the test that the user's own tolerances make. */
export const GIVEN_TOLERANCES = 'given tolerances';

/** One unbroken stretch of a record. */
export interface MatchPart {
  readonly tests: readonly {
    readonly name: string;
    readonly passed: boolean;
    readonly judgements: readonly Judgement[];
  }[];
  readonly offsets: readonly NamedValue[];
  /** The largest rms error of its main responses, each as a share of its range. */
  readonly miss: number | null;
  readonly time: Float64Array;
  readonly traces: readonly MatchTrace[];
}

export interface MatchView {
  readonly file: string;
  readonly passed: boolean;
  readonly parts: readonly MatchPart[];
  readonly warnings: readonly string[];
}

export interface AirplaneViews {
  readonly matches?: readonly MatchView[];
  readonly trim?: TrimView;
}

/** Each value is written with `quantity`, so that `textInShownUnits` can convert it. */
export const describeValues = (values: readonly NamedValue[], digits = 3): string =>
  values.map(({ name, unit, value }) => `${name} ${quantity(Number(value.toFixed(4)), unit, digits)}`).join(', ');

export const describeCoefficients = ({ reference }: CoefficientsView): string =>
  `The model with its 95% band, and the measurements moved to the same condition: ${describeValues(reference)}. The axial force and the drag leave out the thrust.`;

export function describeStart({ miss, offsets }: MatchPart): string {
  const ofMiss =
    miss === null ? '' : `The largest rms error is ${formatNumber(100 * miss, 2)}% of its signal's range. `;
  return ofMiss + (offsets.length > 0 ? `Offsets to start in trim: ${describeValues(offsets, 2)}.` : '');
}

/** The notes at the head of a model that `envelope` wrote. */
export const lacksIn = (modelText: string): string[] =>
  [...modelText.matchAll(/^# Note: (.*(?:\r?\n# {3}.*)*)/gm)].map(([, note]) => note.replace(/\r?\n# +/g, ' '));
