// The root of the frequency tree, PE0: the sum of all frequencies. It depends only on how many symbols have
// been coded, so a decoder keeps a second root that runs ahead of the tree.

`timescale 1ns / 1ps
`default_nettype none

module latchpack_range_root (
    input  wire        clk,
    input  wire        rst,

    input  wire        advance,  // A symbol is coded with this total.
    output reg  [15:0] total,
    output wire        halve     // The model is halved after that symbol.
);

    localparam [15:0] INCREMENT = 16'd16;
    localparam [15:0] MAX_TOTAL = 16'd65519;

    wire [15:0] grown = total + INCREMENT;
    assign halve = total > MAX_TOTAL - INCREMENT;

    // Each of the 256 frequencies is a count plus one, and only the counts are halved.
    always @(posedge clk) begin
        if (advance) total <= halve ? (grown >> 1) + 16'd128 : grown;
        if (rst) total <= 16'd256;
    end

endmodule

`default_nettype wire
