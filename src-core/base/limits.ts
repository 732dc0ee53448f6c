/** Input past one of these is refused before any work is done on it. */
export const LIMITS = {
  samples: 5_000_000,
  signals: 5_000,
  activeParameters: 500,
  activeStates: 2_000,
  filterStates: 50,
  /** For the frequency estimator: a window's bins, times the responses, times the free parameters, states and responses. */
  frequencyCells: 8_000_000,
  joinedFiles: 200,
  /** The most samples in a design, and in one that `best` searches for. */
  plannedSamples: 200_000,
  searchedSamples: 20_000,
  dataFileBytes: 2 * 1024 ** 3,
  /** Model, status and command files. */
  textFileBytes: 1024 ** 2,
  bracketDepth: 200,
  doDepth: 16,
} as const;
