// Needs Icarus Verilog, Verilator and Yosys.
import fc from 'fast-check';
import { describe } from 'vitest';
import { lz77Sizes, lzssSizes } from '../support/arbitraries.js';
import { testCorpus, testGeneratedPackets, testPlantedBugs, testWrittenFiles } from '../support/core-tests.js';
import { prose } from '../support/samples.js';

describe('the LZSS cores', () => {
  testWrittenFiles([
    { windowSize: 4, lookahead: 2 },
    { windowSize: 64, lookahead: 19, threshold: 4, fill: 32, dictionary: prose(41) },
    { windowSize: 1024, lookahead: 4096, dictionary: prose(1000) },
  ]);
  const smallest = fc.record({ windowSize: fc.constantFrom(4, 8, 16), lookahead: fc.integer({ min: 2, max: 9 }) });
  const any = lzssSizes(9).filter(({ threshold }) => !(threshold > 40));
  testGeneratedPackets(fc.oneof(smallest, any, any), { runs: 40 });
  testCorpus({ windowSize: 256, lookahead: 32 }, { encoder: 1.15, decoder: 1.3 });
  testCorpus({ windowSize: 1024, lookahead: 32 }, { decoder: 1.3 });
  testPlantedBugs({ windowSize: 64, lookahead: 16 }, [
    ['latchpack_oldest_cell', '~|row[HALF-1:0]', '|row[2*HALF-1:HALF]'],
    ['latchpack_lz_window', 'rst && STARTS_EMPTY == 0', 'rst && $time < 50'],
    ['latchpack_lz_copier', 'is_latest ? m_data : previous', 'previous'],
    ['latchpack_stream_register', 's_ready ? s_data : spare', 's_data'],
    ['latchpack_token_splitter', 'truncated = !ends_cleanly', "truncated = 1'b0"],
  ]);
});

describe('the LZ77 cores', () => {
  testWrittenFiles([
    { codec: 'lz77', windowSize: 4, lookahead: 2, dictionary: 'abcd' },
    { codec: 'lz77', windowSize: 256, lookahead: 19, dictionary: 'a' },
  ]);
  testGeneratedPackets(lz77Sizes(9).map((sizes) => ({ ...sizes, codec: 'lz77' })));
  testCorpus({ codec: 'lz77', windowSize: 256 }, { encoder: 1.5, decoder: 1.5 }, { bytes: 65536 });
});
