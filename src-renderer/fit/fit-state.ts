import type { CaseView, UncertaintyView } from '../../src-core/protocol/views.ts';

export interface FitState {
  readonly label: string;
  readonly tone: 'good' | 'warning' | 'accent' | '';
  readonly remark: string;
  /** Whether the last fit still describes the status. */
  readonly isOfFit: boolean;
}

export function fitState(
  { blockers, cost, fit, uncertainty, isBuilt, fits }: CaseView,
  isBusy: boolean,
  isLongBusy = false,
): FitState {
  if (blockers.length > 0 && isLongBusy) return { label: 'Working', tone: 'accent', remark: '', isOfFit: false };
  if (blockers.length > 0) return { label: 'Cannot fit yet', tone: 'warning', remark: '', isOfFit: false };
  if (cost === null) {
    const remark = 'The model cannot be integrated at these values. Guess looks for better ones.';
    return { label: 'Integration fails', tone: 'warning', remark, isOfFit: false };
  }
  if (!fit && isBuilt) {
    const remark = 'These values are from Envelope. Such a model has no verdict: Match judges it.';
    return { label: 'Built', tone: '', remark, isOfFit: false };
  }
  if (!fit) return { label: 'Ready', tone: '', remark: 'Iterate estimates the free parameters.', isOfFit: false };
  if (isBusy && !fit.converged && !uncertainty)
    return { label: 'Iterating', tone: 'accent', remark: '', isOfFit: true };
  if (!uncertainty && !isBuilt) {
    // Reading another flight drops the kept fits.
    const remark =
      fits.length > 0
        ? 'The status has changed since the last fit.'
        : 'These data, as they are set up, have not been fitted.';
    return { label: 'Edited', tone: '', remark, isOfFit: false };
  }
  return fit.converged
    ? { label: 'Converged', tone: 'good', remark: fit.message, isOfFit: true }
    : { label: 'Not converged', tone: 'warning', remark: fit.message, isOfFit: true };
}

/** Of an unknown, such as `cm0[2]`. */
export const correctedBoundOf = (uncertainty: UncertaintyView | null, name: string): number | null =>
  uncertainty?.correctedBounds?.[uncertainty.names.indexOf(name)] ?? null;

export const MERIT_HINT =
  'Twice the negative log-likelihood. Of two fits to the same samples and responses, the lower is the better.';

export const meritText = (merit: number | null): string =>
  merit === null ? '–' : Math.abs(merit) < 1e9 ? merit.toFixed(1) : merit.toExponential(3);

export const VERDICT_TONES = { sound: 'good', doubtful: 'warning', poor: 'error' } as const;
