import type { Component } from 'svelte';
import type { Panel, Stage } from '../../src-core/protocol/panels.ts';
import type { CaseView } from '../../src-core/protocol/views.ts';
import EnvelopeView from '../airplane/EnvelopeView.svelte';
import MatchView from '../airplane/MatchView.svelte';
import TrimView from '../airplane/TrimView.svelte';
import CampaignView from '../campaign/CampaignView.svelte';
import DataView from '../data/DataView.svelte';
import SensorsView from '../data/SensorsView.svelte';
import SignalsTable from '../data/SignalsTable.svelte';
import CorrelationView from '../diagnostics/CorrelationView.svelte';
import ModesView from '../diagnostics/ModesView.svelte';
import ResidualView from '../diagnostics/ResidualView.svelte';
import ValidationView from '../diagnostics/ValidationView.svelte';
import FitView from '../fit/FitView.svelte';
import Setup from '../fit/Setup.svelte';
import FrequencyView from '../frequency/FrequencyView.svelte';
import HistoryPanel from '../history/HistoryPanel.svelte';
import ModelView from '../model/ModelView.svelte';
import TermsView from '../model/TermsView.svelte';
import PlanView from '../plan/PlanView.svelte';
import ConstantsTable from '../tables/ConstantsTable.svelte';
import OptionsTable from '../tables/OptionsTable.svelte';
import ParametersTable from '../tables/ParametersTable.svelte';
import ResponsesTable from '../tables/ResponsesTable.svelte';
import StatesTable from '../tables/StatesTable.svelte';

export const PANELS: Record<Panel, { label: string; component: Component<{ view: CaseView }> }> = {
  charts: { label: 'Time histories', component: FitView },
  frequency: { label: 'Frequency response', component: FrequencyView },
  import: { label: 'Record', component: DataView },
  sensors: { label: 'Sensors', component: SensorsView },
  correlations: { label: 'Correlations', component: CorrelationView },
  residuals: { label: 'Residuals', component: ResidualView },
  modes: { label: 'Modes', component: ModesView },
  validation: { label: 'Validation', component: ValidationView },
  model: { label: 'Equations', component: ModelView },
  terms: { label: 'Terms', component: TermsView },
  envelope: { label: 'Envelope', component: EnvelopeView },
  trim: { label: 'Trim', component: TrimView },
  match: { label: 'Match', component: MatchView },
  plan: { label: 'Plan', component: PlanView },
  campaign: { label: 'Campaign', component: CampaignView },
  setup: { label: 'Set-up', component: Setup },
  signals: { label: 'Signals', component: SignalsTable },
  parameters: { label: 'Parameters', component: ParametersTable },
  constants: { label: 'Constants', component: ConstantsTable },
  responses: { label: 'Responses', component: ResponsesTable },
  states: { label: 'States', component: StatesTable },
  options: { label: 'Options', component: OptionsTable },
  history: { label: 'History', component: HistoryPanel },
};

export const STAGE_LABELS: Record<Stage, string> = {
  data: 'Data',
  model: 'Model',
  fit: 'Fit',
  check: 'Check',
  plan: 'Plan',
  campaign: 'Campaign',
};

export const labelsOf = <Id extends Panel>(ids: readonly Id[]) =>
  Object.fromEntries(ids.map((id) => [id, PANELS[id].label])) as Record<Id, string>;
