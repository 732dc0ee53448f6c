import { MediaQuery } from 'svelte/reactivity';
import { PAPER_PALETTE, type Palette } from '../../src-core/charts/figure.ts';
import { preferences } from '../host/preferences.svelte.ts';

/** A canvas cannot use the style sheet's colours, so the charts' are here. */
export interface ChartColors extends Palette {
  readonly grid: string;
  readonly text: string;
}

const LIGHT: ChartColors = { ...PAPER_PALETTE, grid: '#e9ecf0', text: '#586270' };

const DARK: ChartColors = {
  measured: '#56b4e9',
  computed: '#f5a036',
  wild: '#ff7b8a',
  others: ['#b4bdc9', '#35c79a', '#dd93bd', '#e6da52', '#8f9bff'],
  grid: '#282e37',
  text: '#9ca6b4',
};

const systemIsDark = new MediaQuery('prefers-color-scheme: dark');

export const theme = {
  get isDark(): boolean {
    return preferences.theme === 'system' ? systemIsDark.current : preferences.theme === 'dark';
  },
  get charts(): ChartColors {
    return this.isDark ? DARK : LIGHT;
  },
};
