// The thesis's file: the plain size, the packed size and the escape, each in 32 bits, and then the tokens.
import type { EscapeSettings } from '../../hardware/escape/settings.js';
import { ByteCursor, pushUint32 } from '../../support/byte-cursor.js';
import { corrupt, wrongFormat } from '../../support/errors.js';
import type { Steps } from '../../support/steps.js';
import type { Coder } from '../codec.js';
import { SizeHeaderDecoder, SizeHeaderEncoder } from '../lz/size-header.js';
import { TokenDecoder } from '../lz/token-decoder.js';
import type { TokenReader } from '../lz/token-format.js';

const HEADER_BYTES = 12;

/** The tokens must end where both sizes say. */
function checkingPackedSize(body: TokenDecoder, packedBytes: number): Coder {
  let received = HEADER_BYTES;
  return {
    get bytesIn(): number {
      return body.bytesIn;
    },
    *code(input, boundary, sink): Steps {
      yield* body.code(input.subarray(0, packedBytes - received), 'more', sink);
      received += input.length;
      const disagrees = body.bytesLeft === 0 ? body.bytesIn !== packedBytes : received >= packedBytes;
      if (disagrees) throw corrupt("the header's sizes disagree with the tokens", body.bytesIn);
      if (received > packedBytes) throw corrupt("more bytes follow than the header's packed size", packedBytes);
      yield* body.code(input.subarray(0, 0), boundary, sink);
    },
  };
}

export function fileEncoder({ escapeByte }: EscapeSettings, tokens: Coder): Coder {
  function header(plainBytes: number, bodyBytes: number): Uint8Array {
    const bytes: number[] = [];
    for (const word of [plainBytes, HEADER_BYTES + bodyBytes, escapeByte]) pushUint32(bytes, word);
    return new Uint8Array(bytes);
  }
  return new SizeHeaderEncoder(tokens, { header, needsBodySize: true });
}

/** The reader is made once the header has said which byte is the escape. */
export function fileDecoder(settings: EscapeSettings, readerOf: (declared: EscapeSettings) => TokenReader): Coder {
  return new SizeHeaderDecoder((bytes) => {
    if (bytes.length < HEADER_BYTES) return undefined;
    const cursor = new ByteCursor(bytes);
    const [size, packedBytes, escapeByte] = [cursor.uint32(), cursor.uint32(), cursor.uint32()];
    if (escapeByte > 255) throw wrongFormat('The input is not escape-coded LZ: its escape is no byte', 8);
    if (packedBytes < HEADER_BYTES) throw corrupt('the packed size is less than the header', 4);
    const reader = readerOf({ ...settings, escapeByte });
    return checkingPackedSize(new TokenDecoder(reader, { size, isExact: true, offset: HEADER_BYTES }), packedBytes);
  });
}
