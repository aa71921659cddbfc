// The lzHuffman decoder.
import { FarDecoderWindow } from '../../kernels/far-window.js';
import { kernels } from '../../kernels/instance.js';
import type { Steps } from '../../support/steps.js';
import type { BlockDecoder } from '../codec.js';
import { windowOf } from '../lz/settings.js';
import { WindowCoder } from '../window-coder.js';
import type { LzHuffmanSettings } from './definition.js';

export class LzHuffmanDecoder extends WindowCoder<FarDecoderWindow> implements BlockDecoder {
  readonly #windowSize: number;

  constructor(settings: LzHuffmanSettings) {
    super(new FarDecoderWindow(windowOf(settings)));
    this.#windowSize = settings.windowSize;
  }

  *decode(payload: Uint8Array, plainBytes: number): Steps<Uint8Array | undefined> {
    return this.decodePayload(payload, plainBytes);
  }

  protected decodePayload(payload: Uint8Array, plainBytes: number): Uint8Array | undefined {
    const { call, memory, packed } = kernels();
    memory.set(payload, packed);
    return this.window.decode(plainBytes, (start, oldest) =>
      call.readLzHuffmanPayload(payload.length, plainBytes, this.#windowSize, start, oldest),
    );
  }

  *noteStored(plain: Uint8Array): Steps {
    this.window.noteStored(plain);
  }
}

export function blockDecoder(settings: LzHuffmanSettings): BlockDecoder {
  return new LzHuffmanDecoder(settings);
}
