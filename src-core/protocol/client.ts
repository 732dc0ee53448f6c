import { NeedsPermission, UserError } from '../base/errors.ts';
import type { Api, HostEvent, HostMessage, Request, Transport } from './messages.ts';

export const errorOfReply = ({ error, path }: { error: string; path?: string }): UserError =>
  path === undefined ? new UserError(error) : new NeedsPermission(error, path);

/** The asking end of the protocol. A failed request rejects with a UserError. */
export class Client {
  private readonly transport: Transport<Request, HostMessage>;
  private readonly waiting = new Map<number, { resolve(result: unknown): void; reject(error: Error): void }>();
  private lastId = 0;

  constructor(transport: Transport<Request, HostMessage>, onEvent: (event: HostEvent) => void) {
    this.transport = transport;
    transport.listen((message) => {
      if ('event' in message) return onEvent(message.event);
      const { reply } = message;
      const caller = this.waiting.get(reply.id);
      this.waiting.delete(reply.id);
      if ('error' in reply) caller?.reject(errorOfReply(reply));
      else caller?.resolve(reply.result);
    });
  }

  call<Method extends keyof Api>(method: Method, ...args: Parameters<Api[Method]>): Promise<ReturnType<Api[Method]>> {
    return new Promise((resolve, reject) => {
      this.waiting.set(++this.lastId, { resolve, reject });
      this.transport.send({ id: this.lastId, method, args });
    });
  }

  /** For when the other end is gone, and its answers will never come. */
  rejectWaiting(reason: string): void {
    for (const caller of this.waiting.values()) caller.reject(new UserError(reason));
    this.waiting.clear();
  }
}
