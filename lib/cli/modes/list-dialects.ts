// What -l shows of a file that is not made of frames.
import { type Described, describeHeader, LONGEST_HEADER_BYTES } from '../../codecs/dialects/describe.js';
import { optionsOf } from '../codec-flags.js';
import type { Input } from '../input.js';
import { NOWHERE } from '../output.js';
import { pump, streamOf } from '../pump.js';
import type { Task } from '../task.js';
import type { Listing } from './list.js';

type Sizes = Pick<Listing, 'packedBytes' | 'plainBytes'>;

const TRAILER_CHECKSUMS: Readonly<Record<string, string>> = { gzip: 'CRC-32', deflate: 'Adler-32' };

async function lengthOf(input: Input, offset: number): Promise<number> {
  if (input.size) return input.size - offset;
  let length = 0;
  for await (const chunk of input) length += chunk.length;
  return length;
}

/** Where no header has the plain size, only decoding can tell it. */
async function sizesOf(input: Input, format: string, header: Described | undefined, task: Task): Promise<Sizes> {
  const { flags, settings } = task;
  if (header?.size !== undefined)
    return { packedBytes: header.packedBytes ?? (await lengthOf(input, flags.offset ?? 0)), plainBytes: header.size };
  const stream = streamOf(optionsOf({ ...flags, format }, settings, true), 'decode');
  await pump(input.borrowedChunks(), stream, NOWHERE);
  return { packedBytes: stream.stats.bytesIn, plainBytes: stream.stats.bytesOut };
}

export async function listDialect(file: string, input: Input, format: string, task: Task): Promise<Listing> {
  const header = describeHeader(format, await input.peek(LONGEST_HEADER_BYTES));
  const sizes = await sizesOf(input, format, header, task);
  return {
    file,
    format,
    frames: null,
    ...sizes,
    checksum: header?.checksum ?? TRAILER_CHECKSUMS[format] ?? null,
    codecs: [format],
    ...header?.fields,
  };
}
