/** The names under which the preload and the main process talk. */
export const CHANNELS = {
  request: 'pest:request',
  message: 'pest:message',
  menu: 'pest:menu',
  choosePath: 'pest:choose-path',
} as const;
