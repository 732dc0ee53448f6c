/** Which stretches to fit together: those that say most about the controls, near one flight condition. */
import { keyOf } from '../base/names.ts';
import { formatNumber } from '../base/numbers.ts';
import type { TimeHistory } from '../data/time-history.ts';
import { sumOf } from '../linalg/vectors.ts';
import type { WindowCandidate } from '../protocol/survey.ts';
import { type SampleRange, splitEvenly, travelOf, usualStep } from '../signal/series.ts';
import { durationOf, meanOver } from '../status/windows.ts';
import { findTestInputs, windowsAround } from './test-inputs.ts';

/** In seconds: a longer window is cut into pieces of the second length, as ordinary flying is. */
const [LONGEST, PIECE] = [60, 30];
/**
 * More windows or samples than these add time, and next to nothing else. The best window for each control is always
 * kept.
 */
const [MOST_WINDOWS, MOST_SAMPLES] = [5, 2500];
/** Two conditions are one if their dynamic pressures are within this ratio, and their angles of attack within so many degrees. */
const [PRESSURE_RATIO, ALPHA_REACH] = [1.35, 4];
/** A window is too weak to keep if it has less than this share of the best window's information on every control. */
const LEAST_SHARE = 0.03;

interface Scored extends SampleRange {
  readonly controls: readonly string[];
  readonly isTestInput: boolean;
  /** For each control, as a share of the best window's. */
  readonly shares: readonly number[];
  readonly qbar: number;
  readonly alpha: number;
  readonly settings: readonly number[];
}

/** `flight` holds only the stretches that may be used, and `settings` the columns of the configuration. In order of time. */
export function chooseWindows(
  flight: TimeHistory,
  controls: readonly string[],
  settings: readonly Float64Array[],
): WindowCandidate[] {
  const all = scoredCandidates(flight, controls, settings);
  const worth = ({ shares }: Scored) => sumOf(shares.map(Math.sqrt));
  const apart = (a: Scored, b: Scored, leeway = 1): string | undefined => {
    if (a.settings.some((level, i) => Math.abs(level - b.settings[i]) > 0.1)) return 'it is in another configuration';
    if (Math.abs(Math.log(a.qbar / b.qbar)) > leeway * Math.log(PRESSURE_RATIO))
      return `its dynamic pressure is ${formatNumber(a.qbar / b.qbar, 2)} times that of the best`;
    return Math.abs(a.alpha - b.alpha) > leeway * ALPHA_REACH
      ? `its angle of attack is ${formatNumber(Math.abs(a.alpha - b.alpha), 2)} deg from that of the best`
      : undefined;
  };
  const ranked = all.toSorted((a, b) => worth(b) - worth(a));
  const withNeighbours = (own: Scored) =>
    sumOf(
      ranked
        .filter((other) => !apart(other, own))
        .slice(0, MOST_WINDOWS)
        .map(worth),
    );
  const centre = ranked
    .slice(0, 4 * MOST_WINDOWS)
    .map((own) => ({ own, total: withNeighbours(own) }))
    .sort((a, b) => b.total - a.total)
    .at(0)?.own;
  const near = ranked.filter((each) => centre && !apart(each, centre));
  // A control that was hardly moved at this condition takes its best window from a little further off.
  const bests = controls.flatMap((_, i) => {
    const [own, further] = [near, ranked.filter((each) => centre && !apart(each, centre, 2))].map((some) =>
      some
        .filter(({ shares }) => shares[i] > 0)
        .sort((a, b) => b.shares[i] - a.shares[i])
        .slice(0, 1),
    );
    return own.some(({ shares }) => shares[i] > LEAST_SHARE) ? own : further;
  });
  const isWeak = ({ shares }: Scored) =>
    shares.every((share, i) => share <= LEAST_SHARE * Math.max(...bests.map((best) => best.shares[i])));
  const kept = new Set(bests);
  for (const each of near) {
    const count = sumOf([...kept, each].map(({ first, last }) => last - first + 1));
    if (!isWeak(each) && kept.size < MOST_WINDOWS && count <= MOST_SAMPLES) kept.add(each);
  }
  return all.map((each) => {
    const { first, last, controls, isTestInput } = each;
    const why =
      (centre && apart(each, centre)) ??
      (isWeak(each) ? 'its input is small against the best' : 'better ones are enough');
    return { first, last, controls, isTestInput, whyDropped: kept.has(each) ? null : why };
  });
}

/** Ordinary flying is used where it says this many times as much as any test input. */
const ORDINARY_ADVANTAGE = 4;

function scoredCandidates(
  flight: TimeHistory,
  controls: readonly string[],
  settings: readonly Float64Array[],
): Scored[] {
  const valuesOf = (name: string) => flight.signals.get(keyOf(name))?.values ?? new Float64Array();
  const reach = Math.ceil(0.5 / usualStep(flight.time));
  // What a control does within half a second is what excites the quick modes.
  const informationIn = ({ first, last }: SampleRange) =>
    controls.map((name) => {
      const values = valuesOf(name);
      let sum = 0;
      for (let i = first; i + reach <= last; i++) sum += (values[i + reach] - values[i]) ** 2 || 0;
      return sum;
    });
  const mostOf = (ranges: readonly SampleRange[]) =>
    ranges.reduce((most, range) => Math.max(most, sumOf(informationIn(range))), 0);
  const tests = windowsAround(
    flight,
    controls.flatMap((control) => findTestInputs(flight, control)),
  ).flatMap((window) =>
    durationOf(flight, window) > LONGEST ? piecesOf(flight, window).map((piece) => ({ ...window, ...piece })) : window,
  );
  const ordinary = flight.maneuvers
    .flatMap((stretch) => piecesOf(flight, stretch))
    .map((piece) => ({ ...piece, controls }));
  const isTestInput = ORDINARY_ADVANTAGE * mostOf(tests) > mostOf(ordinary);
  const candidates = (isTestInput ? tests : ordinary).map((window) => ({ window, information: informationIn(window) }));
  const most = controls.map((_, i) => candidates.reduce((best, { information }) => Math.max(best, information[i]), 0));
  const travels = settings.map(travelOf);
  return candidates.map(({ window, information }) => ({
    ...window,
    isTestInput,
    shares: information.map((own, i) => own / most[i] || 0),
    qbar: meanOver(valuesOf('qbar'), [window]),
    alpha: meanOver(valuesOf('alpha'), [window]),
    settings: settings.map((values, i) => meanOver(values, [window]) / travels[i]),
  }));
}

const piecesOf = (data: TimeHistory, range: SampleRange): SampleRange[] =>
  splitEvenly(range, Math.max(Math.round(durationOf(data, range) / PIECE), 1));
