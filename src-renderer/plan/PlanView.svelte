<!-- The next flight: its input, its responses against their limits, and the bounds that it would give. -->
<script lang="ts">
  import { quoteWord } from '../../src-core/base/words.ts';
  import type { Strip } from '../../src-core/charts/figure.ts';
  import { describeSteps, designCommand } from '../../src-core/protocol/plan.ts';
  import type { CaseView } from '../../src-core/protocol/views.ts';
  import StripStack from '../charts/StripStack.svelte';
  import { Viewport } from '../charts/viewport.svelte.ts';
  import Empty from '../controls/Empty.svelte';
  import { significant } from '../controls/figures.ts';
  import Icon from '../controls/Icon.svelte';
  import { shownText, unitChoice } from '../controls/units.ts';
  import { chooseCaseFile } from '../dialogs/questions.svelte.ts';
  import { host } from '../host/host.svelte.ts';
  import { isSameQuestion, planForms } from './form.svelte.ts';
  import PlanForm from './PlanForm.svelte';

  const { view }: { view: CaseView } = $props();
  const plan = $derived(host.results.plan);
  const question = $derived(planForms.questionOf(view));
  const isStale = $derived(plan !== undefined && !isSameQuestion(plan.question, question));
  const record = $derived(
    plan && { time: plan.time, maneuvers: [{ first: 0, last: plan.time.length - 1, file: '' }], signals: [] },
  );
  const viewport = new Viewport(() => record);
  const strips = $derived<Strip[]>([
    ...(plan?.controls ?? []).map(({ name, unit, values }) => ({
      label: name,
      unit,
      series: [{ label: name, role: 'other' as const, values }],
    })),
    ...(plan?.responses ?? []).map(({ name, unit, values, limit }) => ({
      label: name,
      unit,
      series: [
        { label: 'planned', role: 'computed' as const, values },
        ...(limit === null ? [] : [limit, -limit]).map((level) => ({
          label: level > 0 ? 'limit' : '',
          role: 'band' as const,
          values: values.map(() => level),
        })),
      ],
    })),
  ]);
  let listed = $state('Bounds');
  const isMain = (name: string) => view.model.parameters.find((each) => each.name === name)?.role === null;

  const percent = (bound: number | null, value: number) => significant(bound && Math.abs((100 * bound) / value), 2);

  async function write(title: string, suggestedName: string, command: (file: string) => string) {
    const file = await chooseCaseFile({ kind: 'save', title, suggestedName });
    if (file !== null) await host.run(`${command(quoteWord(file))} +units`);
  }
</script>

<PlanForm {view} {question} />
{#if plan}
  <div class="both" class:isStale>
    <div class="charts"><StripStack {strips} {viewport} tool="zoom" /></div>
    <div class="scrolling side">
      {#if plan.card.length > 0}
        <span class="segments" role="group" aria-label="What is listed">
          {#each ['Bounds', 'Test card'] as name (name)}
            <button class="small" aria-pressed={listed === name} onclick={() => (listed = name)}>{name}</button>
          {/each}
        </span>
      {/if}
      {#if listed === 'Test card' && plan.card.length > 0}
        {#each plan.card as steps (steps.control)}<p class="card">
            {describeSteps(steps, unitChoice()).replaceAll(/[;:] /g, '\n')}
          </p>{/each}
      {:else}
        <table aria-label="Bounds">
          <thead><tr><th>Bound, %</th><th class="number">Flown</th><th class="number">Planned</th></tr></thead>
          <tbody>
            {#each plan.bounds.filter(({ name }) => isMain(name)) as { name, value, flown, predicted } (name)}
              <tr>
                <td>{name}</td><td class="number">{percent(flown, value)}</td><td class="number">
                  {percent(predicted, value)}
                </td>
              </tr>
            {/each}
          </tbody>
        </table>
        {#each plan.notes as line (line)}<p class="note">{shownText(line)}</p>{/each}
      {/if}
    </div>
  </div>
  <div class="bar">
    <button
      disabled={isStale}
      onclick={() => write('Save the input', 'input.csv', (file) => `${designCommand(plan.question)} file=${file}`)}
    >
      Save for an autopilot…
    </button>
    <button
      disabled={isStale}
      onclick={() => write('Write a simulated flight', 'simulated.csv', (file) => `simulate ${file} seed=1`)}
    >
      Simulate the flight…
    </button>
    {#if isStale}<span class="row warning" role="status">
        <Icon name="warning" />The form has changed: design again.
      </span>{/if}
  </div>
{:else}
  <Empty
    title="What should be flown next?"
    text="Choose a shape and its limits. The present estimates and noise predict the bounds that it would give."
  />
{/if}

<style>
  .both {
    display: flex;
    flex: 1;
    min-height: 0;
  }

  .isStale {
    opacity: 0.45;
  }

  .charts {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-width: 0;
  }

  .side {
    flex: 0 0 210px;
    border-left: 1px solid var(--edge);
  }

  .segments {
    margin: 4px 10px;
  }

  .card {
    padding: 4px 10px;
    white-space: pre-line;
  }

  .card::first-line {
    font-weight: 600;
  }
</style>
