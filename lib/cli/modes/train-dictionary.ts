import { buildDictionary } from '../../analysis/dictionary/train.js';
import { hashOfShared, hashText } from '../../frame/header.js';
import { bitsFor } from '../../support/bytes.js';
import { WINDOW_SIZE } from '../../support/window-options.js';
import { readAll } from '../input/input.js';
import { save } from '../output/output.js';
import { say, warn } from '../report.js';
import type { Task } from '../task.js';

const NEWLINE = 0x0a;

/** Each line keeps its newline. */
function linesOf(text: Uint8Array): Uint8Array[] {
  const lines: Uint8Array[] = [];
  for (let start = 0, end = 0; start < text.length; start = end) {
    end = text.indexOf(NEWLINE, start) + 1 || text.length;
    lines.push(text.subarray(start, end));
  }
  return lines;
}

export async function run(task: Task): Promise<void> {
  const { files, flags } = task;
  const texts = await readAll(files);
  const samples = flags.lines ? texts.flatMap(linesOf) : texts;
  const windowSize = (flags.windowSize as number | undefined) ?? WINDOW_SIZE.default;
  const dictionary = buildDictionary(samples, { size: flags.size ?? windowSize });
  if (dictionary.length === 0) throw new Error('nothing recurs in the samples, so there is no dictionary to write');
  await save([[flags.output ?? '-', dictionary]], task);
  if (flags.quiet) return;
  say(`${dictionary.length} bytes from ${samples.length} samples, with the hash ${hashText(hashOfShared(dictionary))}`);
  if (dictionary.length > windowSize) {
    // The default codec's window is far longer, so the advice must not make anybody shorten that.
    const window = flags.windowSize === undefined ? "lzss's default window" : 'a window';
    const remedy = `all of it needs a window of at least ${2 ** bitsFor(dictionary.length)}`;
    warn(flags.output, `is longer than ${window} of ${windowSize} bytes, which holds only its end; ${remedy}`);
  }
}
