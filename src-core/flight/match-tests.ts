/**
 * The tolerances of an airplane's match, after table A2A of 14 CFR part 60, appendix A: tests 2.c.9 (phugoid), 2.c.10 (short
 * period), 2.d.2 (roll response) and 2.d.7 (Dutch roll). The control that moves most says which apply.
 */
import { indexOfName } from '../base/names.ts';
import type { Judgement } from '../protocol/airplane.ts';
import { fitOscillation, type Oscillation } from '../signal/oscillation.ts';
import { medianOf, statisticsOf, travelOf } from '../signal/series.ts';
import { GRAVITY } from './constants.ts';

/** A response over one unbroken stretch. */
export interface Compared {
  readonly name: string;
  readonly unit: string;
  readonly measured: Float64Array;
  readonly computed: Float64Array;
}

interface Stretch {
  readonly time: Float64Array;
  readonly responses: readonly Compared[];
  /** In the standard aircraft's units, as the responses are. */
  readonly signalOf: (name: string) => Float64Array | undefined;
}

export interface MatchTest {
  readonly name: string;
  readonly passed: boolean;
  readonly judgements: readonly Judgement[];
  /** The responses that show this motion. */
  readonly main: readonly string[];
}

/** Up to the sample `last`. Where the integration failed, it does not pass. */
export function judged(
  { name, unit, measured, computed }: Compared,
  tolerance: number,
  last = measured.length - 1,
): Judgement {
  let largest = 0;
  for (let i = 0; i <= last; i++)
    if (!Number.isNaN(measured[i])) largest = Math.max(largest, Math.abs(measured[i] - computed[i]));
  return { name, unit, largest, tolerance, passed: largest <= tolerance };
}

/** In degrees, and as a share of the travel of the control that moves most. */
const [LEAST_INPUT, LEAST_SHARE] = [0.2, 0.6];
/** In degrees a second: with less rate than this about its axis, a control only trimmed. */
const LEAST_RATE = 1;
/** Of its largest excursion: a control that stays within this of where it ends has come to rest. */
const RESTING_SHARE = 0.25;
/** In seconds after an input: how long a quick response lasts, and how soon only the Dutch roll or the phugoid is left. */
const [QUICK, DUTCH_ROLL_FREE, PHUGOID_FREE] = [6, 0.5, 4];
/** The share of a record that must be one oscillation, for its period to mean anything, and for its damping. */
const LEAST_EXPLAINED = { period: 0.6, damping: 0.9 };

/** The last sample at which a control is still away from where it ends. */
function restOf(values: Float64Array): number {
  const final = medianOf(values.subarray(-Math.ceil(values.length / 10)));
  const { min, max } = statisticsOf(values);
  return values.findLastIndex((value) => Math.abs(value - final) > RESTING_SHARE * Math.max(max - final, final - min));
}

export function airplaneTests({ time, responses, signalOf }: Stretch): MatchTest[] {
  const controls = ['de', 'da', 'dr'].map((name) => signalOf(name) ?? new Float64Array(1));
  const rates = ['q', 'p', 'r'].map((name) => signalOf(name) ?? Float64Array.of(0, Infinity));
  const travels = controls.map((values, axis) => (travelOf(rates[axis]) > LEAST_RATE ? travelOf(values) : 0));
  const [pitches, rolls, yaws] = travels.map(
    (travel) => travel > Math.max(LEAST_INPUT, LEAST_SHARE * Math.max(...travels)),
  );
  const among = (...names: string[]) => responses.filter(({ name }) => names.includes(name));
  function sampleAfter(control: Float64Array, seconds: number): number {
    const end = time[restOf(control)] + seconds;
    return time.findLastIndex((t) => t <= end);
  }
  const within = (tolerances: Record<string, number>, last?: number) =>
    among(...Object.keys(tolerances)).map((response) => judged(response, tolerances[response.name], last));
  const allOf = (name: string, judgements: Judgement[], main: string[]): MatchTest => ({
    name,
    judgements,
    main,
    passed: judgements.length > 0 && judgements.every(({ passed }) => passed),
  });

  function oscillating(
    names: string[],
    first: number,
    periods: [number, number],
    leastTolerance: number,
  ): Judgement[] | null {
    const span = time[time.length - 1] - time[first];
    if (among(...names).length === 0 || span < 2 * periods[0]) return null;
    const [flown, modelled] = (['measured', 'computed'] as const).map((side) =>
      fitOscillation(
        time.subarray(first),
        among(...names).map((response) => response[side].subarray(first)),
        [periods[0], Math.min(periods[1], 1.5 * span)],
      ),
    );
    return flown.explained > LEAST_EXPLAINED.period && flown.period < 1.25 * span
      ? ofOscillations(flown, modelled, leastTolerance)
      : null;
  }

  const tests: MatchTest[] = [];
  if (pitches) {
    const judgements = within({ q: 2, theta: 1.5, an: 0.1 }, sampleAfter(controls[0], QUICK));
    const passes = (name: string) => judgements[indexOfName(judgements, name)]?.passed as boolean | undefined;
    tests.push({
      name: 'short period',
      judgements,
      main: ['q', 'an', 'alpha'],
      passed: [passes('q'), passes('theta')].includes(true) && passes('an') !== false,
    });
    // Lanchester's approximation of the phugoid's period.
    const period = (Math.PI * Math.SQRT2 * medianOf(signalOf('v') ?? [NaN])) / GRAVITY;
    const slow =
      among('v').length > 0 &&
      oscillating(['v', 'theta'], sampleAfter(controls[0], PHUGOID_FREE), [0.5 * period, 2.5 * period], 0);
    if (slow) tests.push(allOf('phugoid', slow, ['v', 'theta']));
  }
  if (rolls) {
    const { min, max } = statisticsOf(signalOf('p') ?? new Float64Array(1));
    tests.push(
      allOf('roll response', within({ p: Math.max(2, 0.1 * Math.max(max, -min)) }, sampleAfter(controls[1], QUICK)), [
        'p',
        'phi',
      ]),
    );
  }
  if (yaws) {
    const free = oscillating(['r', 'beta'], sampleAfter(controls[2], DUTCH_ROLL_FREE), [0.5, 20], 0.5);
    // Test 2.d.6, for a motion that dies too soon to have a period.
    tests.push(
      allOf(free ? 'Dutch roll' : 'rudder response', free ?? within({ r: 2 }, sampleAfter(controls[2], QUICK)), [
        'r',
        'beta',
        'p',
      ]),
    );
  }
  return tests;
}

/** The rule allows a tenth of the time to half amplitude too, which is the wider where the damping is heavy. */
function ofOscillations(flown: Oscillation, modelled: Oscillation, leastTolerance: number): Judgement[] {
  const compare = (name: 'period' | 'damping', unit: string, tolerance: number): Judgement => {
    const largest = modelled.explained > 0 ? Math.abs(modelled[name] - flown[name]) : NaN;
    return {
      name,
      unit,
      largest,
      tolerance,
      passed: largest <= tolerance,
      measured: flown[name],
      computed: modelled[name],
    };
  };
  return [
    compare('period', 's', Math.max(leastTolerance, 0.1 * flown.period)),
    ...(flown.explained > LEAST_EXPLAINED.damping
      ? [compare('damping', '', Math.max(0.02, 0.1 * Math.abs(flown.damping)))]
      : []),
  ];
}
