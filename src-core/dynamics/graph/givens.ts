/**
 * The fixed values that a graph is built from, and the constants that it folds from them. The graph's shape depends only
 * on which of these are special, so other values can be worked through the same record, and the compiled code kept.
 */

/** A constant node of the graph. */
interface Constant {
  readonly value: number;
}

/** The values that `Graph` simplifies away. */
export const isSpecial = (value: number): boolean => value === 0 || value === 1 || value === -1 || value === 2;

export type ConstantValues = (constant: Constant) => number;

export const ownValue: ConstantValues = ({ value }) => value;

/** Works a constant out from the fixed values and from the constants before it. */
export type Recipe = (givens: readonly number[], valueOf: ConstantValues) => number;

export class Givens {
  private readonly steps: { readonly node: Constant; readonly recipe: Recipe }[] = [];
  /** The place in `steps` of each constant that may take another value. */
  private readonly places = new Map<Constant, number>();
  private readonly pinned = new Set<Constant>();

  has(node: Constant): boolean {
    return this.places.has(node);
  }

  record(node: Constant, recipe: Recipe): void {
    if (!isSpecial(node.value)) this.places.set(node, this.steps.length);
    this.steps.push({ node, recipe });
  }

  /**
   * A constant's value, for a use that builds it into the graph, such as a table's array. The graph then serves no
   * other value of it.
   */
  pin(node: Constant): number {
    if (this.has(node)) this.pinned.add(node);
    return node.value;
  }

  /** Null if these values would have given a graph of another shape. */
  constantsFor(givens: readonly number[]): ConstantValues | null {
    const values: number[] = [];
    const valueOf: ConstantValues = (node) => {
      const place = this.places.get(node);
      return place === undefined ? node.value : values[place];
    };
    for (const { node, recipe } of this.steps) {
      const value = recipe(givens, valueOf);
      if (isSpecial(node.value) || this.pinned.has(node) ? value !== node.value : isSpecial(value)) return null;
      values.push(value);
    }
    return valueOf;
  }
}
