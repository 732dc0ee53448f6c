import type { Api } from '../../src-core/protocol/messages.ts';
import type { ComputedView } from '../../src-core/protocol/traces.ts';
import { host } from '../host/host.svelte.ts';

/** The history entry that is laid over the charts and beside the parameters. */
class Comparison {
  chosen = $state.raw<ReturnType<Api['historyEntry']> | null>(null);
  private wanted: number | null = null;

  get overlay(): { label: string; computed: ComputedView | null } | undefined {
    return this.chosen ? { label: `entry ${this.chosen.entry.id}`, computed: this.chosen.computed } : undefined;
  }

  async choose(id: number | null): Promise<void> {
    this.wanted = id;
    const answer = id === null ? null : await host.attempt(host.call('historyEntry', id));
    if (this.wanted === id) this.chosen = answer ?? null;
  }

  /** Its traces belong to the samples that they were computed for. */
  refresh(): void {
    this.chosen = null;
    if (this.wanted !== null) void this.choose(this.wanted);
  }
}

export const comparison = new Comparison();

host.listen(({ type }) => {
  if (type === 'case') void comparison.choose(null);
  if (type === 'measured') comparison.refresh();
});
