import { DEFAULT_OPTIONS } from '../../../src-core/status/options.ts';
import { upgradedStatus } from '../../../src-core/status/upgrade.ts';

/** The store keeps a status as JSON, so a small one serves. */
export const record = (changes = {}) => ({
  parent: null,
  kind: 'save',
  label: 'current',
  commands: ['param cma=-0.01', 'iterate 5'],
  time: '2026-01-02T03:04:05.678Z',
  cost: 0.1 + 0.2,
  merit: -1234.5,
  estimator: 'output-error',
  status: upgradedStatus({
    options: DEFAULT_OPTIONS,
    states: [],
    responses: [],
    title: 'Tête "à" tête',
    parameters: [{ name: 'cma', value: -1 / 3, bound: null, change: 5e-324 }],
  }),
  modelText: 'param k = 1\n',
  dataHash: 'ab12',
  results: '{"fits":[]}',
  ...changes,
});
