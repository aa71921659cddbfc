import { type EscapeSettings, MAX_WINDOW, MIN_LENGTH } from '../../hardware/escape/settings.js';
import type { OptionReader } from '../../support/option-reader.js';
import type { Codec, Context, Link } from '../codec.js';
import { tokenBlockDecoder } from '../lz/token-decoder.js';
import { type EscapeEngine, fastEngine, hardwareEngine } from './engines.js';
import { rawFormat } from './raw.js';

function readSettings(options: OptionReader, { monitor }: Context): [EscapeSettings, EscapeEngine] {
  const windowSize = options.integer('windowSize', MIN_LENGTH, MAX_WINDOW) ?? MAX_WINDOW;
  const escapeByte = options.integer('escape', 0, 255) ?? 0;
  const hardware = monitor.readEngine(options);
  return [{ windowSize, escapeByte }, hardware ? hardwareEngine(hardware) : fastEngine];
}

function linkOf(settings: EscapeSettings, engine: EscapeEngine): Link {
  return {
    codec: escapeLz,
    parameters: [settings.windowSize, settings.escapeByte],
    shared: undefined,
    windowBytes: settings.windowSize,
    adopt([windowSize, escapeByte], usesShared) {
      const isValid = windowSize >= MIN_LENGTH && windowSize <= MAX_WINDOW && escapeByte <= 255 && !usesShared;
      return isValid ? linkOf({ windowSize, escapeByte }, engine) : undefined;
    },
    blockEncoder: () => engine.blockEncoder(settings),
    blockDecoder: () => tokenBlockDecoder(engine.reader(settings)),
  };
}

export const escapeLz: Codec = {
  name: 'escapeLz',
  id: 7,
  usualParameters: [MAX_WINDOW, 0],
  bareFormats: ['raw'],
  link: (options, context) => linkOf(...readSettings(options, context)),
  bare: (options, context) => rawFormat(...readSettings(options, context)),
};
