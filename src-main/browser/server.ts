import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { type WebSocket, WebSocketServer } from 'ws';
import { UserError } from '../../src-core/base/errors.ts';
import type { HostMessage, Request, Transport } from '../../src-core/protocol/messages.ts';
import { decode, encode } from '../../src-core/protocol/wire.ts';
import type { Host } from '../host/host.ts';
import { pageFile } from '../host/installation/page.ts';
import { isOwnRequest, newSecret, pathAfter } from './gate.ts';

const LOOPBACK = '127.0.0.1';
const UNSUPPORTED_DATA = 1003;

interface Server {
  /** Its first path part is the token, so every file of the page and its socket need it. */
  readonly address: string;
  /** Leads to `address`, once. It is for a browser's command line, which other users of the machine can read. */
  readonly singleUseAddress: string;
  close(): void;
}

function decodeRequest(bytes: Uint8Array): Request | null {
  try {
    const request = decode(bytes) as Request;
    return typeof request.id === 'number' && Array.isArray(request.args) ? request : null;
  } catch {
    return null;
  }
}

function socketTransport(socket: WebSocket): Transport<HostMessage, Request> {
  return {
    send: (message) => socket.send(encode(message)),
    listen(receive) {
      const onMessage = (bytes: Buffer) => {
        const request = decodeRequest(bytes);
        if (request) receive(request);
        else socket.close(UNSUPPORTED_DATA);
      };
      socket.on('message', onMessage);
      return () => socket.off('message', onMessage);
    },
  };
}

function refuse(response: ServerResponse, status: number, reason: string): void {
  response.writeHead(status, { 'content-type': 'text/plain; charset=utf-8' }).end(`${reason}\n`);
}

/** Serves the window to browsers on this machine. Port 0 takes any that is free. */
export async function startServer(host: Host, port: number): Promise<Server> {
  const token = newSecret();
  let ticket = newSecret();
  const admittedPath = (request: IncomingMessage) => (isOwnRequest(request) ? pathAfter(token, request) : null);

  async function respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const path = admittedPath(request);
    const hasTicket = isOwnRequest(request) && pathAfter(ticket, request) !== null;
    if (hasTicket) ticket = newSecret();
    if (hasTicket || path === '') return void response.writeHead(302, { location: `/${token}/` }).end();
    if (path === null) return refuse(response, 403, 'Use the whole address that `pest serve` printed.');
    if (request.method !== 'GET' && request.method !== 'HEAD') return refuse(response, 405, 'Only GET is served.');
    const file = await pageFile(path);
    if (file) response.writeHead(200, file.headers).end(file.body);
    else refuse(response, 404, 'There is no such file.');
  }

  const sockets = new WebSocketServer({ noServer: true });
  const server = createServer((request, response) => void respond(request, response));
  server.on('upgrade', (request, stream, head) => {
    stream.on('error', () => stream.destroy());
    if (admittedPath(request) !== '/socket' || request.headers.origin === undefined) {
      return void stream.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n', () => stream.destroy());
    }
    sockets.handleUpgrade(request, stream, head, (socket) => {
      socket.on('error', () => socket.terminate());
      socket.on('close', host.connect(socketTransport(socket)));
    });
  });

  await once(server.listen(port, LOOPBACK), 'listening').catch(({ code }: NodeJS.ErrnoException) => {
    const cause = code === 'EADDRINUSE' ? 'it is in use' : `the system refused (${code})`;
    throw new UserError(`Cannot listen on port ${port}: ${cause}. Choose another with --port, or leave that out.`);
  });
  const origin = `http://${LOOPBACK}:${(server.address() as AddressInfo).port}`;
  return {
    address: `${origin}/${token}/`,
    singleUseAddress: `${origin}/${ticket}`,
    close() {
      for (const socket of sockets.clients) socket.terminate();
      server.close().closeAllConnections();
    },
  };
}
