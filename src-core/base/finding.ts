/** Something that was noticed about the data or a fit, by whatever check. */
export interface Finding {
  readonly kind: string;
  readonly message: string;
  /** The remedy. Empty where there is none to give. */
  readonly commands: readonly string[];
  /** How many corrected bounds the remedy moves the estimate that it moves most. Null if it was not tried. */
  readonly shift: number | null;
  /** False for a remark, which leaves the verdict sound. */
  readonly matters: boolean;
  readonly place: SignalStretch | null;
  /** The parameter that the remedy frees, if it is one, and its estimate then. */
  readonly freed?: { readonly name: string; readonly value: number };
}

/** Samples of a signal, both ends included. */
export interface SignalStretch {
  readonly signal: string;
  readonly first: number;
  readonly last: number;
}

export const finding = (
  kind: string,
  message: string,
  commands: readonly string[] = [],
  more: Partial<Finding> = {},
): Finding => ({
  kind,
  message,
  commands,
  shift: null,
  matters: true,
  place: null,
  ...more,
});
