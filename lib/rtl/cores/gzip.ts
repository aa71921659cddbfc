// The gzip encoder.

import { searchCost } from '../../analysis/fpga.js';
import { formatOf } from '../../codecs/deflate/definition.js';
import { GZIP } from '../../codecs/deflate/wrapper.js';
import type { Core } from '../core.js';
import { codeInSoftware } from '../core.js';
import { HX8K_WINDOW, SEARCH_SIZE_NOTES, sizesOf } from './lz.js';

const NOTES = `N is the window's size in bytes, and M is the longest match. The core moves up to a byte a clock on each port.

Each output packet is one gzip member with fixed Huffman codes, so any gunzip reads it. Packets joined end to end are a \
gzip file too, so the transport need not keep them apart.`;

export const gzipCore: Core = {
  codec: 'lzss',
  format: 'gzip',
  defaults: () => ({ windowSize: HX8K_WINDOW }),
  design(options) {
    const { windowSize, lookahead } = formatOf(GZIP).readSettings(options, { direction: 'encode', isHardware: true });
    return {
      title: `gzip, ${sizesOf({ windowSize, lookahead })}`,
      notes: NOTES,
      cost: { encoder: searchCost('gzip', windowSize) },
      sizeNotes: SEARCH_SIZE_NOTES,
      restoreCommand: () => 'gzip -d < packet',
      encoder: { module: 'latchpack_gzip_encoder', parameters: { WINDOW_SIZE: windowSize, LOOKAHEAD: lookahead } },
      encode: (packet) => codeInSoftware('encode', packet, { format: 'gzip', parse: 'circuit', windowSize, lookahead }),
    };
  },
};
