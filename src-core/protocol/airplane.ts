/** What `trim`, `match` and `envelope` found, as the window and the report show it. */
import { formatNumber } from '../base/numbers.ts';

export interface NamedValue {
  readonly name: string;
  readonly unit: string;
  readonly value: number;
}

export interface TrimView {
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
