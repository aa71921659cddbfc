import { stat } from 'node:fs/promises';
import { CodecStream } from '../streams/codec-stream.js';
import { codeFile } from './code-file.js';
import { optionsOf } from './codec-flags.js';
import type { CommandLine } from './command-line.js';
import { codeOf, reportFailure } from './report.js';

/** One file's failure does not stop the others. */
async function forEachFile(files: readonly string[], work: (name: string) => Promise<void>): Promise<void> {
  for (const name of files) {
    try {
      await work(name);
    } catch (error) {
      // The reader has gone, as `head` does when it has enough.
      if (codeOf(error) === 'EPIPE') return;
      reportFailure(name, error);
    }
  }
}

export async function run({ files, flags }: CommandLine): Promise<void> {
  if (flags.output !== undefined && files.length > 1) throw new Error('-o takes one input; -c joins several');
  const isDecoding = Boolean(flags.decompress || flags.test);
  const options = await optionsOf(flags, isDecoding);
  // A bad option is then reported once, and before any file is touched.
  new CodecStream(options, { direction: isDecoding ? 'decode' : 'encode' }).destroy();
  const sideInputs = await Promise.all(
    [flags.dictionary].filter((name) => name !== undefined).map((name) => stat(name)),
  );
  await forEachFile(files, (name) => codeFile(name, { flags, options, isDecoding, sideInputs }));
}
