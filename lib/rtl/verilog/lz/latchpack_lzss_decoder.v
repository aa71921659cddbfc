// The LZSS decoder. It reads what latchpack_lzss_encoder writes, and gives a byte a clock.
// A packet is damaged if a pointer's length is not from T + 1 to M, or if it ends inside a token.

`timescale 1ns / 1ps
`default_nettype none

module latchpack_lzss_decoder #(
    parameter WINDOW_SIZE      = 256,  // N: a power of two, from 4.
    parameter LOOKAHEAD        = 32,   // M, the longest match: from 2.
    parameter THRESHOLD        = 2,    // T, the longest match that is not worth a pointer: 1 to M - 1.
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
    localparam FIELD_BITS = POSITION_BITS + LENGTH_BITS;
    localparam DATA_BITS = FIELD_BITS > 8 ? FIELD_BITS : 8;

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

    wire [DATA_BITS-1:0] token;
    wire is_pointer, token_valid, token_ready, ended, truncated, idle;

    // The length less 1. The field 0 stands for 2 ** LENGTH_BITS, so the subtraction is meant to wrap.
    wire [LENGTH_BITS-1:0]   more = token[LENGTH_BITS-1:0] - 1'b1;
    wire [POSITION_BITS-1:0] position = token[LENGTH_BITS+:POSITION_BITS];

    wire is_allowed = more >= THRESHOLD[LENGTH_BITS-1:0] && {1'b0, more} < LOOKAHEAD[LENGTH_BITS:0];

    latchpack_token_splitter #(
        .WIDTH_0(9),
        .WIDTH_1(1 + FIELD_BITS),
        .DATA_WIDTH(DATA_BITS)
    ) splitter (
        .clk(clk),
        .rst(restart),
        .s_data(in_data),
        .s_valid(in_valid),
        .s_last(in_last),
        .s_ready(in_ready),
        .m_first_bit(is_pointer),
        .m_data(token),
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
        .s_more(is_pointer ? more : {LENGTH_BITS{1'b0}}),
        .s_has_byte(!is_pointer),
        .s_byte(token[7:0]),
        .s_valid(token_valid),
        .s_ready(token_ready),
        .m_data(out_data),
        .m_valid(out_valid),
        .m_ready(out_ready),
        .idle(idle)
    );

    reg bad_length;
    always @(posedge clk) bad_length <= !restart && token_valid && is_pointer && !is_allowed;

    assign done  = ended && idle;
    assign fault = bad_length || (done && truncated);

endmodule

`default_nettype wire
