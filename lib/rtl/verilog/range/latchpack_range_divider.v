// A restoring divider for a 32-bit dividend. After `load`, it needs QUOTIENT_BITS / BITS_PER_CLOCK clocks of `advance`.
// A quotient that does not fit its bits gives a meaningless result.

`timescale 1ns / 1ps
`default_nettype none

module latchpack_range_divider #(
    parameter QUOTIENT_BITS  = 24,  // A multiple of BITS_PER_CLOCK.
    parameter DIVISOR_BITS   = 16,  // More than 32 - QUOTIENT_BITS.
    parameter BITS_PER_CLOCK = 3    // The subtractions that follow each other in one clock.
) (
    input  wire                     clk,

    input  wire                     load,      // Takes the dividend.
    input  wire [31:0]              dividend,
    input  wire                     advance,   // Finds the next bits. The divisor must not change between these clocks.
    input  wire [DIVISOR_BITS-1:0]  divisor,

    // The dividend's low bits leave at the top of this register as the quotient's bits enter at the bottom.
    output reg  [QUOTIENT_BITS-1:0] quotient
);

    reg [DIVISOR_BITS-1:0] remainder;

    reg [DIVISOR_BITS-1:0]  next_remainder;
    reg [QUOTIENT_BITS-1:0] next_quotient;
    reg [DIVISOR_BITS:0]    partial;
    reg [DIVISOR_BITS:0]    difference;

    // The remainder is below the divisor, so the difference's top bit is its sign.
    integer i;
    always @* begin
        next_remainder = remainder;
        next_quotient  = quotient;
        for (i = 0; i < BITS_PER_CLOCK; i = i + 1) begin
            partial        = {next_remainder, next_quotient[QUOTIENT_BITS-1]};
            difference     = partial - {1'b0, divisor};
            next_remainder = difference[DIVISOR_BITS] ? partial[DIVISOR_BITS-1:0] : difference[DIVISOR_BITS-1:0];
            next_quotient  = {next_quotient[QUOTIENT_BITS-2:0], !difference[DIVISOR_BITS]};
        end
    end

    always @(posedge clk) begin
        if (load) {remainder, quotient} <= {{DIVISOR_BITS + QUOTIENT_BITS - 32{1'b0}}, dividend};
        else if (advance) {remainder, quotient} <= {next_remainder, next_quotient};
    end

endmodule

`default_nettype wire
