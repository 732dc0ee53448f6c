/** A file's bytes, read in pieces so that a large file need never be held whole. */
export interface ByteSource {
  /** The name to use in messages. */
  readonly name: string;
  readonly size: number;
  /** Up to `length` bytes; fewer only at the end of the file. */
  read(offset: number, length: number): Uint8Array;
}

export interface Column {
  /** Unique in its recording, whatever the case. */
  readonly name: string;
  /** As the file gives it; empty if it gives none. */
  readonly unit: string;
  /** One value for each time; NaN where missing. Made on first use, since a log has thousands of columns. */
  readonly values: () => Float64Array;
  /** For a column that is slower than the time base: 1 where it was measured, and 0 where it is interpolated. */
  readonly realSamples?: () => Uint8Array;
  /** Whether it was faster than the time base, and so was low-pass filtered. */
  readonly isFiltered?: boolean;
  /** Its values after that same filter, for use beside a column that `isFiltered`. */
  readonly filteredValues?: () => Float64Array;
  /** The matrix of a MAT-file that it is a column of. */
  readonly matrix?: string;
  /** Another name that a mapping may use, where no column has it. */
  readonly alias?: string;
}

/** What every reader returns: the file's own columns, on one time base in seconds. */
export interface Recording {
  readonly file: string;
  /** The name of an entry in the table of formats. */
  readonly format: string;
  readonly time: Float64Array;
  readonly columns: readonly Column[];
  readonly warnings: readonly string[];
  /** Where a sample stands in the file, for messages: "line 412" or "sample 411". */
  locate(sample: number): string;
  /** The maneuvers that the file itself names, by their first samples. */
  readonly parts?: readonly { readonly name: string; readonly first: number }[];
  /** All the names that `maneuvers=` could choose. */
  readonly partNames?: readonly string[];
  /** The same structs as columns of their own, for mappings that name those. */
  readonly sideBySide?: () => Recording;
  /** Whether its columns were put onto a time base that is not their own. */
  readonly isResampled?: boolean;
  /** Whether samples at one time are several measurements, and no new maneuver. */
  readonly hasReplicates?: boolean;
  /** Whether it is a frequency response, whose rows are numbered in place of a time. */
  readonly isFrequencyTable?: boolean;
}

/** What the user says where a file does not: the `key=value` pairs of `read`, with keys in lower case. */
export type ReadOptions = Readonly<Record<string, string>>;

/** Signals to be written to a file. */
export interface SignalTable {
  readonly title: string;
  readonly time: Float64Array;
  readonly signals: readonly { readonly name: string; readonly unit: string; readonly values: Float64Array }[];
}
