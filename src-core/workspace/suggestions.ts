/** The mappings that the program can offer for a workspace's first data file. */
import type { Mapping, Proposal } from '../data/time-history.ts';
import { measuredSignalsOf } from '../model/model.ts';
import { indexOfName, keyOf } from '../names.ts';
import type { Workspace } from './workspace.ts';

export async function proposalsFor({ sources, model, status }: Workspace): Promise<Proposal[]> {
  if (sources.length === 0) return [];
  const { proposeMappings } = await import('../data/proposals.ts');
  const unmapped = measuredSignalsOf(model.outline).filter(
    ({ name }) => !status.mappings.some(({ signal }) => keyOf(signal) === keyOf(name)),
  );
  return proposeMappings(sources[0].recording, unmapped);
}

/** Each preset, with those of its mappings that suit both the file and the model. */
export async function presetsFor({
  sources,
  model,
}: Workspace): Promise<{ name: string; description: string; mappings: Mapping[] }[]> {
  const { MAPPING_PRESETS } = await import('../data/presets.ts');
  const wanted = measuredSignalsOf(model.outline);
  return MAPPING_PRESETS.map((preset) => ({
    name: preset.name,
    description: preset.description,
    mappings: sources
      .slice(0, 1)
      .flatMap(({ recording }) => preset.mappings(recording).filter(({ signal }) => indexOfName(wanted, signal) >= 0)),
  }));
}
