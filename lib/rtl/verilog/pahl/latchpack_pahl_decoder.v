// What PAHL-D (3.2.2) and PAHL-LZSS-D (4.4.1) have besides the window, its multiplexer and the counter. Every byte that
// is output also enters the window, so one position serves a whole match.
//
// An LZ77 token takes a clock to latch, L to copy and one for its byte. An LZSS pointer takes one to latch and L to
// copy, and a literal passes in its own clock.

`timescale 1ns / 1ps
`default_nettype none

module latchpack_pahl_decoder #(
    parameter IS_LZSS       = 1,
    parameter POSITION_BITS = 5,  // log2 N.
    parameter LENGTH_BITS   = 6
) (
    input  wire                     clk,
    input  wire                     rst,
    input  wire                     enable,  // Nothing moves while this is low.

    // Tokens. One is taken whenever `busy` is low, and its length then goes to the counter.
    input  wire                     s_flag,
    input  wire [POSITION_BITS-1:0] s_position,
    input  wire [7:0]               s_byte,
    input  wire                     s_valid,
    output reg                      busy,

    // Plain bytes.
    output wire [7:0]               m_byte,
    output wire                     m_valid,

    // The window's multiplexer.
    output reg  [POSITION_BITS-1:0] position,
    input  wire [7:0]               selected,

    // The counter, which holds the bytes still to copy.
    input  wire [LENGTH_BITS-1:0]   count,
    output wire                     count_load,
    output wire                     count_down
);

    reg [7:0] token_byte;

    wire passes = IS_LZSS != 0 && !busy && s_valid && !s_flag;
    wire latches = !busy && s_valid && !passes;
    wire copies = busy && (IS_LZSS != 0 || count != 0);

    assign m_valid = busy || passes;
    assign m_byte = copies ? selected : IS_LZSS != 0 ? s_byte : token_byte;
    assign count_load = latches;
    assign count_down = copies;

    always @(posedge clk) begin
        if (enable) begin
            if (latches) {busy, position, token_byte} <= {1'b1, s_position, s_byte};
            if (busy && count == (IS_LZSS != 0 ? 1 : 0)) busy <= 1'b0;
        end
        if (rst) busy <= 1'b0;
    end

endmodule

`default_nettype wire
