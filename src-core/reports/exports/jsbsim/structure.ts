/** Mass, size and wheels. JSBSim's structural axes are ours: aft, right and up. */
import type { Airframe } from './airframe.ts';
import { block, comment, GAP, leaf, type Lines } from './xml.ts';

/** JSBSim's own, by which it gets the mass back. */
export const POUNDS_PER_SLUG = 32.174049;

/** From the centre of gravity. */
export function location({ constants }: Airframe, name?: string, [aft, right, up] = [0, 0, 0]): Lines {
  const { xcg, ycg, zcg } = constants;
  return block(
    'location',
    { ...(name && { name }), unit: 'FT' },
    leaf('x', xcg + aft),
    leaf('y', ycg + right),
    leaf('z', zcg + up),
  );
}

export function massAndSize(airframe: Airframe): Lines {
  const { area, span, chord, mass, ix, iy, iz, ixy, ixz, iyz } = airframe.constants;
  const inertias = { ixx: ix, iyy: iy, izz: iz, ixy, ixz: 0 - ixz, iyz };
  return [
    ...block(
      'metrics',
      {},
      leaf('wingarea', area, { unit: 'FT2' }),
      leaf('wingspan', span, { unit: 'FT' }),
      leaf('chord', chord, { unit: 'FT' }),
      comment('The moments are about the centre of gravity.'),
      ...['AERORP', 'EYEPOINT', 'VRP'].map((name) => location(airframe, name)),
    ),
    ...GAP,
    ...block(
      'mass_balance',
      {},
      comment("JSBSim's ixz has the opposite sign to the model's."),
      ...Object.entries(inertias).map(([name, value]) => leaf(name, value, { unit: 'SLUG*FT2' })),
      leaf('emptywt', mass * POUNDS_PER_SLUG, { unit: 'LBS' }),
      location(airframe, 'CG'),
    ),
  ];
}

/** Feet by which the weight compresses the gear. It bounces at about 2 Hz, which JSBSim's usual step follows. */
const SAG = 0.2;

/** A tricycle, sized by the radii of gyration so that it rocks about as fast as it bounces. */
export function landingGear(airframe: Airframe): Lines {
  const { mass, ix, iy } = airframe.constants;
  const [rolling, pitching] = [ix, iy].map((inertia) => Math.sqrt(inertia / mass));
  const down = -(0.7 * Math.min(rolling, pitching) + SAG);
  const wheel = (name: string, share: number, aft: number, right: number) => {
    const spring = (share * mass * POUNDS_PER_SLUG) / SAG;
    return block(
      'contact',
      { type: 'BOGEY', name },
      location(airframe, undefined, [aft, right, down]),
      leaf('static_friction', 0.8),
      leaf('dynamic_friction', 0.5),
      leaf('rolling_friction', 0.02),
      leaf('spring_coeff', spring, { unit: 'LBS/FT' }),
      leaf('damping_coeff', Math.sqrt(spring * share * mass), { unit: 'LBS/FT/SEC' }),
      leaf('max_steer', name === 'NOSE' ? 20 : 0, { unit: 'DEG' }),
      leaf('brake_group', name === 'NOSE' ? 'NONE' : name),
      leaf('retractable', 0),
    );
  };
  return block(
    'ground_reactions',
    {},
    comment('A placeholder, so that the airplane can stand and roll.'),
    wheel('NOSE', 0.1, -2.7 * pitching, 0),
    wheel('LEFT', 0.45, 0.3 * pitching, -1.5 * rolling),
    wheel('RIGHT', 0.45, 0.3 * pitching, 1.5 * rolling),
  );
}
