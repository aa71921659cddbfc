// gzip, deflate and deflate-raw, which differ only in their `Wrapper`: the header, the checksum and the trailer.
//
// - encoder.ts writes stored blocks, coded blocks or the circuit's parse. block-coder.ts codes 64 KiB into deflate
//   blocks that end on a byte, and sums them. So only `StreamWriter`, which joins the checksums, must see them in
//   order.
// - The levels have parses of their own, in kernels/assembly/deflate, because here a match's price depends on its
//   distance too. The circuit's parse uses the exact search of lzss, or the circuit itself.
// - decoder.ts reads the wrapper, and gives the blocks to an `Inflater`. The hardware engine's inflater shares no code
//   with the kernel, so the fuzzer compares each with the other, and both with zlib.
import type { BlockRunner } from '../block-runner.js';
import type { BareFormat, Coder, Damage } from '../codec.js';
import type { Deflated } from './block-coder.js';
import { circuitParseOf, FastTokenWriter } from './circuit-encoder.js';
import { decoderOf } from './decoder.js';
import { formatOf, type Settings } from './definition.js';
import { DeflateEncoder, levelsOf } from './encoder.js';
import { hardwareDecoderOf, hardwareEncoderOf } from './hardware.js';
import { MemberSalvager } from './salvage.js';
import { WRAPPERS, type Wrapper } from './wrapper.js';

function encoderOf(wrapper: Wrapper, settings: Settings, runner: BlockRunner<Deflated> | undefined): Coder {
  const { parse, windowSize, lookahead } = settings;
  const method =
    parse === 'priced'
      ? levelsOf(wrapper, runner)
      : circuitParseOf(wrapper, (history) => new FastTokenWriter(windowSize, lookahead, history));
  return new DeflateEncoder(wrapper, settings, method);
}

export const DEFLATE_FORMATS: readonly BareFormat<Settings>[] = WRAPPERS.map((wrapper) => ({
  ...formatOf(wrapper),
  encoder: {
    fast: (settings, runner) => encoderOf(wrapper, settings, runner),
    hardware: (settings, hardware) => hardwareEncoderOf(wrapper, settings, hardware),
  },
  decoder: {
    fast: (settings) => decoderOf(wrapper, settings),
    hardware: (settings, hardware) => hardwareDecoderOf(wrapper, settings, hardware),
  },
  ...(wrapper.hasMembers && { salvager: (report: (damage: Damage) => void) => new MemberSalvager(report) }),
}));
