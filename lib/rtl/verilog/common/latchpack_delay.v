// Delays a word by a fixed number of clocks, to keep it level with a pipeline beside it.

`timescale 1ns / 1ps
`default_nettype none

module latchpack_delay #(
    // The bits in a word.
    parameter WIDTH = 8,
    // The delay. With 0, this is a wire.
    parameter CLOCKS = 1
) (
    input  wire             clk,
    input  wire             rst,      // Clears every word. Tie it low for words that have no valid bit.
    input  wire [WIDTH-1:0] in_data,
    output wire [WIDTH-1:0] out_data  // What in_data was CLOCKS clocks ago.
);

    generate
        if (CLOCKS == 0) begin : direct
            wire unused_ports = clk | rst;
            assign out_data = in_data;
        end else begin : delayed
            reg  [    WIDTH*CLOCKS-1:0] words;
            wire [WIDTH*(CLOCKS+1)-1:0] taps = {words, in_data};
            always @(posedge clk) words <= rst ? 0 : taps[WIDTH*CLOCKS-1:0];
            assign out_data = taps[WIDTH*CLOCKS+:WIDTH];
        end
    endgenerate

endmodule

`default_nettype wire
