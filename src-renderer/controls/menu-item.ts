export interface MenuItem {
  readonly label: string;
  readonly shortcut?: string;
  readonly isDisabled?: boolean;
  readonly run: () => unknown;
}
