<script lang="ts" module>
  const PATHS = {
    play: 'M5 3v10l8-5z',
    stop: 'M4 4h8v8H4z',
    undo: 'M6 3 3 6l3 3M3 6h6.5a3.5 3.5 0 0 1 0 7H7',
    redo: 'm10 3 3 3-3 3m3-3H6.5a3.5 3.5 0 0 0 0 7H9',
    down: 'm4 6 4 4 4-4',
    up: 'm4 10 4-4 4 4',
    right: 'm6 4 4 4-4 4',
    left: 'm10 4-4 4 4 4',
    close: 'm4 4 8 8m0-8-8 8',
    check: 'm3 8.5 3.5 3.5L13 4.5',
    folder: 'M2 3.5h4l1.5 2H14V13H2z',
    file: 'M4 2h5l3 3v9H4zm5 0v3h3',
    case: 'M1.5 8.5H3c1.2 0 1-5.5 2.7-5.5s1.3 10 3 10S10 7 11.5 7s1 1.5 3 1.5',
    warning: 'M8 2.5 14 13H2zm0 4v3m0 1.7v.1',
    help: 'M8 1.7a6.3 6.3 0 1 0 0 12.6A6.3 6.3 0 0 0 8 1.7M6.2 6.5A1.8 1.8 0 1 1 8 8.3v.9m0 2v.1',
    dark: 'M13.7 9.6A6 6 0 1 1 6.4 2.3a5.2 5.2 0 0 0 7.3 7.3',
    light:
      'M8 5.3a2.7 2.7 0 1 0 0 5.4 2.7 2.7 0 0 0 0-5.4M8 1.3v1.4m0 10.6v1.4M1.3 8h1.4m10.6 0h1.4M3.3 3.3l1 1m7.4 7.4 1 1m0-9.4-1 1m-7.4 7.4-1 1',
    whole: 'M2 3v10M14 3v10M4.5 8h7M6.5 6l-2 2 2 2m3-4 2 2-2 2',
  };
  export type IconName = keyof typeof PATHS;
</script>

<script lang="ts">
  const { name }: { name: IconName } = $props();
</script>

<svg viewBox="0 0 16 16" aria-hidden="true" class:solid={name === 'play' || name === 'stop'}>
  <path d={PATHS[name]} />
</svg>

<style>
  svg {
    flex: none;
    width: 14px;
    height: 14px;
    fill: none;
    stroke: currentColor;
    stroke-width: 1.4;
    stroke-linecap: round;
    stroke-linejoin: round;
    vertical-align: -2px;
  }

  .solid {
    fill: currentColor;
  }
</style>
