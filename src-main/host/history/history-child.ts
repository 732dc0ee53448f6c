/** Does one history operation for a Node that cannot load SQLite: a request on standard input, the reply on output. */
import { text } from 'node:stream/consumers';
import type { Request } from '../../../src-core/protocol/messages.ts';
import { answer } from '../../../src-core/protocol/server.ts';
import { operations } from './operations.ts';

void text(process.stdin)
  .then((request) => answer(operations, JSON.parse(request) as Request))
  .then((reply) => process.stdout.write(JSON.stringify(reply)));
