<script lang="ts">
  import { paddedRange } from '../../src-core/charts/scale.ts';
  import type { CaseView } from '../../src-core/protocol/views.ts';
  import Curve from '../charts/Curve.svelte';
  import XyChart from '../charts/XyChart.svelte';
  import Empty from '../controls/Empty.svelte';
  import { fixed, prettyUnit, significant } from '../controls/figures.ts';
  import { shownAs } from '../controls/units.ts';
  import { host } from '../host/host.svelte.ts';
  import { Query } from '../host/query.svelte.ts';

  const { view }: { view: CaseView } = $props();
  const analyses = new Query(
    () => host.computed,
    () => host.call('residuals'),
  );
  const fromZero = (values: Float64Array) => ({ min: 0, max: values.at(-1) || 1 });
</script>

{#if analyses.answer?.length}
  <div class="line titles">
    <span></span>
    <p>
      <strong>Autocorrelation</strong>
      <span class="muted" title="White noise stays inside the grey band">against lag, s</span>
    </p>
    <p>
      <strong>Spectrum</strong>
      <span class="muted" title="That of white noise is flat">unit²/Hz against frequency, Hz</span>
    </p>
  </div>
  <!-- It scrolls, so the keyboard must be able to reach it. -->
  <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
  <div class="scrolling pane" role="group" aria-label="Residual charts" tabindex="0">
    {#each analyses.answer as { name, unit, lags, autocorrelation, whiteBand, frequencies, density } (name)}
      {@const figures = view.figures.find((item) => item.name === name)}
      {@const shown = shownAs(unit)}
      {@const logDensity = density.map((value) => Math.log10(value * shown.factor ** 2))}
      <div class="line response">
        <div class="figures">
          <p class="clipped"><strong>{name}</strong> <span class="muted">{prettyUnit(shown.unit)}</span></p>
          <p class="row">
            <span class="muted spacer">rms</span>{significant(figures?.rms && figures.rms * shown.factor)}
          </p>
          <p class="row"><span class="muted spacer">R²</span>{fixed(figures?.rSquared, 4)}</p>
          <p class="row"><span class="muted spacer">Theil</span>{fixed(figures?.theil, 3)}</p>
        </div>
        <XyChart
          label="Autocorrelation of the {name} residual"
          x={{ range: fromZero(lags) }}
          y={{ range: paddedRange([autocorrelation, [-whiteBand, 1]], 0.04) }}
        >
          {#snippet children(xOf, yOf)}
            <path d="M{xOf(0)} {yOf(whiteBand)}H{xOf(fromZero(lags).max)}V{yOf(-whiteBand)}H{xOf(0)}z" class="band" />
            <Curve xs={lags} ys={autocorrelation} {xOf} {yOf} />
          {/snippet}
        </XyChart>
        <XyChart
          label="Spectrum of the {name} residual"
          x={{ range: fromZero(frequencies) }}
          y={{ range: paddedRange([logDensity], 0), isLog: true }}
        >
          {#snippet children(xOf, yOf)}<Curve xs={frequencies} ys={logDensity} {xOf} {yOf} />{/snippet}
        </XyChart>
      </div>
    {/each}
  </div>
{:else if analyses.answer || analyses.error}
  <Empty
    title="No residuals"
    text={analyses.error ?? 'They need an active response that is both measured and computed.'}
  />
{/if}

<style>
  .line {
    display: grid;
    grid-template-columns: 104px repeat(2, minmax(0, 1fr));
    border-bottom: 1px solid var(--line);
  }

  .titles {
    align-items: center;
    min-height: var(--bar-height);
  }

  .titles p {
    padding-left: 36px;
  }

  .response {
    flex: 1 0 90px;
    max-height: 300px;
  }

  .figures {
    padding: 6px 4px 0 10px;
  }

  .figures .row {
    font-size: 11.5px;
  }

  .band {
    fill: color-mix(in srgb, var(--muted) 20%, transparent);
  }
</style>
