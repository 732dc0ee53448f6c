/**
 * The rows of an unfinished campaign, a line of JSON each, beside its table. A row is used again only while the
 * program, the command file and every file that its case read are as they were.
 */
import { createHash } from 'node:crypto';
import { appendFileSync, existsSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { version } from '../../../package.json';
import { extensionOf, isNamedCurrent, isNamedMeasured } from '../../../src-core/base/file-names.ts';
import { attempt } from '../files/file-errors.ts';
import type { Row } from './row.ts';

/** The files that a case finds by their names, so that a new one changes the result too. */
const isFoundByName = (name: string) => isNamedMeasured(name) || isNamedCurrent(name) || extensionOf(name) === '.model';

export interface FinishedCase {
  readonly row: Row;
  readonly filesRead: readonly string[];
}

interface Line extends FinishedCase {
  readonly stamp: string;
}

function describeInputs({ row: { path }, filesRead }: FinishedCase): unknown {
  const names = readdirSync(statSync(path).isDirectory() ? path : dirname(path));
  const files = filesRead.map((file) => {
    const { size, mtimeMs, ctimeMs } = statSync(file);
    return [file, size, mtimeMs, ctimeMs];
  });
  return [names.filter(isFoundByName).sort(), files];
}

export class Journal {
  private readonly path: string;
  private readonly commandFile: string;

  constructor(table: string, commandFile: string) {
    this.path = `${table}.partial`;
    this.commandFile = commandFile;
  }

  /** Gives the rows that still hold, by their case's path. It also proves, before any work, that we can write here. */
  resume(): Map<string, Row> {
    const text = existsSync(this.path) ? attempt(`read ${this.path}`, () => readFileSync(this.path, 'utf8')) : '';
    // A crash may have left the last line without its end.
    this.append('');
    const rows = new Map<string, Row>();
    for (const json of text.split('\n')) {
      try {
        const line = JSON.parse(json) as Line;
        if (line.stamp === this.stamp(line)) rows.set(line.row.path, line.row);
      } catch {
        // The line is torn, or one of its files is gone: the case runs again.
      }
    }
    return rows;
  }

  /** The stamp is taken now, after the commands, because they may have saved over what the case read. */
  add(finished: FinishedCase): void {
    // A failure may have been the machine's, so it is tried again.
    if (finished.row.outcome === 'failed') return;
    if (![finished.row.path, ...finished.filesRead].every(existsSync)) return;
    this.append(JSON.stringify({ ...finished, stamp: this.stamp(finished) } satisfies Line));
  }

  remove(): void {
    rmSync(this.path, { force: true });
  }

  private stamp(finished: FinishedCase): string {
    const inputs = JSON.stringify([version, this.commandFile, describeInputs(finished)]);
    return createHash('sha256').update(inputs).digest('base64url');
  }

  private append(line: string): void {
    attempt(`write ${this.path}`, () => appendFileSync(this.path, `${line}\n`));
  }
}
