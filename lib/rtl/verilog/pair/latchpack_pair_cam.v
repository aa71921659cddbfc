// Does the work of the patent's CAM in block RAM: it gives the code of a group of symbols. It
// takes a group every clock, and answers 3 * (GROUP_SIZE - 1) clocks later.
//
// A pair needs one look-up. In a longer group, each look-up gives a number for the symbols so far,
// and that number is the key of the next look-up.

`timescale 1ns / 1ps
`default_nettype none

module latchpack_pair_cam #(
    // The symbols in a group: 2 to 4.
    parameter GROUP_SIZE = 2,
    // These four are the parameters of each latchpack_pair_lookup.
    parameter SYMBOL_BITS = 8,
    parameter KEY_BITS = 8,
    parameter SLOT_BITS = 9,
    parameter WORD_BITS = 16,
    // The TABLE of each latchpack_pair_lookup, the first lowest.
    parameter [(GROUP_SIZE-1)*WORD_BITS*(2**KEY_BITS+2**SLOT_BITS)-1:0] TABLES = 0
) (
    input  wire                              clk,
    input  wire [SYMBOL_BITS*GROUP_SIZE-1:0] group,  // The first symbol is lowest.
    output wire                              hit,    // The table has this group.
    output wire [           SYMBOL_BITS-1:0] code    // The group's code, if it hit.
);

    localparam TABLE_BITS = WORD_BITS * (2 ** KEY_BITS + 2 ** SLOT_BITS);
    localparam LOOKUP_CLOCKS = 3;

    wire [GROUP_SIZE-1:0] hits;
    wire [SYMBOL_BITS*GROUP_SIZE-1:0] keys;

    assign hits[0] = 1'b1;
    assign keys[SYMBOL_BITS-1:0] = group[SYMBOL_BITS-1:0];
    assign hit = hits[GROUP_SIZE-1];
    assign code = keys[SYMBOL_BITS*(GROUP_SIZE-1)+:SYMBOL_BITS];

    genvar step;
    generate
        for (step = 0; step < GROUP_SIZE - 1; step = step + 1) begin : steps
            wire [SYMBOL_BITS-1:0] symbol;

            latchpack_delay #(
                .WIDTH (SYMBOL_BITS),
                .CLOCKS(LOOKUP_CLOCKS * step)
            ) symbol_delay (
                .clk(clk),
                .rst(1'b0),
                .in_data(group[SYMBOL_BITS*(step+1)+:SYMBOL_BITS]),
                .out_data(symbol)
            );

            latchpack_pair_lookup #(
                .SYMBOL_BITS(SYMBOL_BITS),
                .KEY_BITS(KEY_BITS),
                .SLOT_BITS(SLOT_BITS),
                .WORD_BITS(WORD_BITS),
                .TABLE(TABLES[TABLE_BITS*step+:TABLE_BITS])
            ) lookup (
                .clk(clk),
                .enable(hits[step]),
                .key(keys[SYMBOL_BITS*step+:SYMBOL_BITS]),
                .symbol(symbol),
                .hit(hits[step+1]),
                .value(keys[SYMBOL_BITS*(step+1)+:SYMBOL_BITS])
            );
        end
    endgenerate

endmodule

`default_nettype wire
