/** The names under which the preload and the main process talk. */
export const CHANNELS = {
  request: 'pest:request',
  message: 'pest:message',
  menu: 'pest:menu',
  choosePaths: 'pest:choose-path',
} as const;
