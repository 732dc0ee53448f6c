/** What an exporter of the model is given, and what it returns. */
import type { Evaluation } from '../../workspace/evaluation.ts';

export interface Subject {
  readonly evaluation: Evaluation;
  /** The window whose values are taken, where they differ between windows. It counts from 0. */
  readonly window: number;
  readonly file: string;
}

export interface Exported {
  /** The first is the one that was asked for. */
  readonly files: readonly { readonly name: string; readonly content: string }[];
  /** For the console, after the files' names. */
  readonly remark?: string;
  /** What the user must know before relying on it. The files say it too. */
  readonly warnings: readonly string[];
}
