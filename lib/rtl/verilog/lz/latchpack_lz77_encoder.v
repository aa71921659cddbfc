// The LZ77 encoder. It takes a byte a clock, and writes latchpack's raw lz77 format, most significant bit first:
// each token is a position, a length and a byte.

`timescale 1ns / 1ps
`default_nettype none

module latchpack_lz77_encoder #(
    parameter WINDOW_SIZE      = 256,  // N: a power of two, from 4.
    parameter LOOKAHEAD        = 32,   // M, from 2. The longest match is M - 1.
    parameter FILL             = 0,    // The byte that the window starts full of.
    parameter DICTIONARY_BYTES = 0,    // How many of the starting window's newest bytes DICTIONARY gives: 0 to N.
    // Those bytes, with the oldest in the low bits.
    parameter [8*(DICTIONARY_BYTES > 0 ? DICTIONARY_BYTES : 1)-1:0] DICTIONARY = 0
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
    localparam LENGTH_BITS = $clog2(LOOKAHEAD);
    localparam TOKEN_BITS = POSITION_BITS + LENGTH_BITS + 8;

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

    latchpack_lz77_search #(
        .WINDOW_SIZE(WINDOW_SIZE),
        .LOOKAHEAD(LOOKAHEAD),
        .FILL(FILL),
        .DICTIONARY_BYTES(DICTIONARY_BYTES),
        .DICTIONARY(DICTIONARY)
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

    latchpack_bit_packer #(
        .WIDTH(TOKEN_BITS),
        .MSB_FIRST(1)
    ) packer (
        .clk(clk),
        .rst(restart),
        .s_bits({position, length, literal}),
        .s_count(TOKEN_BITS[5:0]),
        .s_last(token_last),
        .s_valid(token_valid),
        .s_ready(token_ready),
        .m_data(out_data),
        .m_valid(out_valid),
        .m_ready(out_ready),
        .done(done)
    );

endmodule

`default_nettype wire
