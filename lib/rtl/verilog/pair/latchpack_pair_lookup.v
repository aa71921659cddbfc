// Maps a key and a symbol to a value, through a perfect hash in two ROMs. It takes a look-up
// every clock, and answers 3 clocks later.
//
// The key selects a mask, and the mask XOR the symbol is the address of a slot. The masks are
// chosen so that no two entries share a slot. A slot holds its entry's key, and that check is
// enough: with one key, each symbol leads to a different slot. A vacant slot holds a key whose
// mask cannot lead to it.

`default_nettype none

module latchpack_pair_lookup #(
    // There are 2^SLOT_BITS slots. It is 9 to 12.
    parameter SLOT_BITS = 9,
    // Words of 16 bits, the first lowest: a mask for each of the 256 keys, then each slot's {key, value}.
    parameter [16*(256+2**SLOT_BITS)-1:0] TABLE = 0
) (
    input  wire       clk,
    input  wire       enable,  // While it is low, the look-up misses.
    input  wire [7:0] key,
    input  wire [7:0] symbol,
    output reg        hit,     // The table has this key with this symbol.
    output reg  [7:0] value    // The entry's value, if it hit.
);

    localparam SLOTS = 2 ** SLOT_BITS;

    wire [15:0] mask;
    wire [15:0] slot;
    reg  [ 7:0] symbol_at_mask;
    reg  [ 7:0] key_at_mask;
    reg  [ 7:0] key_at_slot;
    reg         enable_at_mask;
    reg         enable_at_slot;
    wire        unused_mask = |mask[15:SLOT_BITS];

    latchpack_ram #(
        .WIDTH(16),
        .ADDRESS_BITS(8),
        .INIT_WORDS(256),
        .INIT(TABLE[0+:16*256])
    ) masks (
        .clk(clk),
        .write_enable(1'b0),
        .write_address(8'd0),
        .write_data(16'd0),
        .read_enable(1'b1),
        .read_address(key),
        .read_data(mask)
    );

    latchpack_ram #(
        .WIDTH(16),
        .ADDRESS_BITS(SLOT_BITS),
        .INIT_WORDS(SLOTS),
        .INIT(TABLE[16*256+:16*SLOTS])
    ) slots (
        .clk(clk),
        .write_enable(1'b0),
        .write_address({SLOT_BITS{1'b0}}),
        .write_data(16'd0),
        .read_enable(1'b1),
        .read_address({mask[SLOT_BITS-1:8], mask[7:0] ^ symbol_at_mask}),
        .read_data(slot)
    );

    always @(posedge clk) begin
        {enable_at_mask, key_at_mask, symbol_at_mask} <= {enable, key, symbol};
        {enable_at_slot, key_at_slot} <= {enable_at_mask, key_at_mask};
        hit <= enable_at_slot && slot[15:8] == key_at_slot;
        value <= slot[7:0];
    end

endmodule

`default_nettype wire
