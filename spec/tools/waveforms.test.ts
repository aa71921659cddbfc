// Needs GTKWave's converters and Icarus Verilog.
import { expect, test } from 'vitest';
import { createDecoder, createEncoder, encodeSync } from '../../lib/index.js';
import { ROOT, workspace } from '../support/command.js';
import { prose } from '../support/samples.js';
import { traceOf, valuesOf } from '../support/vcd.js';

const TEXT = prose(600);

test.each([
  [{ codec: 'lzss', windowSize: 16, traceWindow: true }, 'pahl_lzss_c.output.byte', 'pahl_lzss_d.window_3'],
  [{ codec: 'lz77', windowSize: 256 }, 'pahl_c.counter.count', 'pahl_d.output.byte'],
  [
    { codec: 'pair', format: 'raw', stages: [{ table: [[101, 32, 0]] }] },
    'pair_encoder.output.byte',
    'pair_decoder.stage0.hits',
  ],
  [{ codec: 'range' }, 'range_coder.coder3.low', 'range_coder.pe8.in.below'],
  [{ codec: 'escapeLz', format: 'raw', windowSize: 30 }, 'escape_lz_encoder.mem.ram2', 'escape_lz_decoder.state'],
])("GTKWave's reader gives back the same values, for %j", async (options, ...signals) => {
  const { traceWindow, ...settings } = options;
  const traces = [
    await traceOf(createEncoder, options, TEXT),
    await traceOf(createDecoder, options, encodeSync(TEXT, settings)),
  ];
  for (const [index, { vcd }] of traces.entries()) {
    const converted = String(workspace({ 'a.vcd': vcd }).ok('vcd2fst a.vcd a.fst > /dev/null && fst2vcd a.fst'));
    expect(new Set(valuesOf(vcd, signals[index])).size).toBeGreaterThan(2);
    expect(valuesOf(converted, signals[index])).toEqual(valuesOf(vcd, signals[index]));
  }
});

test('the Verilog bench passes on the vectors, and fails on a wrong clock', () => {
  const space = workspace({ text: prose(3000), words: prose(40, 2) });
  const options = '--codec lz77 --window-size 64 --lookahead 6 --dictionary words';
  space.ok(`latchpack --vectors vectors ${options} text; latchpack --rtl core --tokens ${options}`);
  space.ok(`iverilog -s bench -I vectors -o vectors/bench "${ROOT}"/examples/verilog/bench.v core/rtl/*.v`);
  expect(String(space.ok('cd vectors && vvp bench'))).toMatch(/^\d{4} tokens match/);
  expect(String(space.run("cd vectors && sed -i '9s/.*/00000001/' clocks.hex && vvp bench").stdout)).toMatch(
    /token 7 is/,
  );
});
