// The edge of every core. It registers both AXI-Stream ports, and sees that one packet in gives one packet out.
//
// The logic behind it codes a single packet, and is then reset through `restart`. It need not know which of its bytes
// is the last, because one byte is held back here until `done` or `fault` says that no more will follow.
//
// After a fault, the output packet ends early and the rest of the input packet is dropped. AXI-Stream has no empty
// packet, so one that would be empty is a single zero byte, and counts as an error.

`timescale 1ns / 1ps
`default_nettype none

module latchpack_packet_ports (
    input  wire       clk,
    input  wire       rst,

    // Packets in. The next one is taken once the last byte of the output packet has left.
    input  wire [7:0] s_axis_tdata,
    input  wire       s_axis_tvalid,
    input  wire       s_axis_tlast,
    output wire       s_axis_tready,

    // Packets out.
    output wire [7:0] m_axis_tdata,
    output wire       m_axis_tvalid,
    output wire       m_axis_tlast,
    input  wire       m_axis_tready,

    // Rises before a damaged packet's m_axis_tlast, and falls when the next packet's first byte is taken.
    output reg        error,

    // The reset of the logic behind: high after rst, and between packets.
    output reg        restart,

    // The input packet, for the logic behind.
    output wire [7:0] in_data,
    output wire       in_valid,
    output wire       in_last,
    input  wire       in_ready,

    // Its output. out_ready comes straight from a flip-flop.
    input  wire [7:0] out_data,
    input  wire       out_valid,
    output wire       out_ready,

    input  wire       done,  // High in or after the clock in which its last byte is taken. Unread input is an error.
    input  wire       fault  // High in any clock, if the packet is damaged.
);

    reg       input_open;    // The input packet's last byte has not arrived.
    reg       input_begun;   // Its first byte has.
    reg       input_read;    // The logic behind has taken its last byte.
    reg [7:0] held;          // The latest byte of the output.
    reg       held_valid;
    reg       judging;       // This is the clock after done or fault.
    reg       ending;        // The held byte is on offer as the last.
    reg       output_ended;  // It has entered the output register.

    wire input_room;
    assign s_axis_tready = input_open && input_room;
    wire arrives = s_axis_tvalid && s_axis_tready;

    // While restart holds this register empty, it swallows what is left of a damaged packet.
    latchpack_stream_register #(
        .WIDTH(9)
    ) input_register (
        .clk(clk),
        .rst(restart),
        .s_data({s_axis_tlast, s_axis_tdata}),
        .s_valid(s_axis_tvalid && input_open),
        .s_ready(input_room),
        .m_data({in_last, in_data}),
        .m_valid(in_valid),
        .m_ready(in_ready)
    );

    wire offered = out_valid && !restart;

    latchpack_stream_register #(
        .WIDTH(9)
    ) output_register (
        .clk(clk),
        .rst(rst),
        .s_data({ending, held}),
        .s_valid(ending || (offered && held_valid)),
        .s_ready(out_ready),
        .m_data({m_axis_tlast, m_axis_tdata}),
        .m_valid(m_axis_tvalid),
        .m_ready(m_axis_tready)
    );

    always @(posedge clk) begin
        if (arrives) begin
            input_begun <= 1'b1;
            input_open  <= !s_axis_tlast;
            if (!input_begun) error <= 1'b0;
        end
        if (offered && out_ready) begin
            held       <= out_data;
            held_valid <= 1'b1;
        end

        judging <= 1'b0;
        if (!restart) begin
            if (in_valid && in_ready && in_last) input_read <= 1'b1;
            if (fault) error <= 1'b1;
            restart <= done || fault;
            judging <= done || fault;
        end
        if (judging) begin
            if (!input_read || !held_valid) error <= 1'b1;
            ending <= 1'b1;
        end
        if (ending && out_ready) begin
            ending       <= 1'b0;
            output_ended <= 1'b1;
        end

        if (output_ended) held <= 8'd0;
        if (output_ended && !m_axis_tvalid && !input_open) begin
            restart      <= 1'b0;
            input_open   <= 1'b1;
            input_begun  <= 1'b0;
            input_read   <= 1'b0;
            held_valid   <= 1'b0;
            output_ended <= 1'b0;
        end

        // A reset leaves the state that follows a packet.
        if (rst) begin
            error        <= 1'b0;
            restart      <= 1'b1;
            input_open   <= 1'b0;
            judging      <= 1'b0;
            ending       <= 1'b0;
            output_ended <= 1'b1;
        end
    end

endmodule

`default_nettype wire
