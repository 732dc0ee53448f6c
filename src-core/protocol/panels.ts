/** The parts of the window that a command or a key can bring to the front. `shell/panels.ts` has a line for each. */
export const STAGES = {
  data: ['import', 'sensors'],
  model: ['model', 'terms', 'envelope'],
  fit: ['charts', 'frequency'],
  check: ['residuals', 'correlations', 'modes', 'validation', 'trim', 'match'],
  plan: ['plan'],
  campaign: ['campaign'],
} as const;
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

/** A stage of the engineer's work, which holds one view or more. */
export type Stage = keyof typeof STAGES;
export type ViewId = (typeof STAGES)[Stage][number];
export type TableId = (typeof TABLE_IDS)[number];
export type Panel = ViewId | TableId;

export const isTable = (panel: string): panel is TableId => TABLE_IDS.some((id) => id === panel);

export const STAGE_IDS = Object.keys(STAGES) as Stage[];

export const stageOf = (view: ViewId): Stage =>
  STAGE_IDS.find((stage) => STAGES[stage].some((id) => id === view)) ?? 'fit';
