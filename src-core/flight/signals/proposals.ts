import { lettersAndDigits } from '../../base/characters.ts';
import { indexOfName, keyOf } from '../../base/names.ts';
import { withoutUnitSuffix } from '../../data/unit-suffix.ts';
import { columnReference } from '../../data/mapping/evaluate.ts';
import { unitsAgree } from '../../data/mapping/supply.ts';
import { MAPPING_PRESETS } from './presets.ts';
import type { Column, Recording } from '../../data/recording.ts';
import type { Mapping, Proposal, WantedSignal } from '../../data/time-history.ts';

const DOWNWARD = 'az azcg accz accelz accbz zacc';

/** What else recorders call each signal, likeliest first, in lower case and with only letters and digits. */
const USUAL_NAMES = new Map(
  Object.entries({
    v: 'tas tascg vtas vt vtrue trueairspeed vtotal vinf va airspeed',
    alpha: 'aoa alfa alf alfcg alphacg angleofattack α',
    beta: 'aos aoss ssa bet betcg betacg sideslip sideslipangle angleofsideslip β',
    p: 'rollrate pb gyrx gyrox angvelx rollspeed bodyrollrate',
    q: 'pitchrate qb gyry gyroy angvely pitchspeed bodypitchrate',
    r: 'yawrate rb gyrz gyroz angvelz yawspeed bodyyawrate',
    phi: 'roll rollangle bank bankangle φ',
    theta: 'the tht pitch pitchangle pitchattitude θ',
    pdot: 'rollacceleration angaccbx',
    qdot: 'pitchacceleration angaccby',
    rdot: 'yawacceleration angaccbz',
    ax: 'axcg nx accx accelx accbx xacc bodylongaccel longitudinalacceleration',
    ay: 'aycg ny accy accely accby yacc bodylataccel lateralacceleration',
    az: DOWNWARD,
    an: 'nz ancg loadfactor normalacceleration bodynormaccel',
    de: 'elevator elev delv dele deltae elevatorposition δe elevatordeflection deflectionofelevator',
    da: 'aileron ail dail deltaa aileronposition δa ailerondeflection deflectionofaileron',
    dr: 'rudder rud drud deltar rudderposition δr rudderdeflection deflectionofrudder',
    qbar: 'pdyn qdyn dynamicpressure',
    psi: 'yaw heading yawangle trueheading ψ',
    vn: 'vnorth veln velnorth',
    ve: 'veast vele veleast',
    vd: 'vdown veld veldown',
    mach: 'machnumber ma',
    alt: 'altitude pressurealtitude hp altitudeasl h',
  }).map(([signal, names]) => [signal, names.split(' ')]),
);

/** A preset fits a file if it finds this many of its signals there. */
const FEWEST_PRESET_SIGNALS = 2;

const simplified = (name: string) => lettersAndDigits(keyOf(withoutUnitSuffix(name).replace(/\s*\([^)]*\)$/, '')));

/** Mappings for the wanted signals that no column of their own name supplies. */
export function proposeMappings(recording: Recording, wanted: readonly WantedSignal[]): Proposal[] {
  const served = (mappings: readonly Mapping[]) =>
    mappings.filter(({ signal }) => indexOfName(wanted, signal) >= 0).length;
  // Among equals the first wins.
  const [preset] = MAPPING_PRESETS.filter((each) => each.suits(recording))
    .map((each) => ({ name: each.name, mappings: each.mappings(recording) }))
    .filter(({ mappings }) => mappings.length >= FEWEST_PRESET_SIGNALS)
    .sort((a, b) => served(b.mappings) - served(a.mappings));
  const columns = recording.columns.map((column) => ({ column, simple: simplified(column.name) }));

  const findIn = (names: readonly string[], unit: string): Column | undefined =>
    names.flatMap((name) => columns.filter(({ simple, column }) => simple === name && unitsAgree(column.unit, unit)))[0]
      ?.column;
  const hasBodySpeeds = ['u', 'v', 'w'].every((name) => findIn([name], 'ft/s'));

  function dynamicPressure(signal: string): Proposal[] {
    const sources = Object.entries({ v: 'ft/s', alt: 'ft' }).flatMap(([name, unit]) => {
      const column = findIn([...(name === 'v' && hasBodySpeeds ? [] : [name]), ...(USUAL_NAMES.get(name) ?? [])], unit);
      return column?.unit ? columnReference(column.name) : [];
    });
    const reason = 'from true airspeed and pressure altitude, in the standard atmosphere';
    return sources.length === 2 ? [{ signal, expression: `qbar(${sources.join(', ')})`, reason }] : [];
  }

  return wanted.flatMap(({ name: signal, unit }): Proposal[] => {
    const key = keyOf(signal);
    const find = (names: readonly string[]) => findIn(names, unit);
    const airspeed = key === 'v' && hasBodySpeeds ? find(USUAL_NAMES.get(key) ?? []) : undefined;
    if (airspeed)
      return [
        {
          signal,
          expression: columnReference(airspeed.name),
          reason: 'beside u and w, the column v is the speed to the side',
        },
      ];
    if (columns.some(({ column }) => keyOf(column.name) === key && unitsAgree(column.unit, unit))) return [];

    const mapping = preset?.mappings.find((each) => each.signal === key);
    if (mapping) return [{ signal, expression: mapping.expression, reason: `from the ${preset.name} preset` }];
    const usual = find([simplified(signal), ...(USUAL_NAMES.get(key) ?? [])]);
    if (usual)
      return [{ signal, expression: columnReference(usual.name), reason: `${usual.name} is a usual name for it` }];
    if (key === 'qbar') return dynamicPressure(signal);
    const downward = key === 'an' ? find(DOWNWARD.split(' ')) : undefined;
    if (!downward) return [];
    const reason = `${downward.name} is usually positive down, and an is positive up`;
    return [{ signal, expression: `-${columnReference(downward.name)}`, reason }];
  });
}
