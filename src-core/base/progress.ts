/**
 * Called now and then with the fraction done. A pass also gives its steps per sample, by which `WorkMeter` counts work.
 * It throws when the user has pressed Stop.
 */
export type Progress = (fraction: number, steps?: number) => void;

/** Starts a piece of long work, and returns what it reports to. */
export type Reporter = (label: string) => Progress;
