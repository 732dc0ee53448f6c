import os from 'node:os';
import { readFileSync } from 'node:fs';
import { readSettings, writeSettings } from '../files/user-settings.ts';

/** The program that holds a draft, or has a case open. */
export interface Owner {
  /** Differs for each opening of a case, but outlasts a restart of its thread. */
  readonly id: string;
  readonly machine: string;
  /** Identifies the machine on macOS, where the host name changes with the network. */
  readonly machineId?: string;
  readonly pid: number;
  /** When the machine started, in milliseconds since 1970: after a restart, the same pid is another program. */
  readonly bootTime: number;
}

const CLOCK_SLACK_MS = 60_000;
/** A program on another machine cannot be asked, so it counts as running for this long after its last sign of life. */
const REMOTE_PATIENCE_MS = 12 * 3600_000;

export function thisProgram(id: string = crypto.randomUUID()): Owner {
  return {
    id,
    machine: os.hostname(),
    ...(process.platform === 'darwin' && { machineId: rememberedMachineId() }),
    pid: process.pid,
    bootTime: Math.round(Date.now() - 1000 * os.uptime()),
  };
}

function rememberedMachineId(): string | undefined {
  if (typeof readSettings('machine').id !== 'string') writeSettings('machine', { id: crypto.randomUUID() });
  const { id } = readSettings('machine');
  return typeof id === 'string' ? id : undefined;
}

export const isSameMachine = (a: Owner, b: Owner): boolean =>
  a.machineId && b.machineId ? a.machineId === b.machineId : a.machine === b.machine;

export function isRunning(other: Owner, lastSeen: number, self: Owner): boolean {
  if (!isSameMachine(other, self)) return Date.now() - lastSeen < REMOTE_PATIENCE_MS;
  if (Math.abs(other.bootTime - self.bootTime) > CLOCK_SLACK_MS) return false;
  // In a container each run may get the same pid. The owner is then this process only if it was seen after this process
  // began.
  if (other.pid === self.pid) return lastSeen > Date.now() - 1000 * process.uptime();
  try {
    return process.kill(other.pid, 0) && !isZombie(other.pid);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** A killed process keeps its number until its parent collects it, which in a container may be never. */
function isZombie(pid: number): boolean {
  return process.platform === 'linux' && /^State:\s+Z/m.test(readFileSync(`/proc/${pid}/status`, 'latin1'));
}
