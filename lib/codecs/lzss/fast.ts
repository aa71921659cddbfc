import { kernels } from '../../kernels/instance.js';
import type { MatchRules, ParseSettings, Prices } from '../../kernels/lz-parser.js';
import { bitsFor } from '../../support/bytes.js';
import { Window } from '../../support/window.js';
import type { BlockDecoder, BlockEncoder, Coder } from '../codec.js';
import { FastBlockDecoder, FastBlockEncoder } from '../lz/fast-blocks.js';
import { TokenDecoder } from '../lz/token-decoder.js';
import { TokenEncoder } from '../lz/token-encoder.js';
import type { LzssSettings } from './settings.js';

function windowOf({ windowSize, fill, dictionary }: LzssSettings): Window {
  return new Window(windowSize, fill, dictionary);
}

function rulesOf({ threshold, lookahead }: LzssSettings): MatchRules {
  return { minDistance: 1, minLength: threshold + 1, maxLength: lookahead };
}

function parseSettings(settings: LzssSettings, matchBands: Prices['matchBands']): ParseSettings {
  return { rules: rulesOf(settings), prices: { literalBits: 9, matchBands }, level: settings.level };
}

export function blockEncoder(settings: LzssSettings): BlockEncoder {
  const inPointer = settings.threshold + 65536 / settings.windowSize - 1;
  const bands = [
    [inPointer, 17],
    [inPointer + 255, 25],
    [settings.lookahead, 41],
  ] as const;
  return new FastBlockEncoder(windowOf(settings), parseSettings(settings, bands), kernels().call.writeLzssPayload);
}

export function blockDecoder(settings: LzssSettings): BlockDecoder {
  return new FastBlockDecoder(windowOf(settings), rulesOf(settings), kernels().call.readLzssPayload);
}

export function rawEncoder(settings: LzssSettings): Coder {
  const bands = [[settings.lookahead, 1 + bitsFor(settings.windowSize) + bitsFor(settings.lookahead)]] as const;
  return new TokenEncoder(windowOf(settings), parseSettings(settings, bands), kernels().call.writeLzssTokens);
}

export function rawDecoder(settings: LzssSettings, size: number | undefined): Coder {
  return new TokenDecoder(windowOf(settings), rulesOf(settings), kernels().call.readLzssTokens, size);
}
