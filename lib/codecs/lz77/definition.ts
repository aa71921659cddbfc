// LZ77 without its engines: its options, its header and its tokens.
import { LZ77_LOOKAHEAD, type PahlSettings, readLz77Settings } from '../../hardware/pahl/settings.js';
import { DICTIONARY, FILL, WINDOW_SIZE } from '../../support/window-options.js';
import type { BareFormat, Codec } from '../codec.js';
import { recording } from '../header-layout.js';
import { SHARED_DICTIONARY, SIZE, type Sized, shortStretch } from '../lz/settings.js';
import type { TokenFormat } from '../lz/token-format.js';

export const LZ77: Codec<PahlSettings> = {
  name: 'lz77',
  id: 2,
  options: [WINDOW_SIZE, LZ77_LOOKAHEAD, FILL, DICTIONARY],
  header: recording([WINDOW_SIZE, 13], [LZ77_LOOKAHEAD, 32], [FILL, 0]),
  stretchBytes: shortStretch,
  shared: SHARED_DICTIONARY,
  readSettings: readLz77Settings,
};

export const RAW_LZ77: BareFormat<Sized<PahlSettings>> = {
  name: 'raw',
  options: [...LZ77.options, SIZE],
  readSettings: (options) => Object.assign(readLz77Settings(options), { size: options.read(SIZE) }),
};

export function tokensOf({ lookahead }: PahlSettings): TokenFormat {
  return { code: 'Lz77', rules: { minDistance: 1, minLength: 1, maxLength: lookahead - 1 } };
}
