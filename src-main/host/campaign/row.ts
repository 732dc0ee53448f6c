import { FLIGHT_CONDITIONS } from '../../../src-core/flight/conventions.ts';
import type { CampaignRow } from '../../../src-core/protocol/campaign.ts';
import type { RowExtras } from '../../../src-core/workspace/campaign-fits.ts';

interface RowFigures {
  readonly name: string;
  readonly rms: number | null;
  readonly rSquared: number | null;
  readonly theil: number | null;
}

/** All that the table holds of a case. Its name there depends on where the table lies. */
export interface Row extends Omit<CampaignRow, 'name' | 'hasFit'>, Pick<RowExtras, 'results'> {
  readonly iterations: number | null;
  readonly fitMs: number | null;
  readonly estimator: string;
  readonly merit: number | null;
  readonly findings: readonly string[];
  readonly warnings: readonly string[];
  readonly figures: readonly RowFigures[];
}

/** It has no figures, so that those from halfway through the commands cannot pass for results. */
export const failedRow = (path: string, message: string): Row => ({
  path,
  outcome: 'failed',
  message,
  conditions: Object.fromEntries(FLIGHT_CONDITIONS.map((name) => [name, null])),
  cost: null,
  estimates: [],
  iterations: null,
  fitMs: null,
  estimator: '',
  merit: null,
  verdict: null,
  findings: [],
  warnings: [],
  figures: [],
});
