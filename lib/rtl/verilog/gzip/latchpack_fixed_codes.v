// Writes LZSS tokens as a deflate stream with the fixed Huffman codes of RFC 1951, section 3.2.6, at a token a clock.
//
// A block's header says whether it is the last, before that can be known. So all tokens go into one block that is not
// the last, and an empty last block follows.

`timescale 1ns / 1ps
`default_nettype none

module latchpack_fixed_codes #(
    parameter POSITION_BITS = 8,  // log2 of the window's size: 2 to 15.
    parameter LENGTH_BITS   = 6   // 2 to 9.
) (
    input  wire                     clk,
    input  wire                     rst,

    // The tokens of one packet, as latchpack_lzss_search gives them. A match is 3 to 258 long.
    input  wire [POSITION_BITS-1:0] s_position,
    input  wire [LENGTH_BITS-1:0]   s_length,
    input  wire [7:0]               s_byte,
    input  wire                     s_last,
    input  wire                     s_valid,
    output wire                     s_ready,

    // Words for latchpack_bit_packer, which start at bit 0.
    output reg  [30:0]              m_bits,
    output reg  [5:0]               m_count,
    output reg                      m_last,
    output reg                      m_valid,
    input  wire                     m_ready
);

    localparam [30:0] BLOCK_HEADER = 31'b010;
    // The end of the block, the header of the last block, and the end of that.
    localparam [30:0] ENDING = 31'b0000000_011_0000000;

    // Huffman codes are sent from their top bit, unlike every other field.
    function [8:0] reversed(input [8:0] code);
        integer i;
        for (i = 0; i < 9; i = i + 1) reversed[i] = code[8-i];
    endfunction

    // How many bits of `value` lie below its first `kept` significant ones.
    function [3:0] bits_below(input [14:0] value, input [3:0] kept);
        reg [3:0] i;
        begin
            bits_below = 4'd0;
            for (i = 4'd0; i < 4'd15; i = i + 4'd1) if (i >= kept && value[i]) bits_below = i - kept + 4'd1;
        end
    endfunction

    wire advance = m_ready || !m_valid;
    assign s_ready = advance;

    reg [8:0]  token_length;
    reg [14:0] token_distance;  // Less 1.
    always @* begin
        {token_length, token_distance} = 0;
        token_length[LENGTH_BITS-1:0] = s_length;
        token_distance[POSITION_BITS-1:0] = ~s_position;
    end
    wire [7:0] token_excess = token_length[7:0] - 8'd3;

    // The first stage counts the extra bits.
    reg        counted, counted_last;
    reg        is_literal, is_longest;
    reg [7:0]  literal;
    reg [7:0]  excess;    // The length less 3.
    reg [14:0] distance;  // Less 1.
    reg [3:0]  length_extra_bits, distance_extra_bits;

    wire [4:0] length_top = {2'd0, excess[length_extra_bits[2:0]+:3]};
    wire [4:0] distance_top = {3'd0, distance[distance_extra_bits+:2]};
    wire [4:0] length_symbol = is_longest ? 5'd29 : {length_extra_bits[2:0], 2'd1} + length_top;  // Less 256.
    wire [4:0] distance_symbol = {distance_extra_bits, 1'b0} + distance_top;
    wire [4:0] length_extra = is_longest ? 5'd0 : excess[4:0] & ~(5'h1f << length_extra_bits);

    // The second stage looks up the codes. A token's head is its literal or length, and its tail is its distance.
    reg        coded, coded_last;
    reg [12:0] head;
    reg [3:0]  head_bits;
    reg [17:0] tail;
    reg [4:0]  tail_bits;

    // The third stage joins them.
    reg ending;

    always @(posedge clk) begin
        if (advance) begin
            {counted, counted_last} <= {s_valid, s_last};
            is_literal          <= token_length == 9'd1;
            is_longest          <= token_length == 9'd258;
            literal             <= s_byte;
            excess              <= token_excess;
            distance            <= token_distance;
            length_extra_bits   <= bits_below({7'd0, token_excess}, 4'd3);
            distance_extra_bits <= bits_below(token_distance, 4'd2);

            {coded, coded_last} <= {counted, counted_last};
            if (is_literal && literal < 8'd144) begin
                head      <= {4'd0, reversed({8'h30 + literal, 1'b0})};
                head_bits <= 4'd8;
            end else if (is_literal) begin
                head      <= {4'd0, reversed({1'b1, literal})};
                head_bits <= 4'd9;
            end else if (length_symbol < 5'd24) begin
                head      <= {1'b0, length_extra, 7'd0} | {4'd0, reversed({2'd0, length_symbol, 2'd0})};
                head_bits <= 4'd7 + length_extra_bits;
            end else begin
                head      <= {length_extra, 8'd0} | {4'd0, reversed({5'b11000, length_symbol[2:0], 1'b0})};
                head_bits <= is_longest ? 4'd8 : 4'd8 + length_extra_bits;
            end
            if (is_literal) {tail, tail_bits} <= 0;
            else begin
                tail      <= {distance[12:0] & ~(13'h1fff << distance_extra_bits), 5'd0} |
                             {9'd0, reversed({distance_symbol, 4'd0})};
                tail_bits <= 5'd5 + {1'b0, distance_extra_bits};
            end

            ending  <= coded && coded_last;
            m_bits  <= ending ? ENDING : {18'd0, head} | {13'd0, tail} << head_bits;
            m_count <= ending ? 6'd17 : {2'd0, head_bits} + {1'b0, tail_bits};
            m_last  <= ending;
            m_valid <= coded || ending;
        end

        if (rst) begin
            {counted, coded, ending} <= 3'b000;
            {m_bits, m_count, m_last, m_valid} <= {BLOCK_HEADER, 6'd3, 1'b0, 1'b1};
        end
    end

endmodule

`default_nettype wire
