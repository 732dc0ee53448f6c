/** The parts of the window that a command or a key can bring to the front. `shell/panels.ts` has a line for each. */
export const VIEW_IDS = [
  'charts',
  'import',
  'correlations',
  'residuals',
  'modes',
  'validation',
  'model',
  'campaign',
] as const;
export const TABLE_IDS = [
  'setup',
  'signals',
  'parameters',
  'constants',
  'responses',
  'states',
  'options',
  'history',
] as const;

export type ViewId = (typeof VIEW_IDS)[number];
export type TableId = (typeof TABLE_IDS)[number];
export type Panel = ViewId | TableId;

export const isTable = (panel: string): panel is TableId => TABLE_IDS.some((id) => id === panel);
