/** What a user might ask for, sensible or not. Each item is the commands of one gesture. */
const ESTIMATORS = ['output-error', 'filter-error', 'equation-error', 'frequency'];
const DATA = ['f1.csv', 'f2.csv', 'measured.csv', 'extra.csv', 'damaged.csv', 'no-time.csv', 'absent.csv', 'out.csv'];

export function randomCommands({ pick, below }, { status, model, fits }) {
  const nameIn = (items) => pick(items)?.name ?? 'none';
  const free = status.parameters.filter(({ active }) => active);
  const parameter = nameIn(free.length > 0 && below(4) ? free : status.parameters);
  const [response, control] = [nameIn(status.responses), nameIn(model.controls)];
  const start = below(5);
  const kinds = {
    fit: [
      ['iterate 20'],
      ['iterate 20'],
      ['iterate 1'],
      ['iterate 0'],
      [`set estimator ${pick(ESTIMATORS)}`, 'iterate 20'],
      ['guess'],
    ],
    edit: [
      [`param ${parameter} ${pick([-3, -0.5, 0, 2, 1e6])}`],
      [`param ${parameter} ${pick(['+on', '+off', '+each', '-each', 'prior=0.5', 'min=-5 max=5'])}`],
      [`response ${pick([response, response, 'all'])} ${pick(['+on', '+on', '+off', 'weight=0', 'weight=3'])}`],
      [`state ${nameIn(status.states)} ${pick(['+on', '+off'])}`],
      [`set window ${pick(['', '2'])} time ${start} ${start + pick([0.05, 1, 2.5])}`],
      ['set window 2 +delete', 'set window 1 time 1 6'],
      ['set window all'],
      [`set estimator ${pick(ESTIMATORS)}`],
      [pick(['set weights auto', 'set weights fixed', 'set loss robust', 'set loss squares', 'set hold all'])],
      [pick(['set band 0.5 9', 'set band auto', 'set live on', 'set live off', 'set live off', 'set units SI'])],
      [pick([`set title "flight ${below(99)}"`, 'preset longitudinal', 'set gap 0.01', 'set gap 1', 'set gap 1'])],
      [pick([`map ${control} = 2*"${control}"`, 'map all +delete', 'map u = "stick"', 'map y = "rate"'])],
    ],
    read: [
      [`read ${pick(DATA)}`],
      [`read ${pick(DATA.slice(0, 3))}`],
      [`read ${pick(['+append', '+join', '+again', '+fresh'])} ${pick(DATA)}`],
      [`read +again ${pick(DATA)} ${pick(['rate=20', 'to=6', 'from=1'])}`],
      [`model ${pick(['own.model', 'own.model', 'standard', 'first-order', 'second-order', 'damaged.csv'])}`],
      [`restore ${pick(['', '', 'current.f1', 'mine', 'f2.csv'])}`],
    ],
    write: [
      [`${pick(['write', 'simulate', 'export'])} ${pick(['out.csv', 'out.csv', 'f2.csv', 'extra.csv', 'own.model'])}`],
      [`report ${pick(['report.html', 'notes.html'])}`],
      [`export ${pick(['out.json', 'out.mat', 'out.py', 'out.m', 'out.c', 'out.xml'])}`],
      [`save ${pick(['mine', 'current.f1', 'extra.csv'])}`],
      [pick(['terms rate x order=3 +apply', 'terms rate x order=3 +apply', 'model +copy other'])],
    ],
    goBack: [
      ['undo'],
      ['redo'],
      [`revert ${1 + below(12)}${pick(['', '', ' +model'])}`],
      [`fits ${nameIn(fits)}${pick(['', '', ' +delete'])}`],
      [pick(['fits best +keep', 'checkpoint here', 'revert here', 'fits', 'history', `diff ${1 + below(5)}`])],
    ],
    examine: [
      [pick(['review', 'review +apply', 'modes', 'calibrate', 'find', 'show all', 'plot +states +res'])],
      [pick(['trim', 'trim v=250kt alt=10000', `match ${pick(DATA)} ${response}=1`, 'set window +cut'])],
      // An envelope takes seconds, and slows all that follows it.
      [below(12) === 0 ? 'envelope' : 'modes'],
      [
        pick([
          `validate ${pick(DATA)}`,
          'validate +windows',
          `bode ${response} ${control}`,
          `design doublet ${control}`,
        ]),
      ],
    ],
  };
  return pick(kinds[pick(['fit', 'fit', 'edit', 'edit', 'edit', 'read', 'write', 'goBack', 'goBack', 'examine'])]);
}
