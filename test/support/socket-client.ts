import { once } from 'node:events';
import { WebSocket } from 'ws';
import { decode, encode } from '../../src-core/protocol/wire.ts';
import { protocolClient } from './protocol-client.ts';

export const ADDRESS = /^http\S+(?=\n)/;

/** Connects to `pest serve` as its page would. It rejects if the server refuses. */
export async function socketClient(address, headers = { origin: new URL(address).origin }) {
  const socket = new WebSocket(new URL('socket', address), { headers });
  await once(socket, 'open');
  const client = protocolClient({
    send: (request) => socket.send(encode(request)),
    listen: (receive) => socket.on('message', (bytes) => receive(decode(bytes))),
  });
  await client.call('attach');
  return { ...client, socket };
}
