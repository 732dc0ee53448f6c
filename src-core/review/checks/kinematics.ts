import { indexOfName } from '../../base/names.ts';
import { describeFault, mendingCommand, scaleOf } from '../../data/sensor-faults.ts';
import { findGrossFaults } from '../../flight/calibration/gross-faults.ts';
import { kinematicData } from '../../flight/calibration/record.ts';
import { type Check, usedSignals } from '../check.ts';

/** Wrong signs and units that the sensors show against each other, whatever the derivatives. */
export const checkKinematics: Check = ({ problem, progress }) => {
  const { data } = problem.setup;
  const used = usedSignals(problem);
  const faults = findGrossFaults(kinematicData(problem.setup), progress).filter(
    ({ signal }) => indexOfName(used, signal) >= 0,
  );
  if (faults.length === 0) return [];
  const names = [...new Set(faults.map(({ signal }) => signal))];
  return [
    {
      kind: faults.every(({ kind }) => kind === 'sign') ? 'sign' : 'unit',
      standing: 'known',
      message: `${faults.map(describeFault).join(' ')} The other sensors show it.`,
      commands: [...data.signals]
        .filter(([name]) => names.includes(name))
        .map(([name, signal]) => mendingCommand(name, signal, faults)),
      rescaled: Object.fromEntries(names.map((name) => [name, 1 / scaleOf(name, faults)])),
    },
  ];
};
