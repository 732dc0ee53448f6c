import { randomBytes, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

export const newSecret = (): string => randomBytes(24).toString('base64url');

/** The rest of the request's path, if its first part is the secret. */
export function pathAfter(secret: string, { url = '' }: IncomingMessage): string | null {
  const [, first = '', rest = ''] = /^\/([^/?]*)([^?]*)/.exec(url) ?? [];
  const [given, expected] = [Buffer.from(first), Buffer.from(secret)];
  return given.length === expected.length && timingSafeEqual(given, expected) ? rest : null;
}

/**
 * Whether a request was meant for this server, by one of its own pages. The Host check stops a site whose name has
 * been pointed at the loopback address; the Origin check stops any other page that the user has open.
 */
export function isOwnRequest({ headers: { host, origin }, socket }: IncomingMessage): boolean {
  const ownHosts = ['127.0.0.1', 'localhost'].map((name) => new URL(`http://${name}:${socket.localPort}`).host);
  return host !== undefined && ownHosts.includes(host) && (origin === undefined || origin === `http://${host}`);
}
