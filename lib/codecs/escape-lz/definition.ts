// Escape-coded LZ without its engines: its options, its header and its tokens.
import {
  ESCAPE,
  type EscapeSettings,
  MIN_LENGTH,
  readEscapeSettings,
  toOptions,
  WINDOW_SIZE,
} from '../../hardware/escape/settings.js';
import type { Codec, Format } from '../codec.js';
import { type HeaderLayout, recording } from '../header-layout.js';
import { shortStretch } from '../lz/settings.js';
import type { TokenFormat } from '../lz/token-format.js';

const RECORDED = recording([WINDOW_SIZE, 254], [ESCAPE, 0]);

const header: HeaderLayout<EscapeSettings> = {
  ...RECORDED,
  write: (settings) => RECORDED.write(toOptions(settings)),
};

export const RAW_ESCAPE_LZ: Format<EscapeSettings, never, never> = {
  name: 'raw',
  options: [WINDOW_SIZE, ESCAPE],
  readSettings: readEscapeSettings,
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
  return { code: 'Escape', rules, prepare: (call) => call.setEscapeByte(escapeByte) };
}
