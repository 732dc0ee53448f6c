export interface MenuItem {
  readonly label: string;
  readonly shortcut?: string;
  /** For an item that is a switch. */
  readonly isChecked?: boolean;
  readonly isDisabled?: boolean;
  readonly run: () => unknown;
}
