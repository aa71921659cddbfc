// The escape-LZ encoder: the thesis's top module, which wires Mem, Loop and Out together. A packet goes in, and its
// tokens come out, without the raw format's header. A token takes a little over 2 * WINDOW_SIZE clocks.

`timescale 1ns / 1ps
`default_nettype none

module latchpack_escape_encoder #(
    parameter WINDOW_SIZE = 254,  // The greatest distance: 4 to 254.
    parameter ESCAPE      = 0     // The byte that begins a match.
) (
    input  wire       clk,
    input  wire       rst,            // Synchronous, active high.

    // Plain bytes.
    input  wire [7:0] s_axis_tdata,
    input  wire       s_axis_tvalid,
    input  wire       s_axis_tlast,
    output wire       s_axis_tready,

    // Tokens.
    output wire [7:0] m_axis_tdata,
    output wire       m_axis_tvalid,
    output wire       m_axis_tlast,
    input  wire       m_axis_tready
);

    wire       restart;
    wire [7:0] in_data;
    wire       in_valid;
    wire       in_last;
    wire       in_ready;
    wire [7:0] out_data;
    wire       out_valid;
    wire       out_ready;
    wire       done;
    wire       unused_error;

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

    wire       comp_start;
    wire [7:0] ahead;
    wire [7:0] ram1;
    wire [7:0] ram2;
    wire       exhausted;
    wire [7:0] next_equal_num;
    wire [7:0] index;
    wire       finished;
    wire       accepted;
    wire [7:0] max_enum;
    wire [7:0] max_index;
    wire [8:0] ssc;
    wire [7:0] advance;
    wire [7:0] reach;

    assign done = exhausted && !out_valid;

    latchpack_escape_mem #(
        .WINDOW_SIZE(WINDOW_SIZE)
    ) mem (
        .clk(clk),
        .rst(restart),
        .in_data(in_data),
        .in_valid(in_valid),
        .in_last(in_last),
        .in_ready(in_ready),
        .ssc(ssc),
        .advance(advance),
        .next_equal_num(next_equal_num),
        .index(index),
        .comp_start(comp_start),
        .ahead(ahead),
        .ram1(ram1),
        .ram2(ram2),
        .exhausted(exhausted)
    );

    latchpack_escape_loop loop (
        .clk(clk),
        .rst(restart),
        .comp_start(comp_start),
        .ahead(ahead),
        .ram1(ram1),
        .ram2(ram2),
        .next_equal_num(next_equal_num),
        .index(index),
        .reach(reach),
        .finished(finished),
        .accepted(accepted),
        .max_enum(max_enum),
        .max_index(max_index)
    );

    latchpack_escape_out #(
        .WINDOW_SIZE(WINDOW_SIZE),
        .ESCAPE(ESCAPE)
    ) out (
        .clk(clk),
        .rst(restart),
        .finished(finished),
        .accepted(accepted),
        .max_enum(max_enum),
        .max_index(max_index),
        .ram3(ram1),
        .ssc(ssc),
        .advance(advance),
        .reach(reach),
        .out_data(out_data),
        .out_valid(out_valid),
        .out_ready(out_ready)
    );

endmodule

`default_nettype wire
