/** From the commands to the surfaces and the thrust. With every command as it starts, the airplane is in trim. */
import { DEGREE } from '../../../flight/constants.ts';
import type { Range } from '../head.ts';
import { number, operation, product, sum, type Term } from '../term.ts';
import { type Airframe, type Flight, type Surface, SURFACES } from './airframe.ts';
import { Functions, property } from './functions.ts';
import { valuesAt } from './level-flight.ts';
import { block, comment, figure, GAP, leaf, type Lines } from './xml.ts';

/** A positive command pitches down, rolls right and yaws left. */
const CHANNELS = {
  de: { name: 'elevator', position: 'fcs/elevator-pos-rad', trim: 'pitch', moment: 'pitchMoment', sign: -1 },
  da: { name: 'aileron', position: 'fcs/left-aileron-pos-rad', trim: 'roll', moment: 'rollMoment', sign: 1 },
  dr: { name: 'rudder', position: 'fcs/rudder-pos-rad', trim: 'yaw', moment: 'yawMoment', sign: -1 },
} as const;

export const THRUST = 'fcs/thrust-lbs';
/** In the unit of the record, where the model has a throttle. */
export const RECORDED_THROTTLE = 'fcs/throttle-setting';
const THROTTLE = 'fcs/throttle-cmd-norm';

/** Placeholders: degrees either way from trim, and the thrust of a full throttle as a share of the weight. */
export const TRAVEL = 20;
const USUAL_THRUST = 0.25;

/** JSBSim's usual step. It runs a system before the flight controls, which makes a surface this much late by itself. */
export const STEP = 1 / 120;

const fcsFunction = (name: string, body: Lines, output?: string): Lines =>
  block('fcs_function', { name }, block('function', {}, body), output ? leaf('output', output) : []);

export interface Propulsion {
  /** What the data held of the thrust, or of the throttle if the model works from that. */
  readonly range: Range | undefined;
  readonly weight: number;
  /** JSBSim's properties. */
  readonly flight: Flight<Term>;
}

export function flightControl(airframe: Airframe, trim: Flight<number>, propulsion: Propulsion): Lines {
  const functions = new Functions('fcs/pest');
  const surfaces = SURFACES.map((surface) => {
    const { name, position, moment, sign, trim: axis } = CHANNELS[surface];
    const [above, below] = [1, -1].map(
      (change) => valuesAt(airframe, { ...trim, [surface]: trim[surface] + change })[moment],
    );
    const travel = TRAVEL * DEGREE * (sign * (above - below) < 0 ? -1 : 1);
    const command = sum(property(`fcs/${name}-cmd-norm`), property(`fcs/${axis}-trim-cmd-norm`));
    const limited = operation('max', number(-1), operation('min', number(1), command));
    const body = functions.print(sum(number(trim[surface] * DEGREE), product(number(travel), limited)));
    return block('channel', { name }, fcsFunction(`fcs/pest/${name}-rad`, body, position));
  });
  const { thrust, throttle, inTrim } = engineOf(airframe, trim, propulsion);
  const { values, steps } = functions.definitions([thrust], fcsFunction);
  return block(
    'flight_control',
    { name: 'placeholder controls' },
    leaf('property', THROTTLE, { value: figure(inTrim) }),
    values,
    ...surfaces,
    block(
      'channel',
      { name: 'thrust' },
      throttle ? fcsFunction(RECORDED_THROTTLE, functions.print(throttle)) : [],
      steps,
      fcsFunction(THRUST, functions.print(thrust)),
    ),
  );
}

function engineOf(
  airframe: Airframe,
  trim: Flight<number>,
  { range, weight, flight }: Propulsion,
): { thrust: Term; throttle?: Term; inTrim: number } {
  const command = property(THROTTLE);
  if (airframe.isThrottled) {
    // The recorded throttle is taken for a fraction or a percentage if it can be. Revolutions or pulse widths keep the range that was flown.
    const { low = 0, high = 1 } = range ?? {};
    const [closed, full] = high > 100 ? [low, high] : [0, high > 1 ? 100 : 1];
    const throttle = sum(number(closed), product(number(full - closed), command));
    return { thrust: airframe.thrustAt(flight), throttle, inTrim: (trim.throttle - closed) / (full - closed) };
  }
  const most = Math.max(range?.high ?? 0, USUAL_THRUST * weight, 1.25 * trim.thrust);
  if (range && trim.thrust >= 0) return { thrust: product(number(most), command), inTrim: trim.thrust / most };
  // The axial force holds the flight's own thrust, so closing the throttle must take that away. At rest there is none to take.
  const moving = operation('min', number(1), product(number(4 / trim.pressure), property('aero/qbar-psf')));
  return { thrust: sum(product(number(most), command), product(number(trim.thrust - most / 2), moving)), inTrim: 0.5 };
}

const isLate = ({ actuators }: Airframe, surface: Surface): boolean =>
  actuators[surface].delay > 1.5 * STEP || actuators[surface].lag > 0;

/** The property that the aerodynamics read for a surface: after its delay and its servo, if it has them. */
export const surfaceProperty = (airframe: Airframe, surface: Surface): string =>
  isLate(airframe, surface) ? `systems/pest/${CHANNELS[surface].name}-rad` : CHANNELS[surface].position;

/** The delays and servos that were identified, apart from the flight controls so that they outlast a change of those. */
export function actuators(airframe: Airframe): Lines {
  const channels = SURFACES.filter((surface) => isLate(airframe, surface)).map((surface) => {
    const [{ name, position }, { delay, lag }] = [CHANNELS[surface], airframe.actuators[surface]];
    const [own, late] = [surfaceProperty(airframe, surface), `systems/pest/${name}-late-rad`];
    const seconds = Math.max(delay, 0);
    const functions = new Functions('');
    const share = operation('-', number(1), operation('exp', product(number(-1 / lag), property('simulation/dt'))));
    const followed =
      lag > 0 ? sum(property(own), product(share, operation('-', property(late), property(own)))) : property(late);
    return block(
      'channel',
      { name },
      block(
        'actuator',
        { name: late },
        leaf('input', position),
        seconds > STEP ? leaf('delay', seconds, { type: 'time' }) : [],
      ),
      fcsFunction(
        own,
        functions.print(
          operation(
            'if',
            operation('<', property('simulation/sim-time-sec'), number(seconds + 3 * STEP)),
            property(position),
            followed,
          ),
        ),
      ),
    );
  });
  if (channels.length === 0) return [];
  return [
    ...comment('Each surface starts where it is commanded, and then follows as it was found to.'),
    ...block('system', { name: 'actuators' }, ...channels),
    ...GAP,
  ];
}
