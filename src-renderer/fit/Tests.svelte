<!-- The five tests of a review. Each line leads to its evidence. -->
<script lang="ts">
  import { describeTest, type TestResult } from '../../src-core/protocol/results.ts';
  import { shownText } from '../controls/units.ts';
  import { layout } from '../shell/layout.svelte.ts';

  const { tests }: { tests: readonly TestResult[] } = $props();
  /** A failure comes first, since the end of the list may be out of sight. */
  const ordered = $derived(tests.toSorted((a, b) => Number(b.passed === false) - Number(a.passed === false)));
  const toneOf = ({ passed }: TestResult) => (passed === null ? 'muted' : passed ? 'good' : 'warning');

  /** A test with no place in the charts is about the estimates. */
  function show({ place }: TestResult) {
    layout.place = layout.place === place ? null : place;
    layout.showView('charts');
    if (!place) layout.showTable('parameters');
  }
</script>

<ul aria-label="Tests">
  {#each ordered as test (test.name)}
    <li data-test={test.name}>
      <button
        class="link"
        aria-pressed={test.place !== null && layout.place === test.place}
        title={test.place ? 'Point it out in the charts' : 'Show the estimates'}
        onclick={() => show(test)}
      >
        {test.name}
      </button>
      <span class={toneOf(test)}>{describeTest(test)}</span>
      <span class:muted={test.passed !== false}>{shownText(test.message)}</span>
    </li>
  {/each}
</ul>

<style>
  li {
    display: grid;
    grid-template-columns: 62px 44px 1fr;
    align-items: baseline;
    gap: 5px;
    padding: 1px 0;
    line-height: 15px;
  }

  button {
    justify-self: start;
  }
</style>
