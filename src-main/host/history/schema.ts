import type { Database } from 'better-sqlite3';
import { UserError } from '../../../src-core/base/errors.ts';

/** "pEst" in ASCII. */
const APPLICATION_ID = 0x70457374;

/** Step n takes a database from version n to n + 1. Released steps never change. */
const STEPS = [
  `CREATE TABLE models (id INTEGER PRIMARY KEY, text TEXT NOT NULL UNIQUE) STRICT;
   CREATE TABLE entries (
     id INTEGER PRIMARY KEY,
     parent INTEGER,
     kind TEXT NOT NULL,
     label TEXT NOT NULL,
     commands TEXT NOT NULL,
     time TEXT NOT NULL,
     cost REAL,
     status TEXT NOT NULL,
     model INTEGER NOT NULL REFERENCES models,
     dataHash TEXT
   ) STRICT;
   CREATE TABLE drafts (
     ownerId TEXT PRIMARY KEY,
     owner TEXT,
     lastSeen INTEGER NOT NULL,
     record TEXT NOT NULL
   ) STRICT;`,
  // The statuses of older entries are upgraded as they are read.
  `ALTER TABLE entries ADD COLUMN merit REAL;
   ALTER TABLE entries ADD COLUMN estimator TEXT NOT NULL DEFAULT 'output-error';`,
  'ALTER TABLE entries ADD COLUMN results TEXT;',
];

/** 0 for a database that has no tables yet. Refuses one that this program must not touch. */
export function schemaVersion(database: Database): number {
  const { version, application, tables } = database
    .prepare(
      `SELECT user_version AS version, application_id AS application, (SELECT count(*) FROM sqlite_schema) AS tables
       FROM pragma_user_version, pragma_application_id`,
    )
    .get() as { version: number; application: number; tables: number };
  if (application !== APPLICATION_ID && tables > 0) {
    throw new UserError(`${database.name} is another program's database. Move it away to start a new history.`);
  }
  if (version > STEPS.length) {
    throw new UserError(
      `${database.name} was written by a newer pEst Workstation (history version ${version}; this one knows ` +
        `${STEPS.length}) and is left as it is. Update the program to use it.`,
    );
  }
  return version;
}

/** Call it inside a write transaction, so that two programs cannot both do it. */
export function upgradeSchema(database: Database): void {
  const steps = STEPS.slice(schemaVersion(database));
  if (steps.length === 0) return;
  for (const step of steps) database.exec(step);
  database.pragma(`application_id = ${APPLICATION_ID}`);
  database.pragma(`user_version = ${STEPS.length}`);
}
