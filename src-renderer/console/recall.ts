const MOST_COMMANDS = 200;

/** The list of typed commands, oldest first, with one more. A repeated command moves to the end. */
export const remembered = (commands: readonly string[], line: string): string[] =>
  [...commands.filter((other) => other !== line), line].slice(-MOST_COMMANDS);

/** The start that all candidates share, whatever its case. */
export function commonStart([first = '', ...others]: readonly string[]): string {
  let length = first.length;
  const isShared = (other: string) => other.toLowerCase().startsWith(first.slice(0, length).toLowerCase());
  while (!others.every(isShared)) length--;
  return first.slice(0, length);
}
