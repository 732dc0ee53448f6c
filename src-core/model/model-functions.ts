/** Values by name, spelled as they were declared. */
export type NamedValues = Readonly<Record<string, number>>;

export interface ModelArguments {
  /** Seconds since the window's start. */
  readonly time: number;
  readonly parameters: NamedValues;
  readonly constants: NamedValues;
  readonly states: NamedValues;
  /** The measured controls. */
  readonly inputs: NamedValues;
}

/** A model for equations that a model file cannot express. It is differentiated by finite differences. */
export interface ModelFunctions {
  readonly title?: string;
  /** Names and start values. */
  readonly parameters: NamedValues;
  readonly constants?: NamedValues;
  readonly inputs?: readonly string[];
  readonly states?: readonly string[];
  readonly outputs: readonly string[];
  /** The states at a window's start. One that is left out starts as measured if it is an output, else at 0. */
  initial?(at: ModelArguments): NamedValues;
  /** The rate of change of every state. */
  derivatives?(at: ModelArguments): NamedValues;
  /** The value of every output. */
  responses(at: ModelArguments): NamedValues;
}
