/**
 * Where a kernel keeps things, as addresses in bytes.
 *
 * A *point* holds the time, the signals and all that depends on them alone, at the start of a step or within it.
 * The *tape* holds, for each step, the partial derivatives that carry the sensitivities through it.
 */
import { METHODS, type Stage } from '../../integrate/methods.ts';
import { rowWidth } from '../../linalg/outer-products.ts';
import { Arena } from '../../wasm/arena.ts';
import { DOUBLE } from '../../wasm/assembler.ts';
import { type Gradient, gradientsOf } from '../graph/differentiate.ts';
import { isConstant, type Node, Pace, reachable } from '../graph/graph.ts';
import type { System } from '../graph/system.ts';
import type { Configuration } from '../kernel.ts';
import { type BlockLayout, layOutBlock } from './block.ts';
import { SINE_COSINE_TABLE } from './sine-cosine.ts';

/** One row of `A S + B`. Offsets are within its part of the tape. */
export interface LinearRow {
  /** A source counts along the states, and then along the part's kept rows. A coefficient with no offset is 1. */
  readonly terms: readonly { readonly source: number; readonly offset: number | null }[];
  /** The row of B, in full so that it can be read in pairs; null if it is all zero. */
  readonly direct: number | null;
}

export interface TapePart {
  /** Each may use those before it. */
  readonly kept: readonly LinearRow[];
  readonly rows: readonly LinearRow[];
  readonly entries: readonly { readonly node: Node; readonly offset: number }[];
  readonly size: number;
}

export interface Layout {
  readonly arena: Arena;
  readonly stages: readonly Stage[];
  readonly sineCosineTable: number;
  readonly variables: number;
  readonly limits: number;
  /** The number of states, counting both the integrated ones and those that change only at a sample. */
  readonly carriedCount: number;
  readonly state: number;
  readonly stageState: number;
  readonly rates: number;
  readonly sensitivities: number;
  readonly initialGradients: readonly Gradient[];
  /** Nodes that are computed once for a window, and once for a point. */
  readonly perWindow: ReadonlyMap<Node, number>;
  readonly perPoint: ReadonlyMap<Node, number>;
  /** The time and then each signal, at the start of a block's steps and of the one after. */
  readonly columns: number;
  /** For each step, 1 if it starts at a sample, and 0 if it is a further sub-step. */
  readonly isSample: number;
  readonly points: number;
  /** Its start and its middle; and with a held input, whose next value must not be seen yet, its end. */
  readonly pointsPerStep: number;
  /** For each switch: the side that the rates take, the side and the level at a point, and a row of the level's slopes. */
  readonly switches: Record<'held' | 'sides' | 'levels' | 'slopes', number>;
  readonly levelGradients: readonly Gradient[];
  readonly pointStride: number;
  readonly tape: number;
  readonly tapeStride: number;
  /** A step's tape is its length, then this part (channels, then updates), then a part for each stage. */
  readonly samplePart: TapePart;
  readonly stagePart: TapePart;
  readonly stageOffsets: readonly number[];
  readonly block: BlockLayout;
}

/** A block's tape and rows should stay in the processor's second cache. */
const BLOCK_BYTES = 512 * 1024;
export const MOST_SAMPLES = 128;
const FEWEST_SAMPLES = 4;

export function layOut(system: System, { freeCount, variableCount, fusedMethod }: Configuration): Layout {
  const { graph, rates, responses, targets, updates, initial, signals, switches, channels, reports } = system;
  const [stateCount, responseCount] = [rates.length, responses.length];
  const stages = stateCount > 0 ? METHODS[fusedMethod].stages : [];
  const width = rowWidth(freeCount);
  const carriedCount = updates.length;
  // A filter has variables whose slopes it needs for itself, and which have no column.
  const hasColumn = ([leaf]: [Node, Node]) => leaf.operation !== 'variable' || leaf.value < freeCount;
  const differentiate = (nodes: readonly Node[]) =>
    freeCount > 0 ? gradientsOf(graph, nodes).map((gradient) => new Map([...gradient].filter(hasColumn))) : [];
  const kept =
    freeCount === 0
      ? []
      : reachable([...channels, ...updates], ({ isSensitive }) => !isSensitive).filter(
          ({ operation }) => operation === 'keep',
        );
  const sampleGradients = differentiate([...kept.map(({ args }) => args[0]), ...channels, ...updates]);
  const samplePart = layOutPart(sampleGradients, new Map(kept.map((node, i) => [node, carriedCount + i])), width, true);
  const stagePart = layOutPart(gradientsOf(graph, rates), new Map(), width, false);
  const stageOffsets = stages.map((_, i) => samplePart.size + i * stagePart.size);
  const tapeStride = samplePart.size + stages.length * stagePart.size;

  const arena = new Arena();
  const point = new Arena();
  point.take(1 + signals.length);
  const slopes = [...samplePart.entries, ...stagePart.entries].map(({ node }) => node);
  const pointNodes = slowerInputs(
    [...rates, ...responses, ...targets, ...updates, ...reports, ...slopes],
    Pace.perStage,
  );
  const hoisted = (nodes: Node[], pace: number) => nodes.filter((node) => node.pace === pace && node.args.length > 0);
  const perPoint = new Map(hoisted(pointNodes, Pace.perSample).map((node) => [node, point.takeOne()]));
  const windowNodes = hoisted(slowerInputs(pointNodes, Pace.perSample), Pace.perWindow);

  const pointsPerStep = signals.some(({ isHeld }) => isHeld) ? 3 : 2;
  const sampleBytes = tapeStride + pointsPerStep * point.stride + channels.length * width * DOUBLE;
  const capacity = Math.max(FEWEST_SAMPLES, Math.min(MOST_SAMPLES, Math.floor(BLOCK_BYTES / sampleBytes)));
  return {
    arena,
    stages,
    perPoint,
    samplePart,
    stagePart,
    stageOffsets,
    tapeStride,
    pointsPerStep,
    carriedCount,
    sineCosineTable: arena.take(SINE_COSINE_TABLE.length),
    variables: arena.take(variableCount),
    limits: arena.take(stateCount),
    state: arena.take(carriedCount),
    stageState: arena.take(stateCount),
    rates: arena.take(stateCount),
    sensitivities: arena.take(carriedCount * width),
    initialGradients: differentiate(initial),
    perWindow: new Map(windowNodes.map((node) => [node, arena.takeOne()])),
    columns: arena.take((1 + signals.length) * (capacity + 1)),
    isSample: arena.take(capacity),
    switches: {
      held: arena.take(switches.length),
      sides: arena.take(switches.length),
      levels: arena.take(switches.length),
      slopes: arena.take(switches.length * width),
    },
    levelGradients: differentiate(switches.map(({ level }) => level)),
    pointStride: point.stride,
    points: arena.take(((pointsPerStep * capacity + 1) * point.stride) / DOUBLE),
    tape: arena.take((capacity * tapeStride) / DOUBLE),
    block: layOutBlock(arena, {
      capacity,
      responseCount,
      stateCount,
      freeCount,
      channelCount: channels.length,
      reportCount: reports.length,
    }),
  };
}

/** The nodes slower than `pace` that are among `roots`, or that their faster parts read directly. */
function slowerInputs(roots: readonly Node[], pace: number): Node[] {
  const isSlower = (node: Node) => node.pace < pace;
  return reachable(roots, isSlower).filter(isSlower);
}

/** The first gradients are those of the kept nodes, which `sources` numbers. */
function layOutPart(
  gradients: readonly Gradient[],
  sources: ReadonlyMap<Node, number>,
  width: number,
  startsWithStep: boolean,
): TapePart {
  const part = new Arena();
  if (startsWithStep) part.takeOne();
  const entries: { node: Node; offset: number }[] = [];
  const coefficients = new Map<Node, number>();
  const entered = (node: Node, offset: number) => (entries.push({ node, offset }), offset);
  const offsetOf = (node: Node) => {
    if (!coefficients.has(node)) coefficients.set(node, entered(node, part.takeOne()));
    return coefficients.get(node) ?? null;
  };
  const rows = gradients.map((gradient): LinearRow => {
    const terms: LinearRow['terms'][number][] = [];
    let direct: number | null = null;
    for (const [leaf, node] of gradient) {
      if (leaf.operation === 'variable') entered(node, (direct ??= part.take(width)) + leaf.value * DOUBLE);
      else terms.push({ source: sources.get(leaf) ?? leaf.value, offset: isConstant(node, 1) ? null : offsetOf(node) });
    }
    return { terms, direct };
  });
  return { kept: rows.slice(0, sources.size), rows: rows.slice(sources.size), entries, size: part.stride };
}
