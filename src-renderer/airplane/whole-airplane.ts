import type { CaseView } from '../../src-core/protocol/views.ts';

/** Whether the model is the one that `envelope` writes, even if its values have since been edited. */
export const isWholeAirplane = ({ status }: CaseView): boolean => status.modelFile === 'airplane.model';
