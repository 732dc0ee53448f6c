/** An open case. It runs commands, and is the only place where the workspace is replaced. */
import { describeError, NeedsPermission, Stopped, UserError } from '../base/errors.ts';
import { LIMITS } from '../base/limits.ts';
import type { Context, SessionState } from '../commands/command.ts';
import { parseLine, runCommand } from '../commands/running/run-command.ts';
import { defaultStatusFile } from '../commands/save.ts';
import { recordFit } from '../commands/fitting/keep-fit.ts';
import { COMMANDS, VOCABULARY } from '../commands/table.ts';
import { complete } from '../protocol/completion.ts';
import type { CommandOutcome } from '../protocol/messages.ts';
import { CaseHistory } from '../workspace/case-history.ts';
import { Evaluation } from '../workspace/evaluation.ts';
import { haveSameFits } from '../workspace/kept-results.ts';
import { withChecksKept } from '../workspace/present-fit.ts';
import type { Startup } from '../workspace/startup.ts';
import { tracesFor } from '../workspace/traces.ts';
import { dataFileNamesOf, hasSameStatus, isAsFitted, isSameWork, type Workspace } from '../workspace/workspace.ts';
import type { Permitted } from '../workspace/write-gate.ts';
import { accessOf } from './access.ts';
import type { Environment } from './environment.ts';
import { firstSessionState } from './first-state.ts';
import { LIVE_ITERATIONS, refitted } from './live-fit.ts';
import { Messenger } from './messenger.ts';
import { paced } from './pacing.ts';
import { Presenter } from './presenter.ts';
import { takeSnapshot } from './snapshot.ts';
import { UndoStack } from './undo-stack.ts';

/** An error that already names its command file and line. */
class LocatedError extends UserError {}

/** A command may need the work as it is, as it was recorded, and as it will be. */
const KEPT_EVALUATIONS = 4;

const isStepFrom = (before: Workspace, next: Workspace): boolean =>
  !hasSameStatus(next, before) ||
  !haveSameFits(next.kept, before.kept) ||
  next.sources !== before.sources ||
  next.model !== before.model;

export class Session {
  readonly environment: Environment;
  readonly messenger: Messenger;
  readonly history: CaseHistory;
  readonly sessionState: SessionState;
  /** An entry that holds the work of a program that crashed, until the user has gone back to it. */
  recoveredEntry: number | null = null;
  /** After `quit` or `abort`. */
  hasEnded = false;
  private readonly presenter: Presenter | null;
  private readonly undoStack = new UndoStack();
  private current: Workspace;
  private recentEvaluations: Evaluation[] = [];
  private doDepth = 0;
  /** Several commands are running as one step. */
  private isInGesture = false;
  private permitted: Permitted = 'all';
  private drafted: Workspace | null = null;

  constructor(environment: Environment, messenger: Messenger, startup: Startup) {
    const { workspace } = startup;
    this.environment = environment;
    this.messenger = messenger;
    this.current = workspace;
    this.presenter = environment.usage === 'window' ? new Presenter(messenger) : null;
    this.sessionState = firstSessionState(startup, environment.files);
    const historyEnvironment = {
      store: environment.store,
      isInteractive: environment.usage !== 'script',
      figuresOf: (work: Workspace) => {
        const { cost, merit } = messenger.unstoppably(() => this.evaluation(work).match);
        return { cost, merit };
      },
      warn: messenger.warn,
      onChange: () => messenger.emit({ type: 'historyChanged' }),
    };
    this.history = new CaseHistory(historyEnvironment, workspace);
    this.adopt(workspace);
  }

  get workspace(): Workspace {
    return this.current;
  }

  /** The first fault in a file that the case reads as it opens, unless a command has since made up for it. */
  get startupError(): string | null {
    return Object.values(this.sessionState.startupFaults).find(Boolean) ?? null;
  }

  /** A typed command. Never rejects: a failure is printed, and returned. */
  execute(line: string): Promise<CommandOutcome> {
    return this.gesture([line], 'all');
  }

  /** What one click does. Several commands are one step to undo, and all or none of them count. It rejects only to ask about a file. */
  async gesture(lines: readonly string[], permitted: Permitted): Promise<CommandOutcome> {
    let error: string | null = null;
    this.messenger.begin();
    try {
      await this.permitting(permitted, () =>
        lines.length === 1 ? this.echoAndPerform(lines[0]) : this.performTogether(lines),
      );
    } catch (thrown) {
      if (thrown instanceof NeedsPermission) throw thrown;
      error = describeError(thrown);
      this.messenger.print(error, 'error');
    } finally {
      this.settle();
    }
    if (this.hasEnded) this.messenger.emit({ type: 'exit' });
    return { ok: error === null, error };
  }

  complete(line: string): ReturnType<typeof complete> {
    return complete(line, { model: this.workspace.model.outline, vocabulary: VOCABULARY });
  }

  /** Unsaved work goes into the history. If that fails, its draft stays. */
  close(): void {
    const { history, workspace, sessionState, environment, messenger } = this;
    history.keep(workspace, 'closing');
    const isKept = !history.lacks(workspace);
    if (isKept) history.keepDraft(null);
    if (environment.usage === 'terminal' && !isSameWork(workspace, sessionState.saved)) {
      if (!isKept) messenger.warn('The unsaved work could not be put into the history.');
      else if (history.head)
        messenger.print(`The unsaved work is in the history: revert ${history.head} brings it back.`);
    }
    environment.store.close();
    messenger.flush();
  }

  readonly evaluation = (workspace = this.workspace): Evaluation => {
    const known = this.recentEvaluations.find((evaluation) => evaluation.workspace === workspace);
    if (known) return known;
    const shownTraces = () => (this.presenter ? tracesFor(this.sessionState.plot) : 'none');
    const evaluation = new Evaluation(
      workspace,
      this.messenger.report('Integrating'),
      shownTraces,
      this.recentEvaluations,
    );
    const [present, others] = [true, false].map((wanted) =>
      this.recentEvaluations.filter((each) => (each.workspace === this.workspace) === wanted),
    );
    this.recentEvaluations = [evaluation, ...present, ...others].slice(0, KEPT_EVALUATIONS);
    return evaluation;
  };

  /** Shows the present work, and protects it from a crash. A fault in one does not keep the other from being done. */
  settle(): void {
    for (const step of [() => this.present(this.workspace, false), () => this.saveDraft(this.workspace)]) {
      try {
        step();
      } catch (error) {
        this.messenger.print(describeError(error), 'error');
      }
    }
    this.messenger.flush();
  }

  /** What the window shows in place of the work, during a drag. */
  previewed: Workspace | undefined;

  present(workspace: Workspace, isPassing: boolean): void {
    this.previewed = isPassing ? workspace : undefined;
    const { plot, liveFit, isNew, startupFaults, defaultDataFile, saved } = this.sessionState;
    this.presenter?.present(
      workspace,
      this.evaluation,
      {
        statusFile: defaultStatusFile({ files: this.environment.files, sessionState: this.sessionState, workspace }),
        plot,
        liveFit,
        isNew,
        faults: startupFaults,
        unreadFile: defaultDataFile,
        folder: this.environment.files.folder,
        hasUnsavedWork: !isSameWork(this.workspace, saved),
        canUndo: this.undoStack.can('undo'),
        canRedo: this.undoStack.can('redo'),
        historyHead: this.history.head,
        recoveredEntry: this.recoveredEntry,
      },
      isPassing,
    );
  }

  /** `purpose` tells the files that this command writes from those of another. */
  context(purpose = '', permitted = this.permitted): Context {
    const { workspace, history, sessionState, evaluation, environment, messenger } = this;
    const { usage, files, passRunner, performTrials } = environment;
    const { print, warn, emit, report, throwIfStopped, unstoppably } = messenger;
    return {
      ...accessOf(this, purpose, permitted),
      usage,
      workspace,
      files,
      history,
      sessionState,
      passRunner,
      performTrials,
      report,
      evaluation,
      print,
      warn,
      emit,
      throwIfStopped,
      unstoppably,
      commands: COMMANDS,
      showInProgress: paced(this.presenter && ((work) => this.present(work, true)), (work) => this.saveDraft(work)),
      runLines: (file, lines) => this.runLines(file, lines),
      step: (direction) => this.step(direction),
      exit: () => (this.hasEnded = true),
    };
  }

  private async permitting(permitted: Permitted, work: () => Promise<void>): Promise<void> {
    const before = this.permitted;
    this.permitted = permitted;
    await work().finally(() => (this.permitted = before));
  }

  private echoAndPerform(line: string): Promise<void> {
    if (this.presenter) this.messenger.print(line, 'command');
    return this.perform(line);
  }

  private async performTogether(lines: readonly string[]): Promise<void> {
    const before = { workspace: this.workspace, position: this.history.position };
    const sessionState = { ...this.sessionState, startupFaults: { ...this.sessionState.startupFaults } };
    this.isInGesture = true;
    try {
      for (const line of lines) {
        this.messenger.throwIfStopped();
        await this.echoAndPerform(line);
      }
      if (
        this.sessionState.liveFit &&
        !isAsFitted(this.workspace) &&
        lines.some((line) => parseLine(line, COMMANDS)?.command.isEdit)
      )
        this.adopt(this.fitLive(this.workspace));
    } catch (error) {
      if (this.workspace !== before.workspace) this.messenger.print('The commands before it were taken back.');
      this.current = before.workspace;
      this.history.moveTo(before.position);
      Object.assign(this.sessionState, sessionState);
      throw error;
    } finally {
      this.isInGesture = false;
    }
    if (isStepFrom(before.workspace, this.workspace)) this.undoStack.push(lines.join('; '), before);
  }

  private async perform(line: string): Promise<void> {
    const parsed = parseLine(line, COMMANDS);
    if (!parsed) return;
    const { command, text } = parsed;
    if (this.environment.usage === 'script' && this.startupError && !command.canMendStartup)
      throw new UserError(this.startupError);
    // These commands read `#3` as text. In any other it begins a comment, which is seldom meant.
    if (!['checkpoint', 'revert', 'history', 'diff', 'system'].includes(command.name) && /^[^#"']*\s#\d/.test(text))
      this.messenger.warn(
        `In "${line.trim()}", all from the # on is a comment; put quotes around a name that has one.`,
      );
    const { workspace, history, sessionState } = this;
    const { position } = history;
    const wasLive = sessionState.liveFit;
    history.beginCommand(line.trim());
    let next: Workspace | undefined;
    try {
      next = await runCommand(parsed, this.context(command.name + text.trimEnd()));
    } catch (error) {
      // Entries that it made on its way stay, as a branch that the work does not descend from.
      if (this.workspace === workspace && history.position.recorded !== position.recorded) history.moveTo(position);
      throw error;
    }
    if (!next) return;
    if (isStepFrom(workspace, next)) history.finishCommand();
    if (!this.isInGesture) {
      if (command.isEdit && sessionState.liveFit && (isStepFrom(workspace, next) || !wasLive))
        next = this.fitLive(next);
      if (isStepFrom(workspace, next)) this.undoStack.push(line.trim(), { workspace, position });
    }
    this.adopt(next);
  }

  private fitLive(edited: Workspace): Workspace {
    const next = refitted(edited, this.context());
    if (next === edited || !next.lastFit) return edited;
    const label = `iterate ${LIVE_ITERATIONS}`;
    this.history.beginCommand(label);
    const { converged, message } = next.lastFit.outcome;
    this.messenger.print(`Live fit: ${message}`, converged ? 'output' : 'warning');
    const recorded = recordFit(next, label, this.context());
    this.history.finishCommand();
    return recorded;
  }

  adopt(next: Workspace): void {
    const { data: before } = this.workspace;
    this.current = withChecksKept(next);
    this.history.noteResults(this.current);
    if (this.history.head === this.recoveredEntry) this.recoveredEntry = null;
    for (const name of dataFileNamesOf(next)) this.sessionState.dataFilesRead.add(name);
    if (next.data === before) return;
    this.messenger.print(next.data?.warnings.filter((warning) => !before?.warnings.includes(warning)) ?? [], 'warning');
    this.undoStack.forgetOldData(before);
  }

  private step(direction: 'undo' | 'redo'): ReturnType<Context['step']> {
    const { command, state } = this.undoStack.step(direction, {
      workspace: this.workspace,
      position: this.history.position,
    });
    this.history.moveTo(state.position);
    this.current = state.workspace;
    return { command, workspace: state.workspace };
  }

  private async runLines(file: string, lines: readonly string[]): Promise<void> {
    if (this.doDepth >= LIMITS.doDepth)
      throw new UserError(`Command files nest more than ${LIMITS.doDepth} deep; does ${file} call itself?`);
    this.doDepth++;
    try {
      for (const [index, line] of lines.entries()) {
        this.messenger.throwIfStopped();
        if (this.hasEnded) return;
        if (line.trim() !== '') this.messenger.print(line, 'command');
        // The window cannot ask about a file and then repeat half of a command file, so its lines may write anything.
        await this.permitting('all', () => this.perform(line)).catch((error: unknown) => {
          const isLocated = error instanceof LocatedError || error instanceof Stopped;
          throw isLocated ? error : new LocatedError(`${file}:${index + 1}: ${describeError(error)}`);
        });
      }
    } finally {
      this.doDepth--;
    }
  }

  private saveDraft(workspace: Workspace): void {
    if (this.environment.usage === 'script') return;
    this.environment.onSnapshot?.(takeSnapshot(workspace, this.sessionState, this.history.position));
    const draft = isSameWork(workspace, this.sessionState.saved) ? null : workspace;
    if (draft !== this.drafted) this.history.keepDraft(draft);
    this.drafted = draft;
  }
}
