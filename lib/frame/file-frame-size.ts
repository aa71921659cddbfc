import { type Link, windowBytesOf } from '../codecs/link.js';

/** On JSON, learning the pair tables again cost up to 5% in frames of 1 MiB. */
const LEARNING_FRAME_BYTES = 2 ** 23;

/**
 * The plain bytes in each frame of a file, unless its writer chooses. A new frame loses the history, and a longer
 * window takes longer to fill but gains less from each byte. So the size doubles for every fourfold window, from
 * 1 MiB at 8 KiB. On source code and on a program, that cost at most 0.3% for windows of 8 KiB to 512 KiB.
 */
export function fileFrameSize(links: readonly Link[]): number {
  const windowBytes = Math.max(2 ** 13, ...links.map(windowBytesOf));
  const forWindow = 2 ** (20 + Math.ceil(Math.log2(windowBytes / 2 ** 13) / 2));
  const learns = links.some(({ format, settings }) => format.learnsTables?.(settings));
  return Math.max(forWindow, learns ? LEARNING_FRAME_BYTES : 0);
}
