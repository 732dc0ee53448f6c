/** A text as one CSV cell. An apostrophe keeps a spreadsheet from running what starts like a formula. */
export function csvCell(text: string): string {
  const safe = /^(?:\s*[=+\-@]|[\t\r])/.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]|^\s|\s$/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}
