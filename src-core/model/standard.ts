import text from '../../resources/models/aircraft.model?raw';
import type { Model } from './model.ts';
import { parseModel } from './parse.ts';

let parsed: Model | undefined;

export const standardModel = (): Model => (parsed ??= parseModel(text, 'aircraft.model'));
