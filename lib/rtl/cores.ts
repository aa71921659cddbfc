// The table of cores.
import type { Core } from './core.js';
import { gzipCore } from './cores/gzip.js';
import { lz77Core, lzssCore } from './cores/lz.js';

export const CORES: readonly Core[] = [lzssCore, lz77Core, gzipCore];
