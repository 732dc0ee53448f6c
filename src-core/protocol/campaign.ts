import type { Grade, Verdict } from './results.ts';

interface CampaignEstimate {
  readonly name: string;
  readonly value: number;
  readonly bound: number | null;
  readonly correctedBound: number | null;
  readonly predicted: number | null;
  /** These are null unless the commands reviewed the fit. */
  readonly intervalLow: number | null;
  readonly intervalHigh: number | null;
  readonly grade: Grade | null;
}

export interface CampaignRow {
  /** As the table names it. */
  readonly name: string;
  /** What the `open` request takes. */
  readonly path: string;
  readonly outcome: 'converged' | 'not converged' | 'not fitted' | 'failed';
  readonly message: string;
  /** Means over the windows, by signal. */
  readonly conditions: Readonly<Record<string, number | null>>;
  readonly cost: number | null;
  /** Null unless the commands reviewed the fit, or it is plainly poor. */
  readonly verdict: Verdict | null;
  readonly estimates: readonly CampaignEstimate[];
  /** Of its conditions and estimates, by name. Absent where only the table itself is at hand. */
  readonly units?: Readonly<Record<string, string>>;
  /** Whether `fits table=TABLE case=NAME` can bring its fit back. */
  readonly hasFit?: boolean;
}

export interface Campaign {
  readonly table: string;
  readonly rows: readonly CampaignRow[];
  /** Where the table that it replaced was kept. */
  readonly notice?: string;
}
