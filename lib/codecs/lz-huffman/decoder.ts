// The lzHuffman decoder.
import { FarDecoderWindow } from '../../kernels/far-decoder.js';
import { kernels } from '../../kernels/instance.js';
import type { Steps } from '../../support/steps.js';
import type { BlockDecoder } from '../codec.js';
import { windowOf } from '../lz/settings.js';
import type { LzHuffmanSettings } from './definition.js';

class Decoder implements BlockDecoder {
  readonly #windowSize: number;
  readonly #window: FarDecoderWindow;

  constructor(settings: LzHuffmanSettings) {
    this.#windowSize = settings.windowSize;
    this.#window = new FarDecoderWindow(windowOf(settings));
  }

  *decode(payload: Uint8Array, plainBytes: number): Steps<Uint8Array | undefined> {
    const { call, memory, packed } = kernels();
    memory.set(payload, packed);
    return this.#window.decode(plainBytes, (start, oldest) =>
      call.readLzHuffmanPayload(payload.length, plainBytes, this.#windowSize, start, oldest),
    );
  }

  *noteStored(plain: Uint8Array): Steps {
    this.#window.noteStored(plain);
  }

  save(): Uint8Array {
    return this.#window.save();
  }

  restore(history: Uint8Array): void {
    this.#window.restore(history);
  }

  release(): void {
    this.#window.release();
  }
}

export function blockDecoder(settings: LzHuffmanSettings): BlockDecoder {
  return new Decoder(settings);
}
