import { open } from './case.ts';
import { AIRPLANES, constantsCommand, fly } from './flight-simulator.ts';
import { scratchFolder } from './scratch.ts';
import { csvOf } from './tables.ts';

/** A simulated flight as a case, with its constants set. `spoil` changes the recorded columns. */
export async function openFlight(settings, spoil = (columns) => columns) {
  const flight = await open(scratchFolder({ 'measured.csv': csvOf(spoil(fly(settings))) }));
  await flight.run(constantsCommand(settings.airplane ?? AIRPLANES.trainer));
  return flight;
}
