// Needs Icarus Verilog, Verilator and Yosys.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { rtlFiles } from '../../lib/hardware.js';
import { lz77Sizes, lzssSizes } from '../support/arbitraries.js';
import { ROOT, workspace } from '../support/command.js';
import {
  plantBug,
  testCorpus,
  testGeneratedPackets,
  testPlantedBugs,
  testWrittenFiles,
} from '../support/core-tests.js';
import { prose } from '../support/samples.js';
import { faultyConstants } from '../support/verilog.js';

describe('the LZSS cores', () => {
  testWrittenFiles([
    { windowSize: 4, lookahead: 2 },
    { windowSize: 64, lookahead: 19, threshold: 4, fill: 32, dictionary: prose(41) },
    { windowSize: 1024, lookahead: 4096, dictionary: prose(1000) },
  ]);
  const smallest = fc.record({ windowSize: fc.constantFrom(4, 8, 16), lookahead: fc.integer({ min: 2, max: 9 }) });
  const any = lzssSizes(9).filter(({ threshold }) => !(threshold > 40));
  testGeneratedPackets(fc.oneof(smallest, any, any), { runs: 40 });
  testCorpus({ windowSize: 256, lookahead: 32 }, { encoder: 1.15 });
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
  testCorpus({ codec: 'lz77', windowSize: 256 }, { encoder: 1.3, decoder: 1.3 }, { bytes: 65536 });
});

test('the example takes a log through the simulated core and back through a stream', () => {
  const space = workspace({ 'app.log': prose(3000) });
  const output = space.ok(`"${process.execPath}" "${ROOT}"/examples/verilog/log-through-core.js app.log`);
  expect(String(output)).toMatch(/3000 bytes to 2\d{3} in 3\d{3} clocks.*identical/s);
});

test('no starting window is a constant that Verilator 5.006 would write out of bounds', () => {
  const files = rtlFiles({ windowSize: 4096, fill: 255, dictionary: prose(100) });
  expect(faultyConstants(files, 'latchpack_encoder')).toEqual([]);
  const unguarded = plantBug(files, ['latchpack_window_plane', "{1'b1, START", "{1'b0, START"]);
  expect(faultyConstants(unguarded, 'latchpack_encoder')).not.toEqual([]);
});
