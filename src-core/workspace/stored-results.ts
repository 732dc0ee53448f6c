/** Kept results as the JSON that a status file, a history entry and a campaign store. `docs/status-file.md` describes it. */
import { isSameValue } from '../base/same-value.ts';
import { NO_REVIEW } from '../protocol/results.ts';
import type { DataFile, Status } from '../status/status.ts';
import { upgradedStatus } from '../status/upgrade.ts';
import { type KeptFit, type KeptResults, NO_RESULTS } from './kept-results.ts';
import { keptTextOf } from './present-fit.ts';
import { type Asked, askedOf, type Workspace } from './workspace.ts';

export interface StoredResults extends KeptResults {
  /** The data files and the equations of the status that they are stored with. */
  readonly dataFiles: readonly DataFile[];
  readonly modelText: string | null;
  readonly asked?: Asked;
  /** The hash of the model's file, if at the time of saving it held other equations than the status used. */
  readonly otherModelHash?: string | null;
}

/** Most of a status is at these values, which are therefore left out. */
const USUAL = {
  parameters: {
    value: 0,
    predicted: 0,
    active: false,
    bound: null,
    change: 0,
    min: null,
    max: null,
    prior: null,
    each: null,
  },
  constants: { value: 0, byManeuver: [] },
  flags: { active: false },
  states: { active: false, noise: null, noiseBound: null, isNoiseFixed: false },
  responses: { active: false, noise: null, noiseBound: null },
} satisfies { [List in keyof Status]?: Partial<Status[List][keyof Status[List] & number]> };

function withItems(status: Status, convert: (item: object, usual: Record<string, unknown>) => object): Status {
  const lists = (Object.keys(USUAL) as (keyof typeof USUAL)[]).map((list) => [
    list,
    status[list].map((item) => convert(item, USUAL[list])),
  ]);
  return { ...status, ...(Object.fromEntries(lists) as Partial<Status>) };
}

const shortened = (status: Status): Status =>
  withItems(status, (item, usual) =>
    Object.fromEntries(Object.entries(item).filter(([key, value]) => !isSameValue(value, usual[key]))),
  );

const whole = (status: Status): Status => upgradedStatus(withItems(status, (item, usual) => ({ ...usual, ...item })));

const withStatuses = <Fit extends Pick<KeptFit, 'status' | 'ending'>>(
  fit: Fit,
  convert: (status: Status) => Status,
): Fit => ({
  ...fit,
  status: convert(fit.status),
  ending: { ...fit.ending, from: convert(fit.ending.from) },
});

export const hasResults = (workspace: Workspace): boolean =>
  !isSameValue(workspace.kept, NO_RESULTS) || askedOf(workspace) !== undefined;

/** Null where there is nothing to store. A fit leaves out its model's text where that is the status's own. */
export function encodeResults(workspace: Workspace, otherModelHash?: string | null): string | null {
  const { kept, status } = workspace;
  const modelText = keptTextOf(workspace);
  if (modelText === null && !hasResults(workspace)) return null;
  const fits = kept.fits.map((fit) => ({
    ...withStatuses(fit, shortened),
    modelText: fit.modelText === modelText ? undefined : fit.modelText,
  }));
  return JSON.stringify({
    ...kept,
    fits,
    dataFiles: status.dataFiles,
    modelText,
    otherModelHash,
    asked: askedOf(workspace),
  });
}

/** A case may come from anyone, so a stored remedy may only edit the status and fit it. */
const isEdit = (command: string): boolean =>
  /^(param|const|flag|state|response|map \S+ =|set|guess|iterate)( |$)/.test(command);

const withSafeCommands = <Item extends { commands: readonly string[] }>(item: Item): Item =>
  item.commands.every(isEdit) ? item : { ...item, commands: [] };

/** Null if the text is not what `encodeResults` wrote. */
export function decodeResults(text: string): StoredResults | null {
  try {
    const stored = JSON.parse(text) as StoredResults;
    const { sensors } = stored;
    return {
      ...stored,
      sensors: sensors && { ...sensors, remedies: sensors.remedies.map(withSafeCommands) },
      fits: stored.fits.map((fit) => ({
        ...withStatuses(fit, whole),
        modelText: 'modelText' in fit ? fit.modelText : stored.modelText,
        review: { ...NO_REVIEW, ...fit.review, findings: fit.review.findings.map(withSafeCommands) },
      })),
    };
  } catch {
    return null;
  }
}

export const keptPartOf = ({ fits, sensors, account, changes }: KeptResults): KeptResults => ({
  fits,
  sensors,
  account,
  ...(Array.isArray(changes) && { changes }),
});
