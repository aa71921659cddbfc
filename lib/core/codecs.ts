import type { Codec } from '../codecs/codec.js';
import { lzss } from '../codecs/lzss/index.js';

/** Every codec. The first is the default. */
export const CODECS: readonly Codec[] = [lzss];

export const CODEC_NAMES: readonly string[] = CODECS.map((codec) => codec.name);

export function codecNamed(name: string | undefined): Codec {
  return CODECS.find((codec) => codec.name === name) ?? CODECS[0];
}
