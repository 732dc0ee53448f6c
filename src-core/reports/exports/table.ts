import type { ExtensionFor } from '../../protocol/exports.ts';
import type { Exported, Subject } from './exporter.ts';
import { jsbsimFiles } from './jsbsim/aircraft.ts';
import { C } from './source/c.ts';
import { sourceFile } from './source/listing.ts';
import { MATLAB } from './source/matlab.ts';
import { PYTHON } from './source/python.ts';

export const EXPORTERS: Record<ExtensionFor<'model'>, (subject: Subject) => Exported> = {
  '.py': (subject) => sourceFile(PYTHON, subject),
  '.m': (subject) => sourceFile(MATLAB, subject),
  '.xml': jsbsimFiles,
  '.c': (subject) => sourceFile(C, subject),
};
