import { tick } from 'svelte';
import { SvelteSet } from 'svelte/reactivity';
import type { Blocker } from '../../src-core/estimators/results.ts';
import { keyOf } from '../../src-core/base/names.ts';
import {
  isTable,
  type Panel,
  type Stage,
  stageOf,
  STAGES,
  type TableId,
  type ViewId,
} from '../../src-core/protocol/panels.ts';
import type { SignalStretch } from '../../src-core/base/finding.ts';
import type { CaseView } from '../../src-core/protocol/views.ts';
import { host } from '../host/host.svelte.ts';
import { preferences, setPreference } from '../host/preferences.svelte.ts';

/** Tables that serve one step of the work, and so are not where the next case should open. */
const PASSING_TABLES: readonly TableId[] = ['setup', 'signals'];

/** What is in front. */
class Layout {
  view = $state<ViewId>('charts');
  table = $state<TableId>('parameters');
  isConsoleTall = $state(false);
  /** The window whose modes are shown, from 1; 0 is the trim. */
  modesWindow = $state(1);
  /** Keys of the rows that show whatever the filter says: one that a link leads to, and those just switched off. */
  readonly pinned = new SvelteSet<string>();
  /** The place of a finding, while the charts point it out. */
  place = $state.raw<SignalStretch | null>(null);
  /** The case that this arrangement was made for; a reconnection to the same case keeps it. */
  private arrangedFor: string | null = null;

  /** The view that each stage last showed. */
  private readonly lastViews: Partial<Record<Stage, ViewId>> = {};

  readonly showStage = (stage: Stage): void => this.showView(this.lastViews[stage] ?? STAGES[stage][0]);

  readonly showView = (view: ViewId): void => {
    this.lastViews[stageOf(view)] = view;
    [this.view, this.isConsoleTall] = [view, false];
    if (view === 'import' && this.table !== 'setup') this.showTable('signals');
  };

  readonly showTable = (table: TableId): void => {
    this.table = table;
    this.pinned.clear();
    if (!PASSING_TABLES.includes(table)) setPreference('table', table);
  };

  reveal(panel: Panel, window = this.modesWindow): void {
    this.modesWindow = window;
    if (isTable(panel)) this.showTable(panel);
    else this.showView(panel);
  }

  /** Shows these rows whatever the filter says. The cursor in the last one brings them into sight. */
  async showParameters(names: readonly string[]): Promise<void> {
    this.showTable('parameters');
    for (const name of names) this.pinned.add(keyOf(name));
    await tick();
    await this.goTo({ table: 'parameters', name: names.at(-1) ?? null });
  }

  /** Puts the cursor in the field that mends a blocker. */
  async goTo({ table, name }: Pick<Blocker, 'table' | 'name'>): Promise<void> {
    const find = () => document.querySelector<HTMLInputElement>(`[data-field="${CSS.escape(fieldId(table, name))}"]`);
    if (table === 'model') return this.showView('model');
    if (table === 'data') this.showView('import');
    if (!find()) this.showTable(table === 'data' ? 'signals' : table);
    if (name !== null) this.pinned.add(keyOf(name));
    await tick();
    find()?.focus();
    find()?.select();
  }

  arrangeFor({ folder, isNew, status, figures, traits }: CaseView): void {
    const identity = `${folder}\n${isNew ? status.dataFiles[0]?.file : ''}`;
    if (identity === this.arrangedFor) return;
    this.arrangedFor = identity;
    const needsSetup = isNew || !host.measured || ![...status.responses, ...status.states].some(({ active }) => active);
    const remembered = isTable(preferences.table) ? preferences.table : 'parameters';
    this.view = needsSetup && figures.length === 0 ? 'import' : traits.matchesSpectra ? 'frequency' : 'charts';
    this.table = needsSetup ? 'setup' : remembered;
  }

  leaveCase(): void {
    [this.arrangedFor, this.view] = [null, 'charts'];
  }
}

/** The `data-field` attribute of the field that a blocker links to. */
export const fieldId = (table: Blocker['table'], name: string | null): string => `${table}:${keyOf(name ?? '')}`;

export const layout = new Layout();

host.listen((event) => {
  if (event.type === 'reveal') layout.reveal(event.panel, event.window);
  if (event.type === 'computed') layout.place = null;
  if (event.type === 'case' && !event.isOpen) layout.leaveCase();
});
