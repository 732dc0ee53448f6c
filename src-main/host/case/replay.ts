import type { ConsoleLine, HostEvent } from '../../../src-core/protocol/messages.ts';
import type { CaseState } from '../../../src-core/protocol/views.ts';

const TRANSCRIPT_LINES = 5000;
/** Events that replace their predecessor, in the order that a window needs them. */
const LASTING: readonly HostEvent['type'][] = ['measured', 'computed', 'view', 'results', 'busy'];

/** What a window that arrives late must be told about the open case. */
export class Replay {
  private readonly latest = new Map<HostEvent['type'], HostEvent>([['busy', { type: 'busy', isBusy: false }]]);
  private transcript: ConsoleLine[] = [];

  note(event: HostEvent): void {
    // Events are merged, since a view leaves out its glossary when that has not changed.
    if (LASTING.includes(event.type)) this.latest.set(event.type, { ...this.latest.get(event.type), ...event });
    if (event.type === 'console') this.transcript = this.transcript.concat(event.lines).slice(-TRANSCRIPT_LINES);
  }

  forgetTranscript(): void {
    this.transcript = [];
  }

  events(): HostEvent[] {
    return [
      { type: 'case', isOpen: true },
      { type: 'console', lines: this.transcript },
      ...LASTING.flatMap((type) => this.latest.get(type) ?? []),
    ];
  }

  get view(): CaseState | undefined {
    const event = this.latest.get('view');
    return event?.type === 'view' ? event.view : undefined;
  }
}
