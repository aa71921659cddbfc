// The cores of escape-coded LZ. Their packets have no header, because its sizes are known only at a packet's end.

import { ESCAPE_COST } from '../../analysis/fpga.js';
import type { Coder } from '../../codecs/codec.js';
import { bodyDecoder, bodyEncoder } from '../../codecs/escape-lz.js';
import { readEscapeSettings } from '../../hardware/escape/settings.js';
import { concat } from '../../support/bytes.js';
import { runToEnd } from '../../support/steps.js';
import type { Core } from '../core.js';

function codeWhole(coder: Coder, packet: Uint8Array): Uint8Array {
  const output: Uint8Array[] = [];
  runToEnd(coder.code(packet, 'end', { write: (...pieces) => void output.push(concat(pieces)) }));
  return concat(output);
}

export const escapeCore: Core = {
  codec: 'escapeLz',
  design(options) {
    const settings = readEscapeSettings(options);
    const { windowSize, escapeByte } = settings;
    const parameters = { WINDOW_SIZE: windowSize, ESCAPE: escapeByte };
    return {
      title: `Escape-coded LZ, a window of ${windowSize}`,
      notes: `The encoder tries one distance after another, so a token takes a little over ${2 * windowSize} clocks. \
The decoder takes a clock for each byte that it reads or copies.

A compressed packet is in latchpack's raw escapeLz format, without its header. Software needs that header, which is \
three little-endian 32-bit words: the plain size, the packet's size plus 12, and the escape byte.`,
      cost: ESCAPE_COST,
      sizeNotes: 'Both cores are small at every window size.',
      restoreCommand: (plainBytes) =>
        `perl -0777 -ne 'print pack("V3", ${plainBytes}, 12 + length, ${escapeByte}), $_' packet |
  latchpack -d --codec escapeLz --format raw --window-size ${windowSize}`,
      encoder: { module: 'latchpack_escape_encoder', parameters },
      decoder: { module: 'latchpack_escape_decoder', parameters },
      encode: (packet) => codeWhole(bodyEncoder(settings), packet),
      decode: (packet) => codeWhole(bodyDecoder(settings), packet),
    };
  },
};
