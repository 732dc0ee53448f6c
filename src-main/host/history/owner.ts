import { hostname, uptime } from 'node:os';

/** The program that holds a draft, or has a case open. */
export interface Owner {
  /** Differs for each opening of a history. */
  readonly id: string;
  readonly machine: string;
  readonly pid: number;
  /** When the machine started, in milliseconds since 1970: after a restart, the same pid is another program. */
  readonly bootTime: number;
}

const CLOCK_SLACK_MS = 60_000;
/** A program on another machine cannot be asked, so it counts as running for this long after its last sign of life. */
const REMOTE_PATIENCE_MS = 12 * 3600_000;

export function thisProgram(): Owner {
  return {
    id: crypto.randomUUID(),
    machine: hostname(),
    pid: process.pid,
    bootTime: Math.round(Date.now() - 1000 * uptime()),
  };
}

/** An earlier opening by this very process does not count: its worker was replaced, or is about to be. */
export function isAnotherRunningProgram(other: Owner, lastSeen: number, self: Owner): boolean {
  if (other.machine !== self.machine) return Date.now() - lastSeen < REMOTE_PATIENCE_MS;
  if (other.pid === self.pid || Math.abs(other.bootTime - self.bootTime) > CLOCK_SLACK_MS) return false;
  try {
    return process.kill(other.pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}
