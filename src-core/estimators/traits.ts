/** What an estimator does. Other code asks for these traits, and not for an estimator's name. */
export interface Traits {
  /** As a sentence names it. */
  readonly title: string;
  /** It carries the states through time, and so has steps to choose. */
  readonly integrates: boolean;
  /** A filter corrects its states at each sample. It estimates the noise levels, and its match is of predictions over one step. */
  readonly filters: boolean;
  /** It matches each state's equation to the measured rate, and so needs no response. */
  readonly matchesRates: boolean;
  /** It matches Fourier transforms inside a band, and its residuals are only that band's. */
  readonly matchesSpectra: boolean;
  /** The roles of the parameters that it cannot see, and so does not warn of. */
  readonly idleRoles: readonly ('offset' | 'initial')[];
}

/** The model runs on its own. The others are told by how they differ from this. */
export const FREE_RUNNING: Traits = {
  title: 'output error',
  integrates: true,
  filters: false,
  matchesRates: false,
  matchesSpectra: false,
  idleRoles: [],
};

export const runsFree = ({ integrates, filters }: Traits): boolean => integrates && !filters;
