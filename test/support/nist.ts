import { readFileSync } from 'node:fs';

const exponentials = 'b1*exp(-b2*x) + b3*exp(-b4*x) + b5*exp(-b6*x)';
const peaks = 'b1*exp(-b2*x) + b3*exp(-(x - b4)^2/b5^2) + b6*exp(-(x - b7)^2/b8^2)';
const cubics = '(b1 + b2*x + b3*x^2 + b4*x^3)/(1 + b5*x + b6*x^2 + b7*x^3)';
const cycle = (cosine, sine, period) => `${cosine}*cos(2*pi*x/${period}) + ${sine}*sin(2*pi*x/${period})`;

/** The 27 nonlinear regressions of NIST's Statistical Reference Datasets, in the model language. */
export const NIST_MODELS = {
  Bennett5: 'b1*(b2 + x)^(-1/b3)',
  BoxBOD: 'b1*(1 - exp(-b2*x))',
  Chwirut1: 'exp(-b1*x)/(b2 + b3*x)',
  Chwirut2: 'exp(-b1*x)/(b2 + b3*x)',
  DanWood: 'b1*x^b2',
  ENSO: `b1 + ${cycle('b2', 'b3', 12)} + ${cycle('b5', 'b6', 'b4')} + ${cycle('b8', 'b9', 'b7')}`,
  Eckerle4: 'b1/b2*exp(-0.5*((x - b3)/b2)^2)',
  Gauss1: peaks,
  Gauss2: peaks,
  Gauss3: peaks,
  Hahn1: cubics,
  Kirby2: '(b1 + b2*x + b3*x^2)/(1 + b4*x + b5*x^2)',
  Lanczos1: exponentials,
  Lanczos2: exponentials,
  Lanczos3: exponentials,
  MGH09: 'b1*(x^2 + x*b2)/(x^2 + x*b3 + b4)',
  MGH10: 'b1*exp(b2/(x + b3))',
  MGH17: 'b1 + b2*exp(-x*b4) + b3*exp(-x*b5)',
  Misra1a: 'b1*(1 - exp(-b2*x))',
  Misra1b: 'b1*(1 - (1 + b2*x/2)^(-2))',
  Misra1c: 'b1*(1 - (1 + 2*b2*x)^(-0.5))',
  Misra1d: 'b1*b2*x/(1 + b2*x)',
  Nelson: 'b1 - b2*x*exp(-b3*x2)',
  Rat42: 'b1/(1 + exp(b2 - b3*x))',
  Rat43: 'b1/(1 + exp(b2 - b3*x))^(1/b4)',
  Roszman1: 'b1 - b2*x - atan(b3/(x - b4))/pi',
  Thurber: cubics,
};

/** The files of a case for one problem and start, and the certified results. */
export function nistCase(path, name, start) {
  const lines = readFileSync(path, 'utf8').split(/\r?\n/);
  const numbers = (line) => line.trim().split(/\s+/).map(Number);
  const certified = lines.slice(0, 60).flatMap((line) => {
    const [, parameter, rest] = /^\s*(b\d+) *= *(-?\d[^a-df-z]*)$/i.exec(line) ?? [];
    return parameter
      ? { name: parameter, start: numbers(rest)[start - 1], value: numbers(rest)[2], deviation: numbers(rest)[3] }
      : [];
  });
  const rows = lines
    .slice(60)
    .filter((line) => line.trim())
    .map(numbers);
  const model = [
    ...certified.map(({ name, start }) => `param ${name} = ${start}`),
    'input x',
    'input x2',
    `output y = ${NIST_MODELS[name]}`,
  ];
  const data = rows.map(([y, x, x2 = 0], i) => [i / 10, name === 'Nelson' ? Math.log(y) : y, x, x2].join(','));
  return {
    certified,
    files: { 'problem.model': model.join('\n'), 'measured.csv': ['time,y,x,x2', ...data].join('\n') },
  };
}

/** Those of the worst parameter, and at most the 11 that NIST certifies. */
export const matchingDigits = (certified, parameters) =>
  Math.max(
    0,
    Math.min(11, ...certified.map(({ name, value }) => -Math.log10(Math.abs(parameters[name].value / value - 1)))),
  );
