// The table of cores.
import type { Core } from './core.js';
import { escapeCore } from './cores/escape.js';
import { gzipCore } from './cores/gzip.js';
import { lz77Core, lzssCore } from './cores/lz.js';
import { pairCore } from './cores/pair.js';
import { rangeCore } from './cores/range.js';

export const CORES: readonly Core[] = [lzssCore, lz77Core, gzipCore, pairCore, rangeCore, escapeCore];
