// What LZ77 and LZSS have in common as codecs: their settings, and how a frame's header records them.
import { MAX_LOOKAHEAD, MAX_WINDOW, type PahlSettings } from '../../hardware/pahl/settings.js';
import { tailOf } from '../../support/bytes.js';
import type { OptionReader } from '../../support/option-reader.js';
import { Window } from '../../support/window.js';
import type { BareFormat, BlockDecoder, BlockEncoder, Codec, Coder, Link } from '../codec.js';
import { checkingSize } from './sized-encoder.js';
import { TokenDecoder } from './token-decoder.js';
import type { TokenReader } from './token-format.js';

export interface PahlEngine {
  blockEncoder(settings: PahlSettings): BlockEncoder;
  blockDecoder(settings: PahlSettings): BlockDecoder;
  rawEncoder(settings: PahlSettings): Coder;
  rawReader(settings: PahlSettings): TokenReader;
}

export function windowOf({ windowSize, fill, dictionary }: PahlSettings): Window {
  return new Window(windowSize, fill, dictionary);
}

/** The parameters are log2 N, M, the fill, and for LZSS then T. */
export function pahlLink(codec: Codec, settings: PahlSettings, engine: PahlEngine): Link {
  const { windowSize, lookahead, fill, threshold, dictionary } = settings;
  return {
    codec,
    parameters: [Math.log2(windowSize), lookahead, fill, threshold].slice(0, codec.usualParameters.length),
    shared: dictionary && tailOf(dictionary, windowSize),
    windowBytes: windowSize,
    adopt([windowBits, lookahead, fill, threshold], usesShared) {
      const windowSize = 2 ** windowBits;
      const isValid =
        windowSize >= 4 &&
        windowSize <= MAX_WINDOW &&
        lookahead >= 2 &&
        lookahead <= MAX_LOOKAHEAD &&
        fill <= 255 &&
        (threshold === undefined || (threshold >= 1 && threshold < lookahead));
      const recorded = {
        windowSize,
        lookahead,
        threshold: threshold ?? 0,
        fill,
        dictionary: usesShared ? dictionary : undefined,
      };
      return isValid ? pahlLink(codec, recorded, engine) : undefined;
    },
    blockEncoder: () => engine.blockEncoder(settings),
    blockDecoder: () => engine.blockDecoder(settings),
  };
}

export function pahlRaw(options: OptionReader, settings: PahlSettings, engine: PahlEngine): BareFormat {
  const size = options.integer('size', 0, Number.MAX_SAFE_INTEGER);
  return {
    canFlush: false,
    encoder: () => checkingSize(engine.rawEncoder(settings), size),
    decoder: () => new TokenDecoder(engine.rawReader(settings), { size }),
  };
}

/** The settings as the circuits' own options. LZ77's have no threshold. */
export function circuitOptions(
  settings: PahlSettings,
): Omit<PahlSettings, 'threshold'> & { threshold?: number | undefined } {
  return { ...settings, threshold: settings.threshold || undefined };
}
