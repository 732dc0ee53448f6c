/** The SQL of the history. Arguments and results are JSON values, so that another process can do the work. */
import type { Database } from 'better-sqlite3';
import type { HistoryEntry, HistoryRecord, HistorySummary } from '../../../src-core/status/history-store.ts';
import { type StoredStatus, upgradedStatus } from '../../../src-core/status/upgrade.ts';
import { read, write } from './database.ts';
import type { HistoryFile } from './history-file.ts';
import { isRunning, type Owner } from './owner.ts';
import { schemaVersion } from './schema.ts';

/** Reading leaves a database of an older version as it is. */
const summaryColumns = (database: Database): string =>
  'entries.id, parent, kind, label, commands, time, cost, ' +
  (schemaVersion(database) < 2 ? "NULL AS merit, 'output-error' AS estimator" : 'merit, estimator');

/** What the draft of an older release lacks. */
const LATER_COLUMNS = { merit: null, estimator: 'output-error', results: null };

type WithJson<Row, Column extends keyof Row> = Omit<Row, Column> & Record<Column, string>;

interface Draft {
  readonly ownerId: string;
  /** Null once its program has closed the case. */
  readonly owner: string | null;
  readonly lastSeen: number;
  readonly record: string;
}

function insert(database: Database, record: HistoryRecord): number {
  database.prepare('INSERT OR IGNORE INTO models (text) VALUES (?)').run(record.modelText);
  const { lastInsertRowid } = database
    .prepare(
      `INSERT INTO entries (parent, kind, label, commands, time, cost, merit, estimator, status, model, dataHash, results)
       SELECT @parent, @kind, @label, @commands, @time, @cost, @merit, @estimator, @status, id, @dataHash, @results
       FROM models WHERE text = @modelText`,
    )
    .run({
      ...LATER_COLUMNS,
      ...record,
      commands: JSON.stringify(record.commands),
      status: JSON.stringify(record.status),
    });
  return Number(lastInsertRowid);
}

const deleteDraft = (database: Database, ownerId: string) =>
  database.prepare('DELETE FROM drafts WHERE ownerId = ?').run(ownerId);

function othersDrafts(database: Database, self: Owner): (Draft & { runningOwner: Owner | null })[] {
  const drafts = database.prepare<[string], Draft>('SELECT * FROM drafts WHERE ownerId <> ? ORDER BY lastSeen');
  return drafts.all(self.id).map((draft) => {
    const owner = draft.owner === null ? null : (JSON.parse(draft.owner) as Owner);
    return { ...draft, runningOwner: owner && isRunning(owner, draft.lastSeen, self) ? owner : null };
  });
}

const abandonedDrafts = (database: Database, self: Owner) =>
  othersDrafts(database, self).filter((draft) => !draft.runningOwner);

export const operations = {
  add: (file: HistoryFile, record: HistoryRecord): number => write(file, (database) => insert(database, record)),

  amend: (file: HistoryFile, id: number, results: string | null): void =>
    write(file, (database) => void database.prepare('UPDATE entries SET results = ? WHERE id = ?').run(results, id)),

  list: (file: HistoryFile): HistorySummary[] =>
    read(file, (database) =>
      database
        .prepare<[], WithJson<HistorySummary, 'commands'>>(
          `SELECT ${summaryColumns(database)},
             iif(json_valid(status), status ->> '$.dataFiles[0].file', NULL) AS dataFile
           FROM entries ORDER BY id`,
        )
        .all()
        .map((row) => ({ ...row, commands: JSON.parse(row.commands) as string[] })),
    ) ?? [],

  get: (file: HistoryFile, id: number): HistoryEntry | undefined =>
    read(file, (database) => {
      const row = database
        .prepare<[number], WithJson<HistoryEntry, 'commands' | 'status'>>(
          `SELECT ${summaryColumns(database)}, status, text AS modelText, dataHash,
             ${schemaVersion(database) < 3 ? 'NULL AS results' : 'results'}
           FROM entries JOIN models ON models.id = model WHERE entries.id = ?`,
        )
        .get(id);
      if (!row) return undefined;
      const status = upgradedStatus(JSON.parse(row.status) as StoredStatus);
      return { ...row, commands: JSON.parse(row.commands) as string[], status };
    }),

  keepDraft: (file: HistoryFile, self: Owner, record: HistoryRecord): void =>
    write(file, (database) => {
      const replace = database.prepare('REPLACE INTO drafts VALUES (?, ?, ?, ?)');
      replace.run(self.id, JSON.stringify(self), Date.now(), JSON.stringify(record));
    }),

  dropDraft: (file: HistoryFile, self: Owner): void => write(file, (database) => void deleteDraft(database, self.id)),

  releaseDraft: (file: HistoryFile, self: Owner): void =>
    write(file, (database) => void database.prepare('UPDATE drafts SET owner = NULL WHERE ownerId = ?').run(self.id)),

  adoptAbandonedDrafts(file: HistoryFile, self: Owner): number[] {
    if (!read(file, (database) => abandonedDrafts(database, self).length)) return [];
    // Looked up again under the write lock, so that two programs cannot both adopt one draft.
    return write(file, (database) =>
      abandonedDrafts(database, self).map((draft) => {
        deleteDraft(database, draft.ownerId);
        return insert(database, { ...(JSON.parse(draft.record) as HistoryRecord), kind: 'kept' });
      }),
    );
  },

  othersAtWork: (file: HistoryFile, self: Owner): Owner[] =>
    read(file, (database) => othersDrafts(database, self).flatMap((draft) => draft.runningOwner ?? [])) ?? [],
};

export type Operations = typeof operations;
