import type { Model } from './model.ts';

/** How the file of `envelope`'s model begins. */
export const ENVELOPE_MARK = '# Written by envelope';

export const isFromEnvelope = ({ text }: Pick<Model, 'text'>): boolean => text.startsWith(ENVELOPE_MARK);
