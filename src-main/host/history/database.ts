import { mkdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type Sqlite from 'better-sqlite3';
import { UserError } from '../../../src-core/base/errors.ts';
import { writeAtomically } from '../files/atomic-write.ts';
import { packageRequire } from '../installation/installed-package.ts';
import { type HistoryFile, historyExists } from './history-file.ts';
import { schemaVersion, upgradeSchema } from './schema.ts';

const LOCK_PATIENCE_MS = 5000;

const CAUSES: readonly (readonly [code: RegExp, cause: string])[] = [
  [/^(SQLITE_FULL|ENOSPC|EDQUOT)/, 'the disk is full. Free some space and try again; earlier entries are safe.'],
  [/^SQLITE_(CORRUPT|NOTADB|ERROR)/, 'it is damaged, and is left as it is. Move it away to start a new history.'],
  [/^SQLITE_(BUSY|LOCKED)/, 'another program has it locked. Try again when that has finished.'],
  [/^(SQLITE_(READONLY|CANTOPEN|PERM)|EACCES|EPERM|EROFS)/, 'it cannot be opened for writing. Check its permissions.'],
  [/^(SQLITE_IOERR|E[A-Z]+$)/, 'the disk refused. Check that it is present and not full; earlier entries are safe.'],
];

function explain(error: unknown, path: string): unknown {
  const code = error instanceof SyntaxError ? 'SQLITE_CORRUPT' : ((error as NodeJS.ErrnoException).code ?? '');
  const cause = CAUSES.find(([pattern]) => pattern.test(code))?.[1];
  return cause ? new UserError(`Cannot use the history ${path}: ${cause}`) : error;
}

/**
 * Opens the database for one piece of work. Holding nothing open in between lets the user move, copy or mend the
 * file at any time. The default rollback journal, unlike WAL, works on a network share and leaves a single file.
 */
function withDatabase<Result>(path: string, work: (database: Sqlite.Database) => Result): Result {
  const Database = packageRequire()('better-sqlite3') as typeof Sqlite;
  const database = new Database(path, { timeout: LOCK_PATIENCE_MS });
  try {
    return work(database);
  } finally {
    database.close();
  }
}

/** Undefined where there is no history yet. */
export function read<Result>(file: HistoryFile, query: (database: Sqlite.Database) => Result): Result | undefined {
  if (!historyExists(file)) return undefined;
  const path = file.seed ?? file.path;
  try {
    return withDatabase(path, (database) => (schemaVersion(database) > 0 ? query(database) : undefined));
  } catch (error) {
    throw explain(error, path);
  }
}

/** All of the change is on disk when this returns, or none of it is. */
export function write<Result>({ path, seed }: HistoryFile, change: (database: Sqlite.Database) => Result): Result {
  try {
    mkdirSync(dirname(path), { recursive: true });
    if (seed) writeAtomically(path, path, [readFileSync(seed)]);
    return withDatabase(path, (database) => {
      // EXTRA also waits for the journal's removal, which is what commits, so an entry outlives a power cut.
      database.pragma('synchronous = EXTRA');
      // On macOS a plain fsync leaves the data in the disk's own cache.
      database.pragma('fullfsync = ON');
      const transaction = database.transaction(() => {
        upgradeSchema(database);
        return change(database);
      });
      return transaction.immediate();
    });
  } catch (error) {
    throw explain(error, path);
  }
}
