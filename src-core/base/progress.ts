/** Called now and then with the fraction done. It throws when the user has pressed Stop. */
export type Progress = (fraction: number) => void;

/** Starts a piece of long work, and returns what it reports to. */
export type Reporter = (label: string) => Progress;
