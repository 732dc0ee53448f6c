import type { CommandWords, Vocabulary } from '../protocol/completion.ts';
import { abort } from './abort.ts';
import { bode } from './bode.ts';
import { calibrate } from './calibrate.ts';
import { checkpoint } from './checkpoint.ts';
import type { Command } from './command.ts';
import { constant } from './const.ts';
import { design } from './design.ts';
import { diff } from './diff.ts';
import { doFile } from './do.ts';
import { envelope } from './envelope.ts';
import { exportFiles } from './export.ts';
import { find } from './find.ts';
import { fits } from './fits.ts';
import { flag } from './flag.ts';
import { guess } from './guess.ts';
import { help } from './help.ts';
import { history } from './history.ts';
import { identify } from './identify.ts';
import { iterate } from './iterate.ts';
import { map } from './map.ts';
import { match } from './match.ts';
import { model } from './model.ts';
import { modes } from './modes.ts';
import { param } from './param.ts';
import { plot } from './plot.ts';
import { preset } from './preset.ts';
import { quit } from './quit.ts';
import { read } from './read.ts';
import { report } from './report.ts';
import { response } from './response.ts';
import { restore } from './restore.ts';
import { revert } from './revert.ts';
import { review } from './review.ts';
import { save } from './save.ts';
import { set } from './set.ts';
import { show } from './show.ts';
import { simulateFlight } from './simulate.ts';
import { state } from './state.ts';
import { system } from './system.ts';
import { terms } from './terms.ts';
import { thplot } from './thplot.ts';
import { trim } from './trim.ts';
import { redo, undo } from './undo.ts';
import { validate } from './validate.ts';
import { VARIABLES } from './grammar/variables.ts';
import { write } from './write.ts';

export const COMMANDS: readonly Command[] = [
  abort,
  bode,
  calibrate,
  checkpoint,
  constant,
  design,
  diff,
  doFile,
  envelope,
  exportFiles,
  find,
  fits,
  flag,
  guess,
  help,
  history,
  identify,
  iterate,
  map,
  match,
  model,
  modes,
  param,
  plot,
  preset,
  quit,
  read,
  redo,
  report,
  response,
  restore,
  revert,
  review,
  save,
  set,
  show,
  simulateFlight,
  state,
  system,
  terms,
  thplot,
  trim,
  undo,
  validate,
  write,
];

const wordsOf = ({ name, synonyms, stems, since, names, words }: CommandWords): CommandWords => ({
  name,
  synonyms,
  stems,
  since,
  names,
  words,
});

export const VOCABULARY: Vocabulary = { commands: COMMANDS.map(wordsOf), variables: VARIABLES.map(wordsOf) };
