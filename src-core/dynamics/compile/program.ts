/**
 * Compiles a system to WebAssembly. Constants live in memory and not in the code, so that a change of value gives
 * the same bytes again, and the runtime reuses what it has already optimised.
 */
import { assemble, Code, DOUBLE, Type } from '../../wasm/assembler.ts';
import { Pieces } from '../../wasm/pieces.ts';
import type { Gradient } from '../graph/differentiate.ts';
import { type Node, Pace, tooLarge } from '../graph/graph.ts';
import type { System } from '../graph/system.ts';
import { integrateCode, preparePointsCode } from './integrate.ts';
import type { Layout, TapePart } from './layout.ts';
import { propagateCode } from './propagate.ts';
import { type Address, importIndex, IMPORTS, Routine, type Store } from './routine.ts';
import { sineCosineCode } from './sine-cosine.ts';

export const FUNCTIONS = [
  'sineCosine',
  'atWindow',
  'atStart',
  'atPoint',
  'atPointOnHeldSides',
  'findSides',
  'respond',
  'rates',
  'preparePoints',
  'integrate',
  'propagate',
] as const;
export type FunctionName = (typeof FUNCTIONS)[number];
export const functionIndex = (name: FunctionName): number => IMPORTS.size + FUNCTIONS.indexOf(name);

interface Program {
  readonly module: WebAssembly.Module;
  /** To be written into memory, each at its address. */
  readonly constants: ReadonlyMap<Node, number>;
}

/** The routines' parameters. */
const [POINT, TAPE, WITH_TAPE, RESPONSES, REPORTS] = [0, 1, 2, 3, 4];

const fixed = (offset: number): Address => ({ base: null, offset });
const listAt = (nodes: readonly Node[], base: number | null, offset: number): Store[] =>
  nodes.map((node, i) => ({ node, to: { base, offset: offset + i * DOUBLE } }));

export function compileProgram(system: System, layout: Layout): Program {
  const { arena } = layout;
  const constants = new Map<Node, number>();
  const pieces = new Pieces(IMPORTS.size + FUNCTIONS.length);
  const context = {
    arena,
    pieces,
    sineCosine: { table: layout.sineCosineTable, routine: functionIndex('sineCosine') },
    slotOf: system.slotOf,
  };

  /** Where a node is, for a routine that computes what changes at `pace` and reads the state at `state`. */
  function homeOf(node: Node, pace: number, state: number): Address | undefined {
    if (node.operation === 'constant') {
      const offset = constants.get(node) ?? arena.takeOne();
      constants.set(node, offset);
      return fixed(offset);
    }
    if (node.operation === 'variable') return fixed(layout.variables + node.value * DOUBLE);
    if (node.operation === 'state') return fixed(state + node.value * DOUBLE);
    if (node.operation === 'time') return { base: POINT, offset: 0 };
    if (node.operation === 'signal') return { base: POINT, offset: (1 + system.slotOf(node)) * DOUBLE };
    if (node.pace >= pace) return undefined;
    const isPerPoint = node.pace === Pace.perSample;
    const offset = (isPerPoint ? layout.perPoint : layout.perWindow).get(node);
    return offset === undefined ? undefined : { base: isPerPoint ? POINT : null, offset };
  }

  const isInState = ({ base, offset }: Address): boolean =>
    base === null && offset >= layout.state && offset < layout.state + layout.carriedCount * DOUBLE;

  function routine(
    parameterCount: number,
    pace: number,
    stores: Store[],
    taped?: TapePart,
    state = layout.state,
    given?: ReadonlyMap<Node, Address>,
  ): Code {
    const code = new Code(Array.from({ length: parameterCount }, () => Type.i32));
    const body = new Routine(
      code,
      context,
      [...stores, ...(taped?.entries ?? [])].map(({ node }) => node),
      (node) => given?.get(node) ?? homeOf(node, pace, state),
    );
    // The derivatives must see the state as it was before any update is stored.
    const [updates, others] = [true, false].map((wanted) => stores.filter(({ to }) => isInState(to) === wanted));
    body.emit(others);
    body.compute(updates.map(({ node }) => node));
    const entries = taped?.entries.map(({ node, offset }) => ({ node, to: { base: TAPE, offset } }));
    if (entries) code.get(WITH_TAPE).when(() => body.emit(entries));
    body.store(updates);
    return code;
  }

  const rowsAt = (gradients: readonly Gradient[], offset: number): Store[] =>
    gradients.flatMap((gradient, row) =>
      [...gradient].map(([leaf, node]) => ({
        node,
        to: fixed(offset + (row * layout.block.width + leaf.value) * DOUBLE),
      })),
    );
  const initialSlopes = rowsAt(layout.initialGradients, layout.sensitivities);
  const pointStores = [...layout.perPoint].map(([node, offset]) => ({ node, to: { base: POINT, offset } }));
  const sides = system.switches.map(({ side }) => side);
  const heldSides = new Map(sides.map((side, i) => [side, fixed(layout.switches.held + i * DOUBLE)]));
  const sampleStores = [
    ...listAt(system.responses, RESPONSES, layout.block.computed),
    ...listAt(system.targets, RESPONSES, layout.block.targets),
    ...listAt(system.reports, REPORTS, layout.block.reports),
    ...listAt(system.updates, null, layout.state).filter(
      ({ node }, i) => node.operation !== 'state' || node.value !== i,
    ),
  ];
  const bodies: Record<FunctionName, Code> = {
    sineCosine: sineCosineCode(layout.sineCosineTable, { sin: importIndex('sin'), cos: importIndex('cos') }),
    atWindow: routine(
      0,
      Pace.perWindow,
      [...layout.perWindow].map(([node, offset]) => ({ node, to: fixed(offset) })),
    ),
    atStart: routine(1, Pace.perWindow, [...listAt(system.initial, null, layout.state), ...initialSlopes]),
    atPoint: routine(1, Pace.perSample, pointStores),
    atPointOnHeldSides: routine(
      1,
      Pace.perSample,
      sides.length > 0 ? pointStores : [],
      undefined,
      layout.state,
      heldSides,
    ),
    findSides: routine(1, Pace.perWindow, [
      ...listAt(sides, null, layout.switches.sides),
      ...listAt(
        system.switches.map(({ level }) => level),
        null,
        layout.switches.levels,
      ),
      ...rowsAt(layout.levelGradients, layout.switches.slopes),
    ]),
    respond: routine(5, Pace.perStage, sampleStores, layout.samplePart),
    rates: routine(3, Pace.perStage, listAt(system.rates, null, layout.rates), layout.stagePart, layout.stageState),
    preparePoints: preparePointsCode(layout, system.signals, functionIndex('atPoint')),
    integrate: integrateCode(layout, { respond: functionIndex('respond'), rates: functionIndex('rates') }),
    propagate: propagateCode(layout, pieces),
  };
  try {
    return {
      module: assemble(IMPORTS, [...FUNCTIONS.map((name) => bodies[name]), ...pieces.bodies]),
      constants,
    };
  } catch (error) {
    if (!/size|too large|too many/.test(String(error))) throw error;
    throw tooLarge();
  }
}
