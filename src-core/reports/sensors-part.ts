/** The report's table of the sensor check. */
import { describeMeasure, type SensorCheck, type SensorFigures } from '../protocol/results.ts';
import { type Content, table } from './html.ts';
import { note } from './report-parts.ts';

export function sensorsPart({ figures, remedies, isApplied }: SensorCheck): Content {
  const kinds = { scale: 'Scale', bias: 'Bias', lag: 'Lag (s)' } as const;
  const verdict =
    remedies.length === 0
      ? 'The sensors agree with each other.'
      : isApplied
        ? 'What was found has been mended.'
        : 'What was found has not been mended.';
  return [
    table(Object.entries(figures), [
      { heading: 'Signal', cell: ([name]) => name },
      ...(Object.keys(kinds) as (keyof typeof kinds)[]).map((kind) => ({
        heading: kinds[kind],
        cell: ([, own]: [string, SensorFigures]) => describeMeasure(own[kind], '±'),
        isNumber: true,
      })),
    ]),
    note(verdict),
  ];
}
