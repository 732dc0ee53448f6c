/**
 * The extended Kalman filter of a model, as further nodes of its graph, so that it is compiled and differentiated like
 * any other equations. The covariance P is a set of states that change only at a sample. There, for each response in turn:
 *
 *   e = z - g(x) - c dx      s = c P c' + r      k = P c' / s      dx += k e      P = (I - k c) P (I - k c)' + r k k'
 *
 * where c is its row of C and r its sensor's variance. Taken one at a time, the responses need no matrix inverse, and
 * sum(log s + e^2/s) is still log det S + e' inverse(S) e (Bierman, Factorization Methods, 1977). Then x += dx, and
 *
 *   P = Phi P Phi' + integral(exp(A t) F F' exp(A' t) dt)
 */
import type { Binding, FilterErrorForm } from '../forms.ts';
import type { Configuration } from '../kernel.ts';
import { gradientsOf } from './differentiate.ts';
import { Graph, type Node } from './graph.ts';
import { Algebra, type Matrix, type Vector } from './matrices.ts';
import type { Roots } from './roots.ts';

/** The order of the series for exp(A t). It can be low because A t is kept under a quarter. */
const SERIES_ORDER = 3;

interface FilterContext extends Pick<Configuration, 'startShifts' | 'offsets'> {
  /** The time to the next sample. */
  readonly interval: Node;
  nodeOf(binding: Binding): Node;
}

/** The channels are each response's -e and then each one's s. `Report` says what the reports are. */
export function kalmanRoots(graph: Graph, model: Roots, form: FilterErrorForm, context: FilterContext): Roots {
  const algebra = new Algebra(graph);
  const size = model.rates.length;
  const states = model.rates.map((_, i) => graph.leaf('state', i, true));
  const jacobian = (roots: readonly Node[]) =>
    gradientsOf(graph, roots).map((gradient) => states.map((state) => graph.keep(gradient.get(state) ?? graph.zero)));
  let leafCount = size;
  const prior = algebra.symmetric(size, () => graph.leaf('state', leafCount++, true));
  const sensitivities = jacobian(model.responses);

  let belief: Belief = { correction: states.map(() => graph.zero), covariance: prior };
  const measurements = model.responses.map((response, j) => {
    const [binding, row] = [form.sensorVariances[j], sensitivities[j]];
    const spread = algebra.dot(
      row,
      prior.map((column) => algebra.dot(column, row)),
    );
    if (binding === null) return { innovation: graph.zero, variance: graph.one, spread };
    const sensorVariance = context.nodeOf(binding);
    const { innovation, variance, ...updated } = measure(
      algebra,
      belief,
      row,
      response,
      model.targets[j],
      sensorVariance,
    );
    belief = updated;
    return { innovation, variance, spread: algebra.sum(spread, sensorVariance) };
  });
  const processVariances = form.processVariances.map((binding) => context.nodeOf(binding));
  const next = spreadOver(
    algebra,
    belief.covariance,
    jacobian(model.rates),
    processVariances,
    context.interval,
    form.doublings,
  );
  const [innovations, variances] = [
    measurements.map(({ innovation }) => innovation),
    measurements.map(({ variance }) => variance),
  ];
  const atStart = startingCovariance(algebra, model.initial, form, context);
  // With a skew, the first sample is up to a step from the state, so a step's process noise adds to the initial variance.
  // Without that, a sensor with no noise would pin its skew.
  const ofSkew = (i: number, j: number) =>
    i === j && form.anchors.length > 0 ? algebra.times(processVariances[i], context.interval) : graph.zero;
  return {
    ...model,
    initial: [
      ...model.initial,
      ...upperPart(atStart.map((row, i) => row.map((entry, j) => algebra.sum(entry, ofSkew(i, j))))),
    ],
    updates: [...states.map((state, i) => algebra.sum(state, belief.correction[i])), ...upperPart(next)],
    channels: [...innovations.map((innovation) => graph.apply('negate', innovation)), ...variances],
    reports: [...innovations, ...variances, ...measurements.map(({ spread }) => spread), ...belief.correction],
  };
}

const upperPart = (matrix: Matrix): Node[] => matrix.flatMap((row, i) => row.slice(i));

interface Belief {
  readonly correction: Vector;
  readonly covariance: Matrix;
}

/** Updates the state's correction and P with one measurement. A missing measurement gets a gain of zero. */
function measure(
  algebra: Algebra,
  { correction, covariance }: Belief,
  row: Vector,
  response: Node,
  target: Node,
  sensorVariance: Node,
) {
  const { graph } = algebra;
  const less = (a: Node, b: Node) => graph.apply('-', a, b);
  const ifPresent = (value: Node) =>
    graph.keep(graph.apply('if', graph.apply('==', target, target), value, graph.zero));
  const overlap = covariance.map((column) => graph.keep(algebra.dot(column, row)));
  const variance = graph.keep(algebra.sum(graph.apply('max', algebra.dot(row, overlap), graph.zero), sensorVariance));
  const innovation = ifPresent(less(less(target, response), algebra.dot(row, correction)));
  const precision = ifPresent(graph.apply('/', graph.one, variance));
  const gain = overlap.map((entry) => graph.keep(algebra.times(entry, precision)));
  const shortForm = covariance.map((entries, i) =>
    entries.map((entry, j) => less(entry, algebra.times(gain[i], overlap[j]))),
  );
  // What Joseph's form adds to the short one is only that one's rounding error, and so has no derivative.
  const rounding = shortForm.map((entries, i) =>
    less(algebra.dot(entries, row), algebra.times(sensorVariance, gain[i])),
  );
  return {
    innovation,
    variance,
    correction: correction.map((entry, i) => graph.keep(algebra.sum(entry, algebra.times(gain[i], innovation)))),
    covariance: algebra.symmetric(row.length, (i, j) =>
      less(shortForm[i][j], graph.detach(algebra.times(rounding[i], gain[j]))),
    ),
  };
}

/**
 * P after an interval. The process noise over one part comes from Simpson's rule, which keeps it positive. Each
 * doubling then joins two parts into one.
 */
function spreadOver(
  algebra: Algebra,
  covariance: Matrix,
  slopes: Matrix,
  variances: Vector,
  interval: Node,
  doublings: number,
): Matrix {
  const { graph } = algebra;
  const size = variances.length;
  const part = algebra.times(interval, 2 ** -doublings);
  const half = algebra.exponential(slopes, algebra.times(part, 0.5), SERIES_ORDER);
  let transition = algebra.product(half, half);
  const [atMiddle, atEnd] = [half, transition].map((moved) => {
    const scaled = algebra.matrix(size, (i, j) => algebra.times(moved[i][j], variances[j]));
    return (i: number, j: number) => algebra.dot(scaled[i], moved[j]);
  });
  let noise = algebra.symmetric(size, (i, j) =>
    algebra.times(
      part,
      1 / 6,
      algebra.sum(i === j ? variances[i] : graph.zero, algebra.times(4, atMiddle(i, j)), atEnd(i, j)),
    ),
  );
  for (let k = 0; k < doublings; k++) {
    noise = algebra.sandwich(transition, noise, noise);
    transition = algebra.product(transition, transition);
  }
  return algebra.sandwich(transition, covariance, noise);
}

/** A state that starts from a noisy sample, with no free offset, starts with that sample's variance. */
function startingCovariance(
  algebra: Algebra,
  initial: Vector,
  { startVariances }: FilterErrorForm,
  context: FilterContext,
): Matrix {
  const { graph } = algebra;
  const slopes = gradientsOf(graph, initial).map((gradient) => {
    const hasOffset = [...gradient.keys()].some(({ value }) => context.offsets.includes(value));
    return context.startShifts.map(
      ({ variable }) => (hasOffset ? undefined : gradient.get(graph.leaf('variable', variable, true))) ?? graph.zero,
    );
  });
  const scaled = slopes.map((row) => row.map((slope, k) => algebra.times(slope, context.nodeOf(startVariances[k]))));
  return scaled.map((row) => slopes.map((other) => algebra.dot(row, other)));
}
