// The escape-LZ decoder, which the thesis does not have: a ring of 256 bytes, and a clock for each byte that is read
// or copied. A packet of tokens goes in, without the raw format's header, and its plain bytes come out.

`timescale 1ns / 1ps
`default_nettype none

module latchpack_escape_decoder #(
    parameter WINDOW_SIZE = 254,  // The greatest distance: 4 to 254.
    parameter ESCAPE      = 0     // The byte that begins a match.
) (
    input  wire       clk,
    input  wire       rst,            // Synchronous, active high.

    // Tokens.
    input  wire [7:0] s_axis_tdata,
    input  wire       s_axis_tvalid,
    input  wire       s_axis_tlast,
    output wire       s_axis_tready,

    // Plain bytes.
    output wire [7:0] m_axis_tdata,
    output wire       m_axis_tvalid,
    output wire       m_axis_tlast,
    input  wire       m_axis_tready,

    output wire       error           // High from a damaged token until the next packet starts.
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
    wire       fault;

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

    localparam [1:0] LITERAL = 2'd0, ESCAPED = 2'd1, LENGTH = 2'd2, COPY = 2'd3;
    localparam [7:0] MIN_LENGTH = 8'd4;

    reg [1:0] state;
    reg [7:0] address;   // Where the next plain byte goes in the ring.
    reg [7:0] reach;     // The plain bytes so far, up to WINDOW_SIZE.
    reg [7:0] distance;
    reg [7:0] left;      // The bytes of the match that are still to be copied.
    reg       ended;     // The packet's last byte has been read.
    reg       bad_match;

    wire [7:0] copied;
    wire       takes = in_valid && in_ready;
    wire       gives = out_valid && out_ready;
    wire       is_escape = in_data == ESCAPE[7:0];
    wire       is_literal = state == LITERAL ? !is_escape : state == ESCAPED && is_escape;
    // A doubled escape stands for itself, so distances step over the escape's value.
    wire       stepped_over = {1'b0, in_data} + 1'b1 > ESCAPE[8:0];

    assign in_ready  = state != COPY && out_ready && !ended;
    assign out_data  = state == COPY ? copied : in_data;
    assign out_valid = state == COPY ? !bad_match : in_valid && is_literal;
    assign done      = ended && state == LITERAL;
    assign fault     = state == COPY ? bad_match : ended && state != LITERAL;

    // The ring is read a byte ahead of the copy. No valid distance is short enough to meet the byte being written.
    latchpack_ram #(
        .WIDTH(8),
        .ADDRESS_BITS(8)
    ) ring (
        .clk(clk),
        .write_enable(gives),
        .write_address(address),
        .write_data(out_data),
        .read_enable(out_ready),
        .read_address(address - distance + {7'd0, state == COPY}),
        .read_data(copied)
    );

    always @(posedge clk) begin
        if (gives) begin
            address <= address + 1'b1;
            left    <= left - 1'b1;
            if (reach != WINDOW_SIZE[7:0]) reach <= reach + 1'b1;
            if (state == COPY && left == 8'd1) state <= LITERAL;
        end
        if (takes) begin
            ended <= in_last;
            state <= is_literal ? LITERAL : state + 1'b1;
            if (state == ESCAPED) distance <= in_data - {7'd0, stepped_over};
            if (state == LENGTH) begin
                left      <= in_data;
                bad_match <= distance > reach || in_data < MIN_LENGTH || in_data > distance;
            end
        end

        if (restart) begin
            state   <= LITERAL;
            address <= 8'd0;
            reach   <= 8'd0;
            ended   <= 1'b0;
        end
    end

endmodule

`default_nettype wire
