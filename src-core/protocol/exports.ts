/** What `export` writes, by the file's extension. The window's menu and the table of exporters both follow it. */
export const EXPORT_FORMATS = {
  '.csv': { holds: 'estimates', label: 'Estimates as CSV', stem: 'estimates' },
  '.json': { holds: 'estimates', label: 'Estimates as JSON', stem: 'estimates' },
  '.mat': { holds: 'estimates', label: 'Estimates as MAT', stem: 'estimates' },
  '.py': { holds: 'model', label: 'Model as Python', stem: 'model' },
  '.m': { holds: 'model', label: 'Model as MATLAB', stem: 'model' },
  '.c': { holds: 'model', label: 'Model as C', stem: 'model' },
  '.xml': { holds: 'model', label: 'Airplane for JSBSim', stem: 'airplane' },
} as const;

type Extension = keyof typeof EXPORT_FORMATS;

export type ExtensionFor<Holds> = {
  [Each in Extension]: (typeof EXPORT_FORMATS)[Each]['holds'] extends Holds ? Each : never;
}[Extension];

export const extensionsFor = <Holds extends string>(holds: Holds): ExtensionFor<Holds>[] =>
  (Object.keys(EXPORT_FORMATS) as Extension[]).filter(
    (each): each is ExtensionFor<Holds> => EXPORT_FORMATS[each].holds === holds,
  );
