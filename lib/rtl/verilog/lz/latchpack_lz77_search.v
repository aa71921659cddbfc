// Turns a packet into the tokens of the thesis's PAHL-C, at one byte a clock. The thesis spends a clock on clearing
// its cells between tokens. Here the byte that ends a token clears them.

`timescale 1ns / 1ps
`default_nettype none

module latchpack_lz77_search #(
    parameter WINDOW_SIZE      = 256,  // N: a power of two, from 4.
    parameter LOOKAHEAD        = 32,   // M, from 2. The longest match is M - 1.
    // The starting window, as in latchpack_lz_window.
    parameter FILL             = 0,
    parameter DICTIONARY_BYTES = 0,
    parameter [8*(DICTIONARY_BYTES > 0 ? DICTIONARY_BYTES : 1)-1:0] DICTIONARY = 0
) (
    input  wire                           clk,
    input  wire                           rst,

    // One packet.
    input  wire [7:0]                     s_data,
    input  wire                           s_valid,
    input  wire                           s_last,
    output wire                           s_ready,

    // Its tokens: a match, which may be empty, and the byte after it.
    // Nothing moves while m_ready is low. It reaches every cell, so it should come straight from a flip-flop.
    output wire [$clog2(WINDOW_SIZE)-1:0] m_position,
    output wire [$clog2(LOOKAHEAD)-1:0]   m_length,
    output wire [7:0]                     m_byte,
    output wire                           m_last,
    output wire                           m_valid,
    input  wire                           m_ready
);

    localparam N = WINDOW_SIZE;
    localparam POSITION_BITS = $clog2(N);
    localparam LENGTH_BITS = $clog2(LOOKAHEAD);
    localparam TAG_BITS = LENGTH_BITS + 9;
    localparam LONGEST = LOOKAHEAD - 1;
    localparam [N-1:0] NONE = 0;

    wire advance = m_ready;
    assign s_ready = advance;

    // The byte that the window compares.
    reg [7:0] head;
    reg       head_valid;
    reg       head_last;

    wire [N-1:0] equal;

    latchpack_lz_window #(
        .WINDOW_SIZE(N),
        .FILL(FILL),
        .DICTIONARY_BYTES(DICTIONARY_BYTES),
        .DICTIONARY(DICTIONARY)
    ) window (
        .clk(clk),
        .rst(rst),
        .shift(advance && head_valid),
        .head(head),
        .equal(equal)
    );

    // The byte before it, and the cells that were equal to that.
    reg [N-1:0] row;
    reg [7:0]   value;
    reg         value_valid;
    reg         value_last;

    // The match in hand.
    reg [N-1:0]           candidates;
    reg [LENGTH_BITS-1:0] length;

    wire [N-1:0] survivors = candidates & row;
    wire         grows = !value_last && length != LONGEST[LENGTH_BITS-1:0] && |survivors;

    always @(posedge clk) begin
        if (advance) begin
            {head, head_valid, head_last} <= {s_data, s_valid, s_last};
            {row, value, value_valid, value_last} <= {equal, head, head_valid, head_last};
            if (value_valid) begin
                candidates <= grows ? survivors : ~NONE;
                length     <= grows ? length + 1'b1 : 0;
            end
        end

        if (rst) begin
            head_valid  <= 1'b0;
            value_valid <= 1'b0;
            candidates  <= ~NONE;
            length      <= 0;
        end
    end

    latchpack_oldest_cell #(
        .POSITION_BITS(POSITION_BITS),
        .TAG_BITS(TAG_BITS)
    ) oldest_cell (
        .clk(clk),
        .rst(rst),
        .advance(advance),
        .s_cells(candidates),
        .s_tag({length, value, value_last}),
        .s_valid(value_valid && !grows),
        .m_position(m_position),
        .m_tag({m_length, m_byte, m_last}),
        .m_valid(m_valid)
    );

endmodule

`default_nettype wire
