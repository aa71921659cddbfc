// The LZ77 decoder. It reads what latchpack_lz77_encoder writes, and gives a byte a clock.
// A packet is damaged if a token's length is M or more, or if it ends inside a token.

`timescale 1ns / 1ps
`default_nettype none

module latchpack_lz77_decoder #(
    parameter WINDOW_SIZE      = 256,  // N: a power of two, from 4.
    parameter LOOKAHEAD        = 32,   // M, from 2. The longest match is M - 1.
    parameter FILL             = 0,    // The byte that the window starts full of.
    parameter DICTIONARY_BYTES = 0,    // How many of the starting window's newest bytes DICTIONARY gives: 0 to N.
    // Those bytes, with the oldest in the low bits.
    parameter [8*(DICTIONARY_BYTES > 0 ? DICTIONARY_BYTES : 1)-1:0] DICTIONARY = 0
) (
    input  wire       clk,
    input  wire       rst,

    // Compressed packets.
    input  wire [7:0] s_axis_tdata,
    input  wire       s_axis_tvalid,
    input  wire       s_axis_tlast,
    output wire       s_axis_tready,

    // Plain packets.
    output wire [7:0] m_axis_tdata,
    output wire       m_axis_tvalid,
    output wire       m_axis_tlast,
    input  wire       m_axis_tready,

    // High from a bad token until the next packet starts.
    output wire       error
);

    localparam POSITION_BITS = $clog2(WINDOW_SIZE);
    localparam LENGTH_BITS = $clog2(LOOKAHEAD);
    localparam TOKEN_BITS = POSITION_BITS + LENGTH_BITS + 8;

    wire [7:0] in_data, out_data;
    wire restart, in_valid, in_last, in_ready, out_valid, out_ready, done, fault;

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
        .error(error),
        .restart(restart),
        .in_data(in_data),
        .in_valid(in_valid),
        .in_last(in_last),
        .in_ready(in_ready),
        .out_data(out_data),
        .out_valid(out_valid),
        .out_ready(out_ready),
        .done(done),
        .fault(fault)
    );

    wire [POSITION_BITS-1:0] position;
    wire [LENGTH_BITS-1:0]   length;
    wire [7:0]               literal;
    wire unused_first_bit, token_valid, token_ready, ended, truncated, idle;

    latchpack_token_splitter #(
        .WIDTH_0(TOKEN_BITS),
        .WIDTH_1(TOKEN_BITS),
        .DATA_WIDTH(TOKEN_BITS)
    ) splitter (
        .clk(clk),
        .rst(restart),
        .s_data(in_data),
        .s_valid(in_valid),
        .s_last(in_last),
        .s_ready(in_ready),
        .m_first_bit(unused_first_bit),
        .m_data({position, length, literal}),
        .m_valid(token_valid),
        .m_ready(token_ready),
        .ended(ended),
        .truncated(truncated)
    );

    latchpack_lz_copier #(
        .POSITION_BITS(POSITION_BITS),
        .LENGTH_BITS(LENGTH_BITS),
        .FILL(FILL),
        .DICTIONARY_BYTES(DICTIONARY_BYTES),
        .DICTIONARY(DICTIONARY)
    ) copier (
        .clk(clk),
        .rst(restart),
        .s_position(position),
        .s_more(length),
        .s_has_byte(1'b1),
        .s_byte(literal),
        .s_valid(token_valid),
        .s_ready(token_ready),
        .m_data(out_data),
        .m_valid(out_valid),
        .m_ready(out_ready),
        .idle(idle)
    );

    reg bad_length;
    always @(posedge clk) bad_length <= !restart && token_valid && {1'b0, length} >= LOOKAHEAD[LENGTH_BITS:0];

    assign done  = ended && idle;
    assign fault = bad_length || (done && truncated);

endmodule

`default_nettype wire
