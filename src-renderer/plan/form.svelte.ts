import { parseNumber } from '../../src-core/base/numbers.ts';
import { isSameValue } from '../../src-core/base/same-value.ts';
import { type PlanQuestion, SHAPES } from '../../src-core/protocol/plan.ts';
import type { CaseView } from '../../src-core/protocol/views.ts';
import { host } from '../host/host.svelte.ts';

const PREFERENCE = 'planForms';
const MOST_KEPT = 50;

interface KeptForm {
  readonly folder: string;
  readonly question: PlanQuestion;
}

const areTexts = (values: unknown): boolean =>
  typeof values === 'object' && values !== null && Object.values(values).every((each) => typeof each === 'string');

/** The settings file may have been edited by hand. */
function isKeptForm(stored: unknown): stored is KeptForm {
  const question = (stored as Partial<KeptForm> | null)?.question;
  if (!question) return false;
  const { shape, controls, keys, limits } = question;
  return SHAPES.includes(shape) && Array.isArray(controls) && [controls, keys, limits].every(areTexts);
}

/** What the Plan stage asks. Each case folder has its own, which outlives the plan and the window. */
class PlanForms {
  /** The latest first. */
  private kept = $state.raw<readonly KeptForm[]>([]);

  async load(): Promise<void> {
    const stored = (await host.call('preferences'))[PREFERENCE];
    if (Array.isArray(stored)) this.kept = [...this.kept, ...stored.filter(isKeptForm)];
  }

  /** Without what the case no longer has, since the form could not show that. */
  questionOf(view: CaseView): PlanQuestion {
    const question = this.kept.find(({ folder }) => folder === view.folder)?.question ?? host.results.plan?.question;
    if (!question) return { shape: '3211', controls: usualControls(view), keys: {}, limits: {} };
    const controls = question.controls.filter((control) => view.model.controls.some(({ name }) => name === control));
    const isActive = (response: string) =>
      view.status.responses.some(({ name, active }) => active && name === response);
    return {
      ...question,
      controls: controls.length === 0 && question.controls.length > 0 ? usualControls(view) : controls,
      limits: Object.fromEntries(Object.entries(question.limits).filter(([name]) => isActive(name))),
    };
  }

  keep({ folder }: CaseView, question: PlanQuestion): void {
    this.kept = [{ folder, question }, ...this.kept.filter((each) => each.folder !== folder)].slice(0, MOST_KEPT);
    // A settings file that cannot be written must not interrupt the work.
    host.call('setPreference', PREFERENCE, this.kept).catch(() => undefined);
  }
}

export const usualControls = ({ drivingControls, model }: CaseView): readonly string[] =>
  drivingControls.length > 0 ? drivingControls : model.controls.map(({ name }) => name);

export function isSameQuestion(a: PlanQuestion, b: PlanQuestion): boolean {
  const numbersOf = (texts: PlanQuestion['keys']) =>
    Object.fromEntries(Object.entries(texts).map(([key, text]) => [key, parseNumber(text) ?? text]));
  const meaningOf = ({ shape, controls, keys, limits }: PlanQuestion) => [
    shape,
    controls,
    numbersOf(keys),
    numbersOf(limits),
  ];
  return isSameValue(meaningOf(a), meaningOf(b));
}

export const planForms = new PlanForms();

let hasLoaded = false;
let isPlanComing = false;

// A new design fills the form, however it was asked for. A plan that is only sent again must leave it alone.
host.listen((event) => {
  if (event.type === 'case' && !hasLoaded) {
    hasLoaded = true;
    planForms.load().catch(() => (hasLoaded = false));
  }
  if (event.type === 'reveal') isPlanComing ||= event.panel === 'plan';
  if (event.type === 'results' && isPlanComing) {
    isPlanComing = false;
    if (host.view && event.results.plan) planForms.keep(host.view, event.results.plan.question);
  }
});
