// The gzip encoder. It takes a byte a clock, and makes each packet one gzip member, which any gunzip reads.
// It is the LZSS search with T = 2 and a window that starts empty, followed by deflate's fixed codes.

`timescale 1ns / 1ps
`default_nettype none

module latchpack_gzip_encoder #(
    parameter WINDOW_SIZE = 256,  // N: a power of two from 4 to 32768.
    parameter LOOKAHEAD   = 32    // M, the longest match: 3 to 258.
) (
    input  wire       clk,
    input  wire       rst,

    // Plain packets.
    input  wire [7:0] s_axis_tdata,
    input  wire       s_axis_tvalid,
    input  wire       s_axis_tlast,
    output wire       s_axis_tready,

    // Compressed packets.
    output wire [7:0] m_axis_tdata,
    output wire       m_axis_tvalid,
    output wire       m_axis_tlast,
    input  wire       m_axis_tready
);

    localparam POSITION_BITS = $clog2(WINDOW_SIZE);
    localparam LENGTH_BITS = $clog2(LOOKAHEAD + 1);

    wire [7:0] in_data, out_data;
    wire restart, in_valid, in_last, in_ready, out_valid, out_ready, done, unused_error;

    latchpack_packet_ports ports (
        .clk(clk),
        .rst(rst),
        .s_axis_tdata(s_axis_tdata),
        .s_axis_tvalid(s_axis_tvalid),
        .s_axis_tlast(s_axis_tlast),
        .s_axis_tready(s_axis_tready),
        .m_axis_tdata(m_axis_tdata),
        .m_axis_tvalid(m_axis_tvalid),
        .m_axis_tlast(m_axis_tlast),
        .m_axis_tready(m_axis_tready),
        .error(unused_error),
        .restart(restart),
        .in_data(in_data),
        .in_valid(in_valid),
        .in_last(in_last),
        .in_ready(in_ready),
        .out_data(out_data),
        .out_valid(out_valid),
        .out_ready(out_ready),
        .done(done),
        .fault(1'b0)
    );

    wire [POSITION_BITS-1:0] found_position, position;
    wire [LENGTH_BITS-1:0]   found_length, length;
    wire [7:0]               found_literal, literal;
    wire found_last, found_valid, found_ready, token_last, token_valid, token_ready;

    latchpack_lzss_search #(
        .WINDOW_SIZE(WINDOW_SIZE),
        .LOOKAHEAD(LOOKAHEAD),
        .THRESHOLD(2),
        .STARTS_EMPTY(1)
    ) search (
        .clk(clk),
        .rst(restart),
        .s_data(in_data),
        .s_valid(in_valid),
        .s_last(in_last),
        .s_ready(in_ready),
        .m_position(found_position),
        .m_length(found_length),
        .m_byte(found_literal),
        .m_last(found_last),
        .m_valid(found_valid),
        .m_ready(found_ready)
    );

    latchpack_stream_register #(
        .WIDTH(POSITION_BITS + LENGTH_BITS + 9)
    ) token_register (
        .clk(clk),
        .rst(restart),
        .s_data({found_position, found_length, found_literal, found_last}),
        .s_valid(found_valid),
        .s_ready(found_ready),
        .m_data({position, length, literal, token_last}),
        .m_valid(token_valid),
        .m_ready(token_ready)
    );

    wire [30:0] word;
    wire [5:0]  word_bits;
    wire word_last, word_valid, word_ready;

    latchpack_fixed_codes #(
        .POSITION_BITS(POSITION_BITS),
        .LENGTH_BITS(LENGTH_BITS)
    ) codes (
        .clk(clk),
        .rst(restart),
        .s_position(position),
        .s_length(length),
        .s_byte(literal),
        .s_last(token_last),
        .s_valid(token_valid),
        .s_ready(token_ready),
        .m_bits(word),
        .m_count(word_bits),
        .m_last(word_last),
        .m_valid(word_valid),
        .m_ready(word_ready)
    );

    wire [7:0] body_data;
    wire body_valid, body_ready, body_done;

    latchpack_bit_packer #(
        .WIDTH(31),
        .MSB_FIRST(0)
    ) packer (
        .clk(clk),
        .rst(restart),
        .s_bits(word),
        .s_count(word_bits),
        .s_last(word_last),
        .s_valid(word_valid),
        .s_ready(word_ready),
        .m_data(body_data),
        .m_valid(body_valid),
        .m_ready(body_ready),
        .done(body_done)
    );

    latchpack_gzip_member member (
        .clk(clk),
        .rst(restart),
        .plain_data(in_data),
        .plain_valid(in_valid && in_ready),
        .s_data(body_data),
        .s_valid(body_valid),
        .s_ready(body_ready),
        .s_done(body_done),
        .m_data(out_data),
        .m_valid(out_valid),
        .m_ready(out_ready),
        .done(done)
    );

endmodule

`default_nettype wire
