// The range decoder: a packet in the raw range format in, and its plain bytes out. It reads blocks of any size.
//
// A lane takes a symbol every 32 clocks, of which 8 are in the frequency tree, so 32 lanes give one in every clock.

`timescale 1ns / 1ps
`default_nettype none

module latchpack_range_decoder #(
    parameter LANES = 8  // The encoder's coders: 1 to 32.
) (
    input  wire       clk,
    input  wire       rst,            // Synchronous, active high.

    // Segments, and the end mark.
    input  wire [7:0] s_axis_tdata,
    input  wire       s_axis_tvalid,
    input  wire       s_axis_tlast,
    output wire       s_axis_tready,

    // Plain bytes.
    output wire [7:0] m_axis_tdata,
    output wire       m_axis_tvalid,
    output wire       m_axis_tlast,
    input  wire       m_axis_tready,

    output wire       error           // High from a damaged segment until the next packet starts.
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

    localparam [1:0] WAIT = 2'd0, OPEN = 2'd1, DECODE = 2'd2, FINISH = 2'd3;
    localparam LAST_LANE = LANES - 1;

    reg [1:0]  state;
    reg [16:0] symbols_left;  // Those that no lane has started.

    wire        segment_valid;
    wire [16:0] segment_symbols;
    wire        starved;
    wire [31:0] incoming;
    wire        bad_segment;
    wire [15:0] total;
    wire        cleared;
    wire        found;
    wire [15:0] below;
    wire [15:0] above;
    wire [4:0]  turn;
    wire        lane_ready;
    wire        lanes_idle;
    wire        searching;
    wire [15:0] target;
    wire [2:0]  size;
    wire        outside;
    wire        exact;
    wire [15:0] unused_total;
    wire [4:0]  unused_lane;
    wire [31:0] unused_outgoing;
    wire [1:0]  unused_flags;

    // Everything stands still while a lane lacks digits or the output is full.
    wire enable = out_ready && !starved;
    wire starts = state == DECODE && lane_ready && enable;
    wire opens_last = state == OPEN && (turn == LAST_LANE[4:0] || {12'd0, turn} == symbols_left - 1'b1);
    wire segment_ends = state == FINISH && lanes_idle && enable;

    assign out_valid = found && !starved;
    assign fault     = bad_segment || outside || (segment_ends && !exact);

    latchpack_range_segment_reader reader (
        .clk(clk),
        .rst(restart),
        .in_data(in_data),
        .in_valid(in_valid),
        .in_last(in_last),
        .in_ready(in_ready),
        .segment_valid(segment_valid),
        .segment_symbols(segment_symbols),
        .segment_ends(segment_ends),
        .size(size),
        .starved(starved),
        .digits(incoming),
        .take(enable),
        .done(done),
        .fault(bad_segment)
    );

    // A lane divides by the total before its symbol enters the tree.
    latchpack_range_root early_root (
        .clk(clk),
        .rst(restart),
        .advance(starts),
        .total(total),
        .halve(unused_flags[0])
    );

    latchpack_range_lanes #(
        .LANES(LANES),
        .DECODE(1)
    ) lanes (
        .clk(clk),
        .rst(restart),
        .enable(enable),
        .turn(turn),
        .ready(lane_ready),
        .start(state == DECODE),
        .total(total),
        .renew(state == OPEN),
        .rewind(opens_last || state == FINISH),
        .all_idle(lanes_idle),
        .searching(searching),
        .target(target),
        .below(below),
        .above(above),
        .shifting_lane(unused_lane),
        .size(size),
        .outgoing(unused_outgoing),
        .incoming(incoming),
        .outside(outside),
        .exact(exact)
    );

    latchpack_range_tree #(
        .DECODE(1),
        .MAX_SYMBOLS(65536)
    ) tree (
        .clk(clk),
        .rst(restart),
        .enable(enable),
        .cleared(cleared),
        .empty(unused_flags[1]),
        .in_valid(searching),
        .in_symbol(8'd0),
        .in_target(target),
        .out_valid(found),
        .out_symbol(out_data),
        .out_below(below),
        .out_above(above),
        .out_total(unused_total)
    );

    always @(posedge clk) begin
        if (starts) symbols_left <= symbols_left - 1'b1;

        case (state)
            WAIT: begin
                symbols_left <= segment_symbols;
                if (segment_valid && cleared) state <= OPEN;
            end
            OPEN:   if (opens_last && enable) state <= DECODE;
            DECODE: if (starts && symbols_left == 17'd1) state <= FINISH;
            FINISH: if (segment_ends) state <= WAIT;
        endcase

        if (restart) state <= WAIT;
    end

endmodule

`default_nettype wire
