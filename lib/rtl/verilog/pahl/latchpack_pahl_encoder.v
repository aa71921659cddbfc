// What PAHL-C (3.1.2) and PAHL-LZSS-C (4.3.1) have besides the window and the counter: the control, the latches of
// cell1, the all-match cell, the tree of cell2, and for LZSS the stock buffer.
//
// A search takes a clock to clear the cells, and L + 1 to compare and shift. An LZ77 token codes all those bytes. An
// LZSS pointer codes L of them and a literal one, so the window then shifts back by the difference.

`timescale 1ns / 1ps
`default_nettype none

module latchpack_pahl_encoder #(
    // As in latchpack_pahl.
    parameter WINDOW_SIZE = 32,
    parameter LOOKAHEAD   = 32,
    parameter THRESHOLD   = 2,
    parameter LENGTH_BITS = 6
) (
    input  wire                           clk,
    input  wire                           rst,
    input  wire                           enable,  // Nothing moves while this is low.

    // Plain bytes.
    input  wire [7:0]                     s_byte,
    input  wire                           s_last,
    input  wire                           s_valid,
    output wire                           s_ready,

    // Tokens.
    output wire                           m_flag,
    output wire [$clog2(WINDOW_SIZE)-1:0] m_position,
    output wire [LENGTH_BITS-1:0]         m_length,
    output wire [7:0]                     m_byte,
    output wire                           m_valid,

    // It is at work on a token. Finished ones may still be in the tree.
    output wire                           busy,

    // The window.
    output wire                           shift,
    output wire                           shift_back,
    output wire [7:0]                     head,
    output wire [7:0]                     restored,  // The byte that a backward shift brings back.
    input  wire [7:0]                     newest,
    input  wire [7:0]                     oldest,
    input  wire [WINDOW_SIZE-1:0]         differs,

    // The counter, which counts a match's length, and then the way back.
    input  wire [LENGTH_BITS-1:0]         count,
    output wire                           count_load,
    output wire [LENGTH_BITS-1:0]         count_value,
    output wire                           count_up,
    output wire                           count_down
);

    localparam IS_LZSS = THRESHOLD > 0;
    localparam LONGEST = IS_LZSS ? LOOKAHEAD : LOOKAHEAD - 1;
    localparam STOCK_BYTES = IS_LZSS ? THRESHOLD : 1;
    localparam [LENGTH_BITS-1:0] T = THRESHOLD[LENGTH_BITS-1:0];

    reg searching;
    reg returning;
    reg overran;  // The last comparison was past the input's end and shifted nothing, so neither does the first return.

    reg [WINDOW_SIZE-1:0]   decided;  // cell1: this cell has met a mismatch.
    reg [7:0]               literal;  // The byte that the search began with.
    reg [8*STOCK_BYTES-1:0] stock;    // The last T bytes that left the window, with the latest in the low bits.

    wire is_empty, ended;
    wire between = !searching && !returning;

    latchpack_pahl_lookahead #(
        .PLACES(THRESHOLD + 1)
    ) lookahead (
        .clk(clk),
        .rst(rst),
        .enable(enable),
        .s_byte(s_byte),
        .s_last(s_last),
        .s_valid(s_valid),
        .s_ready(s_ready),
        .searching(searching),
        .returning(returning),
        .take_back(shift_back),
        .returned(newest),
        .reopen(between),
        .head(head),
        .is_empty(is_empty),
        .ended(ended)
    );

    // LZ77 keeps the input's last byte for the token. LZSS spends one more comparison, on nothing.
    wire at_end = IS_LZSS ? ended && is_empty : ended;
    wire all_decided = &(decided | differs);  // The all-match cell.

    wire begins = between && !is_empty;
    wire compares = searching && (!is_empty || at_end);
    wire ends = compares && (at_end || all_decided || count == LONGEST[LENGTH_BITS-1:0]);

    assign busy = !between || !is_empty;
    assign shift = searching && !is_empty;
    assign shift_back = returning && !overran;
    assign restored = stock[7:0];

    assign count_load = begins || (IS_LZSS && ends && count > T);
    assign count_value = begins ? 0 : 1;
    assign count_up = compares && !ends;
    assign count_down = returning;

    always @(posedge clk) begin
        if (enable) begin
            if (begins) begin
                decided   <= 0;
                literal   <= head;
                searching <= 1'b1;
            end
            if (shift) begin
                decided    <= decided | differs;
                stock      <= stock << 8;
                stock[7:0] <= oldest;
            end
            if (shift_back) stock <= stock >> 8;
            if (ends) begin
                searching <= 1'b0;
                returning <= IS_LZSS && count != 0;
            end
            if (returning && count == 1) returning <= 1'b0;
            overran <= ends && at_end;
        end

        if (rst) begin
            searching <= 1'b0;
            returning <= 1'b0;
        end
    end

    wire [$clog2(WINDOW_SIZE)-1:0] position;
    wire [LENGTH_BITS-1:0]         length;
    wire [7:0]                     token_byte;

    // The cells that were still undecided before the last comparison hold the longest match.
    latchpack_cell2_tree #(
        .POSITION_BITS($clog2(WINDOW_SIZE)),
        .TAG_BITS(LENGTH_BITS + 8)
    ) tree (
        .clk(clk),
        .rst(rst),
        .enable(enable),
        .s_signals(~decided),
        .s_tag({count, IS_LZSS ? literal : head}),
        .s_valid(ends),
        .m_position(position),
        .m_tag({length, token_byte}),
        .m_valid(m_valid)
    );

    assign m_flag = IS_LZSS && length > T;
    assign {m_position, m_length} = IS_LZSS && !m_flag ? 0 : {position, length};
    assign m_byte = m_flag ? 8'd0 : token_byte;

endmodule

`default_nettype wire
