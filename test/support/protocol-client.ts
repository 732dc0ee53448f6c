import { Client } from '../../src-core/protocol/client.ts';

/** A window without a page: it makes requests over `transport`, and keeps the events. */
export function protocolClient(transport) {
  const events = [];
  const client = new Client(transport, (event) => events.push(event));
  const latest = (type) => events.findLast((event) => event.type === type)?.[type];
  return {
    events,
    latest,
    call: (method, ...args) => client.call(method, ...args),
    transcript: () =>
      events
        .flatMap((event) => event.lines ?? [])
        .map(({ text }) => `${text}\n`)
        .join(''),
    parameter: (name) => latest('view').status.parameters.find((parameter) => parameter.name.toLowerCase() === name),
  };
}
