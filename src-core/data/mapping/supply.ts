/** Takes the model's signals from one recording. */
import { lettersAndDigits } from '../../base/characters.ts';
import { UserError } from '../../base/errors.ts';
import { nameOf, stemOf } from '../../base/file-names.ts';
import { keyOf } from '../../base/names.ts';
import { quoted } from '../../base/wording.ts';
import { finiteOrMissing, type SampleRange } from '../../signal/series.ts';
import { timeRank } from '../formats/time-column.ts';
import type { Column, Recording } from '../recording.ts';
import type { Mapping, WantedSignal } from '../time-history.ts';
import { conversionFactor, isFractionOfTravel, isNoUnit, parseUnit } from '../units.ts';
import { columnReference, columnsIn, evaluateMapping, parseMapping, type Scope, UnknownColumn } from './evaluate.ts';
import { factorTo, hasUnit, isConvertedByHand, type Quantity, scaled, withUnit } from './quantity.ts';

export interface Supplied {
  readonly values: Float64Array;
  readonly expression: string;
  readonly source: string;
  readonly hasKnownUnit: boolean;
  readonly realSamples?: Uint8Array;
}

const LONGEST_CHAIN = 16;

/** Whether a column could stand for a signal, as far as their units tell. */
export function unitsAgree(columnUnit: string, wantedUnit: string): boolean {
  const from = parseUnit(columnUnit);
  const to = from.length === 0 ? [] : parseUnit(wantedUnit);
  return to.length === 0 || conversionFactor(from, to) !== undefined;
}

export class Supplier {
  readonly warnings: string[] = [];
  private readonly file: string;
  private readonly scope: Scope;
  private readonly mappings: ReadonlyMap<string, Mapping>;
  private readonly evaluated = new Map<Mapping, Quantity>();
  private readonly underWay = new Set<Mapping>();

  constructor(
    recording: Recording,
    maneuvers: readonly SampleRange[],
    mappings: readonly Mapping[],
    wanted: readonly WantedSignal[],
  ) {
    this.file = recording.file;
    this.mappings = new Map(mappings.map((mapping) => [keyOf(mapping.signal), mapping]));
    const aliased = recording.columns.flatMap((column): [string, Column][] =>
      column.alias ? [[keyOf(column.alias), column]] : [],
    );
    const columns = new Map([
      ...aliased.reverse(),
      ...recording.columns.map((column): [string, Column] => [keyOf(column.name), column]),
    ]);
    this.scope = {
      time: recording.time,
      maneuvers,
      columns,
      onlyMatrix: onlyMatrixOf(recording),
      mapped: (name) => this.mapped(name),
    };
    // A filter on the response alone, or on the input alone, would be taken for part of the system.
    if (recording.columns.some(({ isFiltered }) => isFiltered) && wanted.some((signal) => this.isFiltered(signal)))
      for (const [key, column] of columns)
        if (column.filteredValues) columns.set(key, { ...column, values: column.filteredValues });
  }

  private isFiltered({ name }: WantedSignal): boolean {
    const mapping = this.mappings.get(keyOf(name));
    try {
      const columns = mapping
        ? this.columnsBehind(mapping.expression, new Set())
        : [this.scope.columns.get(keyOf(name))];
      return columns.some((column) => column?.isFiltered);
    } catch (error) {
      // `supply` reports a mapping that cannot be parsed.
      if (error instanceof UserError) return false;
      throw error;
    }
  }

  /** Returns the error, if a mapping names a column that this file lacks: another file may have it. */
  supply(wanted: WantedSignal): Supplied | UserError | undefined {
    const mapping = this.mappings.get(keyOf(wanted.name));
    if (!mapping) return this.fromColumn(wanted);
    try {
      return this.convert(this.evaluate(mapping), mapping.expression.trim(), wanted);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      const placed = new UserError(`In the mapping of ${wanted.name}: ${error.message}`);
      if (error instanceof UnknownColumn) return placed;
      throw placed;
    }
  }

  private fromColumn(wanted: WantedSignal): Supplied | undefined {
    const key = keyOf(wanted.name);
    const column = this.scope.columns.get(key);
    if (!column) return undefined;
    const reference = columnReference(column.name);
    if (unitsAgree(column.unit, wanted.unit)) {
      return this.convert(withUnit(column.values(), column.unit), reference, wanted);
    }
    // No error: the file must open before the user can map the right column.
    this.warnings.push(
      `${this.file}: column ${reference} is in ${quoted(column.unit)}, which does not convert to ${wanted.unit}, so it ` +
        `is not used; map another column, or use map ${wanted.name} = unit(${reference}, "${wanted.unit}").`,
    );
    return undefined;
  }

  /** An expression counts as measured wherever its fastest column is. Undefined if that is at every sample. */
  private realSamplesOf(expression: string): Uint8Array | undefined {
    if (![...this.scope.columns.values()].some(({ realSamples }) => realSamples)) return undefined;
    const masks = this.columnsBehind(expression, new Set()).map(({ realSamples }) => realSamples?.());
    const count = (mask: Uint8Array | undefined) => mask?.reduce((sum, flag) => sum + flag, 0) ?? Infinity;
    return masks.sort((a, b) => count(b) - count(a) || 0).at(0);
  }

  private columnsBehind(expression: string, seen: Set<Mapping>): Column[] {
    return columnsIn(parseMapping(expression)).flatMap((name) => {
      const [column, mapping] = [this.scope.columns.get(keyOf(name)), this.mappings.get(keyOf(name))];
      if (column || !mapping || seen.has(mapping)) return column ?? [];
      return this.columnsBehind(mapping.expression, seen.add(mapping));
    });
  }

  private mapped(name: string): Quantity | undefined {
    const mapping = this.mappings.get(keyOf(name));
    return mapping && !this.underWay.has(mapping) ? this.evaluate(mapping) : undefined;
  }

  private evaluate(mapping: Mapping): Quantity {
    if (this.underWay.size >= LONGEST_CHAIN) {
      throw new UserError(`mappings refer to each other more than ${LONGEST_CHAIN} deep; use the columns directly.`);
    }
    this.underWay.add(mapping);
    try {
      const quantity = this.evaluated.get(mapping) ?? evaluateMapping(mapping.expression, this.scope);
      this.evaluated.set(mapping, quantity);
      return quantity;
    } finally {
      this.underWay.delete(mapping);
    }
  }

  private convert(quantity: Quantity, expression: string, wanted: WantedSignal): Supplied {
    const { label, gain } = quantity;
    const target = withUnit(0, label === '' && !hasUnit(quantity) ? '' : wanted.unit);
    const factor = factorTo(quantity, target);
    if (hasUnit(target) && !hasUnit(quantity) && !isNoUnit(label) && gain === 1) {
      this.warnings.push(`${this.file}: ${describeUnknownUnit(label, expression, wanted)}`);
    }
    let source = expression;
    if (factor !== 1) source += `, converted ${label ? `from ${label} ` : ''}to ${wanted.unit}`;
    if (isConvertedByHand(quantity, target)) source += `, which itself converts to ${wanted.unit}`;

    const converted = scaled(quantity.values, factor);
    let values = typeof converted === 'number' ? this.scope.time.map(() => converted) : converted;
    if (values.includes(Infinity) || values.includes(-Infinity)) values = values.map(finiteOrMissing);
    return {
      values,
      expression,
      source,
      realSamples: this.realSamplesOf(expression),
      hasKnownUnit: hasUnit(quantity) || (label !== '' && gain === 1),
    };
  }
}

/** A matrix that is named after its file, or has nothing but a time beside it, goes by another name in each flight. */
function onlyMatrixOf({ file, columns }: Recording): string | undefined {
  const [matrix, other] = new Set(columns.flatMap((column) => column.matrix ?? []));
  if (!matrix || other) return undefined;
  const [own, stem] = [matrix, stemOf(nameOf(file))].map((name) => lettersAndDigits(keyOf(name)));
  const isAlone = columns.every((column) => column.matrix !== undefined || timeRank(column) < Infinity);
  return isAlone || own.endsWith(stem) ? matrix : undefined;
}

function describeUnknownUnit(label: string, expression: string, { name, unit }: WantedSignal): string {
  return isFractionOfTravel(label)
    ? `${name} is a fraction of full travel, so its derivatives are per full travel and not per ${unit}; ` +
        `for a travel of 20 ${unit}, use map ${name} = 20*(${expression}).`
    : `the unit ${quoted(label)} of ${expression} is not known, so it is taken as ${unit}; ` +
        `say what it is with map ${name} = unit(${expression}, "UNIT").`;
}
