/** The mappings and constants that the program can offer for a workspace's first data file. */
import type { Keyword } from '../base/keywords.ts';
import { indexOfName, keyOf } from '../base/names.ts';
import type { Mapping, Proposal } from '../data/time-history.ts';
import { conversionFactor, parseUnit } from '../data/units.ts';
import { measuredSignalsOf } from '../model/model.ts';
import type { ImportView } from '../protocol/views.ts';
import { medianOf } from '../signal/series.ts';
import { recordingsOf } from './data.ts';
import type { Workspace } from './workspace.ts';

export async function proposalsFor({ sources, model, status }: Workspace): Promise<Proposal[]> {
  if (sources.length === 0) return [];
  const { proposeMappings } = await import('../flight/signals/proposals.ts');
  const unmapped = measuredSignalsOf(model.outline).filter(
    ({ name }) => !status.mappings.some(({ signal }) => keyOf(signal) === keyOf(name)),
  );
  return proposeMappings(sources[0].recording, unmapped);
}

/** Each preset, with those of its mappings that suit both the file and the model. */
export async function presetsFor({
  sources,
  model,
}: Workspace): Promise<(Keyword & { description: string; isOffered: boolean; mappings: Mapping[] })[]> {
  const { MAPPING_PRESETS } = await import('../flight/signals/presets.ts');
  const wanted = measuredSignalsOf(model.outline);
  return MAPPING_PRESETS.map((preset) => ({
    ...preset,
    isOffered: sources.length > 0 && preset.suits(sources[0].recording),
    mappings: sources
      .slice(0, 1)
      .flatMap(({ recording }) => preset.mappings(recording).filter(({ signal }) => indexOfName(wanted, signal) >= 0)),
  }));
}

/** The median of each column that records a constant. One with no unit is taken to be in the model's. */
export async function recordedConstants(workspace: Workspace): Promise<ImportView['constants']> {
  const { model } = workspace;
  const columns = recordingsOf(workspace).at(0)?.columns ?? [];
  const { looksLikeSidpac, SIDPAC_CONSTANTS, sidpacMatrixOf } = await import('../flight/signals/presets.ts');
  const matrix = looksLikeSidpac(columns) ? sidpacMatrixOf(columns) : '';
  return model.outline.constants.flatMap(({ name, unit, meanOf }) => {
    const [channel, sidpacUnit = ''] = SIDPAC_CONSTANTS.get(keyOf(name)) ?? [];
    const own = columns[indexOfName(columns, name)];
    const column = own ?? columns[indexOfName(columns, `${matrix}_${channel}`)];
    if (!column || meanOf !== null) return [];
    const given = own ? own.unit : sidpacUnit;
    const factor = given === '' || given === unit ? 1 : conversionFactor(parseUnit(given), parseUnit(unit));
    const values = column.values();
    const value = medianOf(values) * (factor ?? NaN);
    return value ? { name, value, column: column.name } : [];
  });
}
