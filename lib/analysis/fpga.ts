// The size of the Verilog stream cores on an iCE40, as straight lines through the runs of `npm run synth`.

export const FPGA_SOURCE: string =
  'Estimates for the Verilog stream cores on an iCE40, fitted to Yosys runs at M = 32 with N up to 256 (decoders: 8192)';

export interface FpgaCost {
  /** Four-input look-up tables. */
  readonly luts: number;
  /** Block RAMs of 4 Kbit. */
  readonly rams: number;
}

const BYTES_PER_RAM = 512;

/** An encoder grows with its window's cells. */
const ENCODER_LUTS = { lzss: { fixed: 173, perCell: 9.9 }, lz77: { fixed: 121, perCell: 10.1 } };
/** A decoder grows with the bits of a position. The two codecs' decoders differ too little for a line each. */
const DECODER_LUTS = { fixed: 142, perPositionBit: 11.8 };

export function estimateFpga(codec: 'lzss' | 'lz77', windowSize: number): Record<'encoder' | 'decoder', FpgaCost> {
  const { fixed, perCell } = ENCODER_LUTS[codec];
  return {
    encoder: { luts: Math.round(fixed + perCell * windowSize), rams: 0 },
    decoder: {
      luts: Math.round(DECODER_LUTS.fixed + DECODER_LUTS.perPositionBit * Math.log2(windowSize)),
      rams: Math.ceil(windowSize / BYTES_PER_RAM),
    },
  };
}
