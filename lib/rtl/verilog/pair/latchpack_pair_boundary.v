// Tells whether the pair (b, c) in the context a, b, c, d lies within one run of equal, rising or
// falling values (JP 6168595, paragraphs 0092 to 0097). Equal runs claim a symbol first, and then
// rising ones. It answers one clock later.

`timescale 1ns / 1ps
`default_nettype none

module latchpack_pair_boundary #(
    // The width of a symbol: 8 to 12.
    parameter SYMBOL_BITS = 8
) (
    input  wire                   clk,
    input  wire [SYMBOL_BITS-1:0] a,
    input  wire [SYMBOL_BITS-1:0] b,
    input  wire [SYMBOL_BITS-1:0] c,
    input  wire [SYMBOL_BITS-1:0] d,
    input  wire                   has_a,  // Low at the start of a block.
    input  wire                   has_d,  // Low at the end of a block.
    output wire                   is_within_run
);

    reg is_equal_before, is_equal, is_rising, is_equal_after, is_rising_after;

    always @(posedge clk) begin
        is_equal_before <= has_a && a == b;
        is_equal <= b == c;
        is_rising <= b < c;
        is_equal_after <= has_d && c == d;
        is_rising_after <= has_d && c < d;
    end

    assign is_within_run = is_equal || !(is_equal_before || (is_rising ? is_equal_after : is_rising_after));

endmodule

`default_nettype wire
