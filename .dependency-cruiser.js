/** Each folder of src-core may import only from those before it. */
const CORE_LAYERS = [
  'base',
  'wasm',
  'linalg',
  'signal',
  'least-squares',
  'model',
  'data',
  'integrate',
  'status',
  'dynamics',
  'uncertainty',
  'estimators',
  'protocol',
  'flight',
  'analysis',
  'charts',
  'workspace',
  'review',
  'reports',
  'commands',
  'session',
];

const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

export default {
  forbidden: [
    forbid('no-cycle', {}, { circular: true }),
    forbid('core-is-pure', { path: '^src-core' }, { path: '^src-(main|renderer)' }),
    forbid('node-only-in-main', { path: '^src-(core|renderer)' }, { dependencyTypes: ['core'] }),
    forbid('renderer-not-main', { path: '^src-renderer' }, { path: '^src-main' }),
    forbid('main-not-renderer', { path: '^src-main' }, { path: '^src-renderer' }),
    forbid('electron-only-in-shell', { pathNot: '^src-main/electron' }, { path: '^node_modules/electron/' }),
    forbid('sqlite-only-in-host', { pathNot: '^src-main/host' }, { path: 'better-sqlite3' }),
    forbid(
      'engine-knows-no-format',
      { path: '^src-core/(model|integrate|dynamics|uncertainty|estimators|flight|analysis)' },
      { path: '^src-core/data/formats' },
    ),
    ...CORE_LAYERS.slice(0, -1).map((layer, i) =>
      forbid(
        `${layer}-looks-down`,
        { path: `^src-core/${layer}/` },
        { path: `^src-core/(${CORE_LAYERS.slice(i + 1).join('|')})/` },
      ),
    ),
  ],
  options: { doNotFollow: { path: 'node_modules' }, tsPreCompilationDeps: true },
};
