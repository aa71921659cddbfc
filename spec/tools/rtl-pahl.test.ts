// Needs Icarus Verilog and Verilator.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readLzssSettings } from '../../lib/hardware/pahl/settings.js';
import { LzssSearch, rtlFiles } from '../../lib/hardware.js';
import { clockBench, portsOf } from '../../lib/rtl/clock-bench.js';
import { windowParameters } from '../../lib/rtl/cores/lz.js';
import { tokenFolder } from '../../lib/rtl/token-circuits.js';
import { moduleFiles, topText } from '../../lib/rtl/verilog-text.js';
import { OptionReader } from '../../lib/support/option-reader.js';
import { data, lz77Sizes, lzssSizes } from '../support/arbitraries.js';
import { inputsOf } from '../support/circuits.js';
import { plantBug, simulatorTries } from '../support/core-tests.js';
import { prose, runs } from '../support/samples.js';
import { lint, runBench } from '../support/verilog.js';

const TOPS = ['latchpack_encoder', 'latchpack_decoder', 'latchpack_unified'];
const sample = data(300).filter(({ length }) => length > 0);
const stalls = fc.record({ percent: fc.constantFrom(0, 20, 60), seed: fc.nat() });
const lzss = lzssSizes(6).filter(({ threshold }) => !(threshold > 40));

test.each([
  [{ windowSize: 4, lookahead: 2 }],
  [{ windowSize: 256, lookahead: 19, threshold: 5, dictionary: 'abc' }],
  [{ codec: 'lz77', windowSize: 4, lookahead: 2 }],
  [{ codec: 'lz77', windowSize: 32, lookahead: 19 }],
])("the thesis's circuits have a clean lint, for %j", (options) => {
  expect(lint(rtlFiles({ ...options, tokens: true }), TOPS)).toBe('');
});

test.each([
  ['PAHL-LZSS', lzss],
  ['PAHL', lz77Sizes(6).map((sizes) => ({ ...sizes, codec: 'lz77' }))],
])('%s and its two halves equal their models at the ports, clock by clock', (_, anyOptions) => {
  const property = fc.property(anyOptions, sample, stalls, (options, bytes, stalling) => {
    const log = runBench(tokenFolder(new OptionReader(options), bytes, stalling).files);
    expect(log.match(/clocks are as in the model/g)).toHaveLength(3);
  });
  fc.assert(property, simulatorTries(15));
});

test.each([
  ['latchpack_cell2_tree', "numbers[n] <= signals_in[2*n+:2] == 2'b10", 'numbers[n] <= signals_in[2*n+1]'],
  ['latchpack_pahl_encoder', 'if (shift_back) stock <= stock >> 8;', ''],
  ['latchpack_pahl', 'LAST_DRAIN_CLOCK = POSITION_BITS - 1', 'LAST_DRAIN_CLOCK = POSITION_BITS'],
])('the bench notices when %s has not %j but %j', (...bug) => {
  const files = rtlFiles({
    tokens: true,
    windowSize: 32,
    lookahead: 8,
    sample: Buffer.concat([runs(300, 9), prose(500)]),
  });
  expect(() => runBench(plantBug(files, bug))).toThrow(/FAIL (encoder|unified), line/);
});

/** The stream cores' search, behind the ports of its model. */
function searchFiles(options, create) {
  const parameters = windowParameters(readLzssSettings(new OptionReader(options)));
  const { position, length } = create().outputWidths;
  const inner = portsOf({ inputWidths: { data: 8, last: 1 }, outputWidths: { position, length, byte: 8, last: 1 } });
  const ports = portsOf(create());
  const core = topText('latchpack_core', '', { module: 'latchpack_lzss_search', parameters }, inner);
  const declarations = ports.map(([direction, width, name]) => `${direction} wire [${width - 1}:0] ${name}`);
  const top = `module latchpack_search (${declarations.join(', ')});
    wire [${position - 1}:0] position;
    wire [${length - 1}:0] length;
    wire [7:0] literal;
    latchpack_core core (clk, rst, s_byte, s_last, s_valid, s_ready, position, length, literal, , m_valid, m_ready || !m_valid);
    assign m_flag = length != 1;
    assign {m_position, m_length, m_byte} = m_flag ? {position, length, 8'd0} : literal;
  endmodule`;
  return { 'rtl/core.v': core, 'rtl/search.v': top, ...moduleFiles('rtl', ['latchpack_lzss_search']) };
}

test("the stream cores' search equals LzssSearch at the ports, clock by clock", () => {
  const property = fc.property(lzss, sample, stalls, (options, bytes, stalling) => {
    const create = () => new LzssSearch(options);
    const bench = clockBench([{ name: 'search', create, inputs: inputsOf(bytes) }], stalling);
    expect(runBench({ ...searchFiles(options, create), ...bench })).toMatch(/search: \d+ clocks are as in the model/);
  });
  fc.assert(property, simulatorTries(20));
});
