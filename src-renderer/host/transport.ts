import type { DesktopBridge } from '../../src-core/protocol/desktop.ts';
import type { HostMessage, Request, Transport } from '../../src-core/protocol/messages.ts';
import { decode, encode } from '../../src-core/protocol/wire.ts';

declare global {
  interface Window {
    pestDesktop?: DesktopBridge;
  }
}

const FIRST_RETRY_MS = 100;
const LONGEST_RETRY_MS = 3000;

/**
 * The way to the host. `onConnection` is called, never before this returns, each time the host is reached (send
 * `attach` then) and each time it is lost (answers that are still awaited will not come).
 */
export function connect(onConnection: (isConnected: boolean) => void): Transport<Request, HostMessage> {
  if (!window.pestDesktop) return connectSocket(onConnection);
  queueMicrotask(() => onConnection(true));
  return window.pestDesktop;
}

function connectSocket(onConnection: (isConnected: boolean) => void): Transport<Request, HostMessage> {
  const listeners = new Set<(message: HostMessage) => void>();
  const unsent: Request[] = [];
  let openSocket: WebSocket | null = null;
  let hasEnded = false;
  let retryMs = FIRST_RETRY_MS;

  function flush(): void {
    if (openSocket) for (const request of unsent.splice(0)) openSocket.send(encode(request));
  }

  function dial(): void {
    // The token is the page's folder, so a relative address carries it.
    const socket = new WebSocket(new URL('socket', location.href).href.replace(/^http/, 'ws'));
    socket.binaryType = 'arraybuffer';
    socket.onopen = () => {
      openSocket = socket;
      retryMs = FIRST_RETRY_MS;
      flush();
      onConnection(true);
    };
    socket.onmessage = ({ data }: MessageEvent<ArrayBuffer>) => {
      const message = decode(new Uint8Array(data)) as HostMessage;
      hasEnded ||= 'event' in message && message.event.type === 'exit';
      for (const receive of listeners) receive(message);
    };
    socket.onclose = () => {
      const wasOpen = openSocket !== null;
      openSocket = null;
      if (wasOpen) onConnection(false);
      if (!hasEnded) setTimeout(dial, retryMs);
      retryMs = Math.min(2 * retryMs, LONGEST_RETRY_MS);
    };
  }

  dial();
  return {
    send(request) {
      unsent.push(request);
      flush();
    },
    listen(receive) {
      listeners.add(receive);
      return () => void listeners.delete(receive);
    },
  };
}
