import { quoteWord } from '../../src-core/base/words.ts';
import type { Campaign, CampaignRow } from '../../src-core/protocol/campaign.ts';
import { choosePath } from '../dialogs/questions.svelte.ts';
import { host } from '../host/host.svelte.ts';
import { layout } from '../shell/layout.svelte.ts';
import { openPath } from '../shell/opening.ts';

/** The campaign on show. It stays while its cases are opened one after another. */
class CampaignState {
  result = $state.raw<Campaign | null>(null);
  isRunning = $state(false);
  paths = $state({ cases: '', commands: '', table: '' });
  parameter = $state('');
  /** Null for the cases in their order. */
  condition = $state<string | null>('');

  async run(): Promise<void> {
    const { cases, commands, table } = this.paths;
    this.isRunning = true;
    this.result =
      (await host.attempt(host.asking((permitted) => host.call('runCampaign', [cases], commands, table, permitted)))) ??
      this.result;
    this.isRunning = false;
  }

  async openTable(): Promise<void> {
    const path = await choosePath({ kind: 'file', title: 'Open a campaign table' });
    if (path !== null) this.result = (await host.attempt(host.call('openCampaign', path))) ?? this.result;
  }

  async openCase({ path, name, hasFit }: CampaignRow): Promise<void> {
    const table = this.result?.table;
    if (!(await openPath(path))) return;
    layout.showView('charts');
    if (hasFit && table) await host.run(`fits table=${quoteWord(table)} case=${quoteWord(name)}`);
  }
}

export const campaign = new CampaignState();
