// The lzHuffman decoder.
import { FarDecoderWindow } from '../../kernels/far-decoder.js';
import { kernels } from '../../kernels/instance.js';
import type { Steps } from '../../support/steps.js';
import type { BlockDecoder } from '../codec.js';
import { windowOf } from '../lz/settings.js';
import type { LzHuffmanSettings } from './definition.js';

export function blockDecoder(settings: LzHuffmanSettings): BlockDecoder {
  const { call, memory, packed } = kernels();
  const window = new FarDecoderWindow(windowOf(settings));
  return {
    *decode(payload, plainBytes): Steps<Uint8Array | undefined> {
      memory.set(payload, packed);
      return window.decode(plainBytes, (start, oldest) =>
        call.readLzHuffmanPayload(payload.length, plainBytes, settings.windowSize, start, oldest),
      );
    },
    *noteStored(plain): Steps {
      window.noteStored(plain);
    },
    release: () => window.release(),
  };
}
