// Needs Icarus Verilog, Verilator and Yosys.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { PairDecoder, PairEncoder, rtlFiles } from '../../lib/hardware.js';
import { encodeSync, trainPairStages } from '../../lib/index.js';
import { data, pairStage, wideStages } from '../support/arbitraries.js';
import { drive, inputsOf } from '../support/circuits.js';
import {
  plantBug,
  testCorpus,
  testGeneratedPackets,
  testPlantedBugs,
  testWrittenFiles,
} from '../support/core-tests.js';
import { DATA, readData } from '../support/data.js';
import { noise, prose } from '../support/samples.js';
import { hex } from '../support/streams.js';
import { tries } from '../support/tries.js';
import { designOf, faultyConstants, simulate } from '../support/verilog.js';

const TEXT = prose(6000);
const pair = (stages, blockSize) => ({ codec: 'pair', stages, blockSize });
const trained = (options) => trainPairStages([TEXT], options);
const tableOf = (...entries) => entries.map((entry) => [...Buffer.from(entry)]);

const anyStages = fc.array(pairStage, { minLength: 1, maxLength: 4 });
const anyBlockSize = fc.oneof(fc.constantFrom(16, 31, 32, 64, 65536), fc.integer({ min: 16, max: 200 }));

describe('the pair cores', () => {
  testWrittenFiles([
    pair([{ table: [] }], 16),
    pair(trained({ stages: 3, symbolBits: 10, entries: 200 }), 100),
    pair(trained({ stages: 2, flags: false, pairing: 'boundary' }), 1000),
    pair(trained({ stages: 1, groupSize: 4, pairing: 'fixed', after: trained({ stages: 1, groupSize: 3 }) })),
  ]);
  testGeneratedPackets(
    fc.tuple(anyStages, anyBlockSize).map(([stages, blockSize]) =>
      pair(
        stages.map((stage) => ({ ...stage, flags: true })),
        blockSize,
      ),
    ),
    { runs: 12, bytes: 200 },
  );

  test('equal the software where some stages have no flags', () => {
    // Each stage has codes of its own, above all of the input.
    const apart = (stage, place) => ({
      ...stage,
      table: stage.table.slice(0, 32).map((entry, index) => [...entry.slice(0, -1), 0x80 + 32 * place + index]),
    });
    const packets = fc.array(
      data(200).filter(({ length }) => length > 0),
      { minLength: 4, maxLength: 6 },
    );
    const property = fc.property(anyStages, anyBlockSize, packets, fc.nat(), (stages, blockSize, list, seed) => {
      const options = pair(stages.map(apart), blockSize);
      const plain = list.map((packet) => packet.map((byte) => byte & 0x7f));
      const damaged = plain.map(designOf(options).encode).map((bytes) => bytes.with(seed % bytes.length, 0x80));
      const all = [...damaged.map((packed) => ({ packed })), ...plain];
      expect(simulate(options, all, { stalls: [30, 30], seed }).encoder).toHaveLength(plain.length);
    });
    fc.assert(property, { ...tries(8), endOnFailure: true, includeErrorInReport: true });
  });

  test('raise error for a byte that is the code of a stage without flags, and then take a good packet', () => {
    const options = pair([{ table: tableOf('aaS') }, { table: tableOf('SbT'), flags: false }], 16);
    const texts = ['T', 'aab', 'Taab', 'aab', `${'aab'.repeat(20)}T`, 'aab', `${'b'.repeat(15)}Tbbb`, 'aab'];
    const packets = texts.map((text) => Buffer.from(text));
    expect(() => designOf(options).encode(packets[0])).toThrow(/one of the codes/);
    for (const stalls of [0, 40])
      expect(simulate(options, packets, { only: 'encoder', stalls: [stalls, stalls] }).encoder).toHaveLength(8);
  });

  describe('with wide stages', () => {
    const someStages = wideStages.map((stages) => stages.slice(0, 3));
    testGeneratedPackets(
      fc.tuple(someStages, anyBlockSize).map(([stages, blockSize]) => pair(stages, blockSize)),
      { runs: 12, bytes: 200 },
    );

    test('raise error for each kind of damage, and then decode a good packet', () => {
      const options = pair([{ table: [[97, 97, 256]], symbolBits: 12 }], 16);
      const good = designOf(options).encode(Buffer.alloc(21, 'a'));
      const damaged = [
        '00000018 100101', // The second code is in no table.
        '00000014 100100', // The size is no multiple of 12.
        '00000004 10', // It is less than one symbol.
        '0000006c 100100 100100 100100 100100 0610', // The block decodes to 17 bytes.
        '00000018 1001', // The packet is cut.
      ].map(hex);
      for (const bytes of damaged) expect(() => designOf(options).decode(bytes)).toThrow();
      const packets = damaged
        .flatMap((bytes) => [bytes, Buffer.concat([good, bytes]), good])
        .map((packed) => ({ packed }));
      expect(simulate(options, packets, { only: 'decoder' }).decoder).toHaveLength(packets.length);
    });

    test('move a plain byte in each clock', () => {
      const options = pair(trained({ symbolBits: 11, stages: 4, entries: 256 }), 512);
      const [short, long] = [2048, 4096].map((length) => TEXT.subarray(0, length));
      const figures = simulate(options, [short, long]);
      for (const side of ['encoder', 'decoder'])
        expect((figures[side][1].clocks - figures[side][0].clocks) / 2048).toBeLessThan(1.08);
    });
  });

  test('take eight stages', () => {
    const options = pair(trained({ stages: 8, entries: 30 }), 100);
    expect(simulate(options, [TEXT.subarray(0, 350)], { stalls: [10, 40] }).decoder[0].bytesOut).toBe(350);
  });

  test('take a table that does not fit the smallest hash', () => {
    // Four rows of 64 scattered symbols are too dense to share the two pages of 256 slots.
    const rows = [1, 2, 3, 4].flatMap((key) =>
      [...new Set(noise(200, key))].slice(0, 64).map((symbol) => [key, symbol]),
    );
    const table = rows.map((group, code) => [...group, code]);
    const options = pair([{ table, pairing: 'fixed' }], 256);
    expect(designOf(options).encoder.parameters.SLOT_BITS[0]).toBeGreaterThan(9);
    const everyPair = Buffer.from(table.flatMap((entry) => entry.slice(0, 2)));
    expect(simulate(options, [everyPair, noise(500)]).encoder[0].bytesOut).toBe(2 * (8 + 128 + 16));
  });

  test('have no table that Verilator 5.006 would write out of bounds', () => {
    const files = rtlFiles(pair([{ table: [[97, 98, 200]] }], 16));
    for (const top of ['latchpack_encoder', 'latchpack_decoder']) expect(faultyConstants(files, top)).toEqual([]);
    const unguarded = plantBug(files, ['latchpack_ram', "{1'b1, INIT}", "{1'b0, INIT}"]);
    expect(faultyConstants(unguarded, 'latchpack_decoder')).not.toEqual([]);
  });

  test('raise error for each kind of damage, and then decode a good packet', () => {
    const stages = [{ table: tableOf('aaS') }, { table: tableOf('SST') }];
    const options = pair(stages, 16);
    const good = designOf(options).encode(Buffer.alloc(20, 'a'));
    const damaged = [
      '00000010 00000002 00000002 6161 00 80', // A flagged symbol is no code.
      '00000010 00000002 00000003 6161 00 00', // The last column is too long.
      '00000010 00000003 00000002 6161 00 00', // The first is too long.
      '00000010 00000002 00000002 5454 00 c0', // It is too short.
      '00000000 00000002 00000002 00 00', // There are no symbols.
      '00000011 00000002 00000002 616161 00 00', // The symbols are not whole bytes.
      '01000010 00000002 00000002 6161 00 00', // A size is far too large.
      '00000028 00000009 00000005 5454545461 ff00 f0', // The block decodes to 17 bytes.
      '00000010 00000002 00000002 6161 00', // The packet is cut.
    ].map(hex);
    for (const bytes of damaged) expect(() => designOf(options).decode(bytes)).toThrow();
    const packets = damaged.flatMap((bytes) => [bytes, Buffer.concat([good, bytes]), good]);
    expect(
      simulate(
        options,
        packets.map((packed) => ({ packed })),
      ).decoder,
    ).toHaveLength(packets.length);
  });

  test('take the clocks of their models, and a few more a block for their deeper pipelines', () => {
    const settings = { stages: trained(), blockSize: 500 };
    const plain = Buffer.concat([TEXT.subarray(0, 1500), noise(1500)]);
    const packed = encodeSync(plain, { codec: 'pair', format: 'raw', ...settings });
    const figures = simulate({ codec: 'pair', ...settings }, [plain]);
    for (const [side, model, input] of [
      ['encoder', new PairEncoder(settings), plain],
      ['decoder', new PairDecoder(settings), packed],
    ]) {
      drive(model, inputsOf(input));
      const surplusPerBlock = (figures[side][0].clocks - model.cycles) / 6;
      expect(surplusPerBlock).toBeGreaterThan(0);
      expect(surplusPerBlock).toBeLessThan(20);
    }
  });

  if (DATA) {
    const stages = trainPairStages([readData('corpus/calgary/book2')]);
    testCorpus(pair(stages, 1024), { encoder: 1.3, decoder: 1.3 });
  } else {
    test.skip('code the corpus, which needs LATCHPACK_DATA');
  }

  testPlantedBugs(
    pair([{ table: tableOf('--=', 'seS', 'isI', 'veV'), pairing: 'boundary' }, { table: tableOf('==#') }], 100),
    [
      ['latchpack_pair_lookup', 'slot >> SYMBOL_BITS ==', 'slot >> SYMBOL_BITS >='],
      ['latchpack_pair_boundary', 'is_rising <= b < c', 'is_rising <= b > c'],
      ['latchpack_pair_series_writer', 'bank <= !bank', 'bank <= bank'],
      ['latchpack_pair_header_parser', 'place <= address', 'place <= address ^ 1'],
      ['latchpack_pair_decompressor', 'ends_block && !waiting[1]', 'ends_block'],
    ],
  );
});
