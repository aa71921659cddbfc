// Escape-coded LZ without its engines: its options, its header and its tokens.
import { type EscapeSettings, MAX_WINDOW, MIN_LENGTH } from '../../hardware/escape/settings.js';
import type { Option } from '../../support/option.js';
import type { Codec, Format } from '../codec.js';
import { type HeaderLayout, recording } from '../header-layout.js';
import { shortStretch } from '../lz/settings.js';
import type { TokenFormat } from '../lz/token-format.js';

const WINDOW_SIZE = {
  name: 'windowSize',
  kind: 'integer',
  least: MIN_LENGTH,
  greatest: MAX_WINDOW,
  default: MAX_WINDOW,
} as const satisfies Option;

const ESCAPE = {
  name: 'escape',
  kind: 'integer',
  least: 0,
  greatest: 255,
  default: 0,
  unit: 'byte',
  help: 'the byte that begins a match',
} as const satisfies Option;

const RECORDED = recording([WINDOW_SIZE, 254], [ESCAPE, 0]);

const header: HeaderLayout<EscapeSettings> = {
  ...RECORDED,
  write: ({ windowSize, escapeByte }) => RECORDED.write({ windowSize, escape: escapeByte }),
};

export const RAW_ESCAPE_LZ: Format<EscapeSettings, never, never> = {
  name: 'raw',
  options: [WINDOW_SIZE, ESCAPE],
  readSettings: (options) => ({ windowSize: options.read(WINDOW_SIZE), escapeByte: options.read(ESCAPE) }),
};

export const ESCAPE_LZ: Codec<EscapeSettings> = {
  ...RAW_ESCAPE_LZ,
  name: 'escapeLz',
  id: 7,
  header,
  stretchBytes: shortStretch,
};

export function tokensOf({ windowSize, escapeByte }: EscapeSettings): TokenFormat {
  const rules = { minDistance: MIN_LENGTH, minLength: MIN_LENGTH, maxLength: windowSize };
  return { code: 'Escape', rules, positionAt: () => escapeByte };
}
