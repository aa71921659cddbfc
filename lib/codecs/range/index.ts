import type { Steps } from '../../support/steps.js';
import type { Codec, Link } from '../codec.js';
import { engineOf } from './engines.js';
import { type Lanes, MAX_LANES, readLanes, USUAL_LANES } from './lanes.js';
import { rawDecoder, rawEncoder } from './raw.js';

/** The model learns from a stored block too, or a stream of short messages would never start to gain. */
function linkOf(settings: Lanes): Link {
  return {
    codec: range,
    parameters: [settings.lanes],
    shared: undefined,
    windowBytes: 0,
    adopt: ([lanes], usesShared) =>
      lanes >= 1 && lanes <= MAX_LANES && !usesShared ? linkOf({ ...settings, lanes }) : undefined,
    blockEncoder() {
      const engine = engineOf(settings);
      return {
        *encode(plain, limit): Steps<Uint8Array | undefined> {
          const digits = yield* engine.encode(plain);
          return digits.length <= limit ? digits : undefined;
        },
      };
    },
    blockDecoder() {
      const engine = engineOf(settings);
      return {
        decode: engine.decode,
        *noteStored(plain): Steps {
          yield* engine.encode(plain);
        },
      };
    },
  };
}

export const range: Codec = {
  name: 'range',
  id: 4,
  usualParameters: [USUAL_LANES],
  bareFormats: ['raw'],
  link: (options, context) => linkOf(readLanes(options, context)),
  bare(options, context) {
    const settings = readLanes(options, context);
    return {
      canFlush: false,
      encoder: () => rawEncoder(engineOf(settings)),
      decoder: () => rawDecoder(engineOf(settings)),
    };
  },
};
