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

export interface AirplaneViews {
  readonly trim?: TrimView;
}
