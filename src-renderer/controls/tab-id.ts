/** No two tabs in the window have the same name. */
export const tabId = (name: string): string => `tab-${name}`;

export const focusTab = (name: string): void => document.getElementById(tabId(name))?.focus();
