// Maps a key and a symbol to a value, through a perfect hash in two ROMs. It takes a look-up
// every clock, and answers 3 clocks later.
//
// The key selects a mask, and the mask XOR the symbol is the address of a slot. The masks are
// chosen so that no two entries share a slot. A slot holds its entry's key, and that check is
// enough: with one key, each symbol leads to a different slot. A vacant slot holds a key whose
// mask cannot lead to it, or one that is too large to occur.

`timescale 1ns / 1ps
`default_nettype none

module latchpack_pair_lookup #(
    // The width of a symbol: 8 to 12.
    parameter SYMBOL_BITS = 8,
    // Every key and symbol that can occur fits in this many bits: 8 to SYMBOL_BITS.
    parameter KEY_BITS = 8,
    // There are 2^SLOT_BITS slots. It is at least 9, and at least KEY_BITS.
    parameter SLOT_BITS = 9,
    // The width of TABLE's words. It holds SLOT_BITS, and a slot. Synthesis drops the bits that are always 0.
    parameter WORD_BITS = 16,
    // The first word is lowest: a mask for each key, and then each slot's {key, value}.
    parameter [WORD_BITS*(2**KEY_BITS+2**SLOT_BITS)-1:0] TABLE = 0
) (
    input  wire                   clk,
    input  wire                   enable,  // While it is low, the look-up misses.
    input  wire [SYMBOL_BITS-1:0] key,
    input  wire [SYMBOL_BITS-1:0] symbol,
    output reg                    hit,     // The table has this key with this symbol.
    output reg  [SYMBOL_BITS-1:0] value    // The entry's value, if it hit.
);

    localparam KEYS = 2 ** KEY_BITS;
    localparam SLOTS = 2 ** SLOT_BITS;

    wire [WORD_BITS-1:0] mask;
    wire [WORD_BITS-1:0] slot;
    reg  [ KEY_BITS-1:0] symbol_at_mask;
    reg  [ KEY_BITS-1:0] key_at_mask;
    reg  [ KEY_BITS-1:0] key_at_slot;
    reg                  enable_at_mask;
    reg                  enable_at_slot;
    wire [WORD_BITS-1:0] address = mask ^ {{(WORD_BITS - KEY_BITS) {1'b0}}, symbol_at_mask};
    wire                 unused_bits = |{address, key, symbol};

    latchpack_ram #(
        .WIDTH(WORD_BITS),
        .ADDRESS_BITS(KEY_BITS),
        .INIT_WORDS(KEYS),
        .INIT(TABLE[0+:WORD_BITS*KEYS])
    ) masks (
        .clk(clk),
        .write_enable(1'b0),
        .write_address({KEY_BITS{1'b0}}),
        .write_data({WORD_BITS{1'b0}}),
        .read_enable(1'b1),
        .read_address(key[KEY_BITS-1:0]),
        .read_data(mask)
    );

    latchpack_ram #(
        .WIDTH(WORD_BITS),
        .ADDRESS_BITS(SLOT_BITS),
        .INIT_WORDS(SLOTS),
        .INIT(TABLE[WORD_BITS*KEYS+:WORD_BITS*SLOTS])
    ) slots (
        .clk(clk),
        .write_enable(1'b0),
        .write_address({SLOT_BITS{1'b0}}),
        .write_data({WORD_BITS{1'b0}}),
        .read_enable(1'b1),
        .read_address(address[SLOT_BITS-1:0]),
        .read_data(slot)
    );

    always @(posedge clk) begin
        {enable_at_mask, key_at_mask, symbol_at_mask} <= {enable, key[KEY_BITS-1:0], symbol[KEY_BITS-1:0]};
        {enable_at_slot, key_at_slot} <= {enable_at_mask, key_at_mask};
        hit <= enable_at_slot && slot >> SYMBOL_BITS == {{(WORD_BITS - KEY_BITS) {1'b0}}, key_at_slot};
        value <= slot[SYMBOL_BITS-1:0];
    end

endmodule

`default_nettype wire
