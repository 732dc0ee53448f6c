/** Mappings for the files of well-known programs. */
import type { Keyword } from '../../base/keywords.ts';
import { indexOfName, keyOf } from '../../base/names.ts';
import { parseExpression } from '../../model/expression.ts';
import { columnReference, columnsIn } from '../../data/mapping/evaluate.ts';
import type { Column, Recording } from '../../data/recording.ts';
import type { Mapping } from '../../data/time-history.ts';
import { medianOf } from '../../signal/series.ts';
import { ARDUCOPTER_SWEEP, ARDUPLANE, ARDUPLANE_SWEEP, type Choices, PX4, PX4_TAILSITTER } from './autopilots.ts';

interface MappingPreset extends Keyword {
  readonly description: string;
  /** Whether its signals make sense in this recording, so that it may be offered. It can be asked for anyway. */
  suits(recording: Recording): boolean;
  /** Those whose columns the recording has. */
  mappings(recording: Recording): Mapping[];
}

const fdata = (column: number, unit: string) => `unit(fdata_${column}, "${unit}")`;

/** The narrowest matrix that holds all the channels below. */
const SIDPAC_WIDTH = 44;

/** SIDPAC calls its matrix fdata, but people save it under any name. */
export function sidpacMatrixOf(columns: readonly Column[]): string {
  const widest = columns
    .filter(({ name }) => name.endsWith(`_${SIDPAC_WIDTH}`))
    .map(({ name }) => name.replace(/_\d+$/, ''));
  return widest.length === 0 || indexOfName(columns, 'fdata_1') >= 0 ? 'fdata' : widest[0];
}

/** Whether its airspeed, angle of attack and vertical acceleration are those of an airplane in flight. */
export function looksLikeSidpac(columns: readonly Column[]): boolean {
  const matrix = sidpacMatrixOf(columns);
  const [speed, alpha, downward] = [2, 4, 13].map((channel) =>
    medianOf(columns[indexOfName(columns, `${matrix}_${channel}`)]?.values() ?? []),
  );
  // SIDPAC fills what a flight lacks with zeros, which only its own name and width can excuse.
  const mayLack = keyOf(matrix) === 'fdata' && indexOfName(columns, `fdata_${SIDPAC_WIDTH}`) >= 0;
  return (
    ((speed > 10 && speed < 5000) || (mayLack && speed === 0)) &&
    Math.abs(alpha) < 90 &&
    ((downward > -4 && downward < -0.3) || (mayLack && downward === 0))
  );
}

/** SIDPAC keeps the aircraft's constants in these channels of its data array. */
export const SIDPAC_CONSTANTS = new Map([
  ['mass', [48, 'slug']],
  ['ix', [49, 'slug ft^2']],
  ['iy', [50, 'slug ft^2']],
  ['iz', [51, 'slug ft^2']],
  ['ixz', [52, 'slug ft^2']],
  ['area', [77, 'ft^2']],
  ['span', [78, 'ft']],
  ['chord', [79, 'ft']],
] as [string, [number, string]][]);

const SIDPAC: Choices = {
  v: fdata(2, 'ft/s'),
  beta: fdata(3, 'deg'),
  alpha: fdata(4, 'deg'),
  p: fdata(5, 'deg/s'),
  q: fdata(6, 'deg/s'),
  r: fdata(7, 'deg/s'),
  phi: fdata(8, 'deg'),
  theta: fdata(9, 'deg'),
  psi: fdata(10, 'deg'),
  ax: fdata(11, 'g'),
  ay: fdata(12, 'g'),
  az: fdata(13, 'g'),
  an: `-${fdata(13, 'g')}`,
  de: fdata(14, 'deg'),
  da: fdata(15, 'deg'),
  dr: fdata(16, 'deg'),
  qbar: fdata(27, 'psf'),
  mach: 'fdata_28',
  alt: fdata(30, 'ft'),
  pdot: fdata(42, 'deg/s^2'),
  qdot: fdata(43, 'deg/s^2'),
  rdot: fdata(44, 'deg/s^2'),
};

const property = (path: string) => `"/fdm/jsbsim/${path}"`;

/** What an accelerometer at the center of gravity reads. The file's own total is not this sum in every version. */
const specificForce = (axis: string) =>
  `unit(("F_{Aero ${axis}}" + "F_{Prop ${axis}}" + "F_{Gear ${axis}}")/Mass, "ft/s^2")`;

const JSBSIM: Choices = {
  v: ['"V_{Total}"', property('velocities/vt-fps')],
  alpha: [property('aero/alpha-deg'), property('aero/alpha-rad')],
  beta: [property('aero/beta-deg'), property('aero/beta-rad')],
  p: property('velocities/p-rad_sec'),
  q: property('velocities/q-rad_sec'),
  r: property('velocities/r-rad_sec'),
  phi: property('attitude/phi-rad'),
  theta: property('attitude/theta-rad'),
  pdot: ['"P dot"', property('accelerations/pdot-rad_sec2')],
  qdot: ['"Q dot"', property('accelerations/qdot-rad_sec2')],
  rdot: ['"R dot"', property('accelerations/rdot-rad_sec2')],
  ax: specificForce('x'),
  ay: specificForce('y'),
  an: `-${specificForce('z')}`,
  de: ['"Elevator Position"', property('fcs/elevator-pos-rad')],
  da: '("Right Aileron Position" - "Left Aileron Position")/2',
  dr: ['"Rudder Position"', property('fcs/rudder-pos-rad')],
  qbar: ['"q bar"', property('aero/qbar-psf')],
  mach: property('velocities/mach'),
  alt: ['"Altitude ASL"', property('position/h-sl-ft')],
};

const valuesOf = ({ columns }: Recording, name: string) => columns[indexOfName(columns, name)]?.values() ?? [];
const TAILSITTER_FLAG = 'vehicle_status.is_vtol_tailsitter';
const isTailsitter = (recording: Recording) => medianOf(valuesOf(recording, TAILSITTER_FLAG)) === 1;
const hasPlaneSweep = ({ columns }: Recording) => indexOfName(columns, 'SIDP.r') >= 0;

const DEMANDS = 'The controls are demands, as fractions of full travel';

export const MAPPING_PRESETS: readonly MappingPreset[] = [
  {
    ...preset('sidpac', "SIDPAC's standard flight data matrix, fdata", () => SIDPAC),
    suits: ({ columns }) => looksLikeSidpac(columns),
  },
  preset('jsbsim', 'The CSV output of JSBSim', () => JSBSIM),
  preset('px4', `A PX4 ULog. ${DEMANDS}`, (recording) => (isTailsitter(recording) ? PX4_TAILSITTER : PX4)),
  {
    ...preset('px4-tailsitter', "A PX4 tailsitter's ULog, turned from hover axes to the wing's", () => PX4_TAILSITTER),
    suits: (recording) => medianOf(valuesOf(recording, TAILSITTER_FLAG)) !== 0,
    since: 3,
  },
  {
    ...preset('arduplane-sweep', `ArduPlane's fixed-wing sweeps. ${DEMANDS}`, () => ARDUPLANE_SWEEP),
    suits: hasPlaneSweep,
    since: 3,
  },
  preset('arduplane', `An ArduPlane DataFlash log. ${DEMANDS}`, () => ARDUPLANE),
  {
    ...preset('sysid', "ArduCopter's system-identification mode, for the model hover", () => ARDUCOPTER_SWEEP),
    suits: (recording) =>
      !hasPlaneSweep(recording) && recording.columns.some(({ name }) => keyOf(name).startsWith('sidd.')),
    since: 2,
  },
];

function preset(name: string, description: string, choicesFor: (recording: Recording) => Choices): MappingPreset {
  const mappings = (recording: Recording) => {
    const matrix = sidpacMatrixOf(recording.columns);
    const renamed = (text: string) =>
      text.replace(/fdata_(\d+)/, (_, channel: string) => columnReference(`${matrix}_${channel}`));
    const columns = new Map(recording.columns.map((column) => [keyOf(column.name), column]));
    const isSupplied = (text: string) =>
      columnsIn(parseExpression(text, name)).every((each) => holdsData(columns.get(keyOf(each)), matrix));
    return Object.entries(choicesFor(recording)).flatMap(([signal, expressions]) => {
      const expression = [expressions].flat().map(renamed).find(isSupplied);
      return expression === undefined ? [] : [{ signal, expression }];
    });
  };
  return { name, description, mappings, suits: () => true };
}

/** What a flight lacks, PX4 fills with NaN and SIDPAC with zeros. */
function holdsData(column: Column | undefined, matrix: string): boolean {
  const filler = column?.name.startsWith(`${matrix}_`) ? 0 : NaN;
  return column?.values().some((value) => !Number.isNaN(value) && value !== filler) ?? false;
}
