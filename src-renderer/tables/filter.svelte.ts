import type { Declaration } from '../../src-core/model/outline.ts';
import { keyOf } from '../../src-core/base/names.ts';
import { preferences, setPreference } from '../host/preferences.svelte.ts';
import { layout } from '../shell/layout.svelte.ts';
import { matches } from './rows.ts';

/** Which rows a table shows. A search looks among all rows, active or not. */
export class RowFilter {
  text = $state('');
  private readonly table: string;

  constructor(table: string) {
    this.table = table;
  }

  get isActiveOnly(): boolean {
    return preferences.activeOnly.includes(this.table);
  }

  search(text: string): void {
    this.text = text;
    layout.pinned.clear();
  }

  showActiveOnly(isOn: boolean): void {
    layout.pinned.clear();
    const others = preferences.activeOnly.filter((table) => table !== this.table);
    setPreference('activeOnly', isOn ? [...others, this.table] : others);
  }

  apply<Item extends Declaration & { active?: boolean }>(rows: readonly Item[]): Item[] {
    // With nothing active there would be nothing to switch on.
    const hidesInactive = this.isActiveOnly && this.text === '' && rows.some(({ active }) => active);
    return rows.filter(
      ({ name, description, group, active }) =>
        layout.pinned.has(keyOf(name)) || (hidesInactive ? active : matches(this.text, name, description, group)),
    );
  }
}
