// The range encoder: a packet in, and its raw range format out.
//
// A lane takes a symbol every 16 clocks, so 16 lanes take one in every clock. A segment begins with its count of
// digits, so a block leaves only when it is whole, while the next one is being coded.

`timescale 1ns / 1ps
`default_nettype none

module latchpack_range_encoder #(
    parameter LANES      = 8,     // The coders: 1 to 32.
    parameter BLOCK_SIZE = 65536  // The most bytes in a block: 16 to 65536. It sizes the queues.
) (
    input  wire       clk,
    input  wire       rst,            // Synchronous, active high.

    // Plain bytes.
    input  wire [7:0] s_axis_tdata,
    input  wire       s_axis_tvalid,
    input  wire       s_axis_tlast,
    output wire       s_axis_tready,

    // Segments, and the end mark.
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

    localparam [1:0] CODE = 2'd0, FINISH = 2'd1, CLOSE = 2'd2, HAND_OVER = 2'd3;
    localparam LAST_SYMBOL = BLOCK_SIZE - 1;
    localparam LAST_LANE = LANES - 1;

    reg [1:0]  state;
    reg [17:0] symbols;      // In this block so far.
    reg [17:0] digits;
    reg [4:0]  last_lane;    // The highest lane that has had one of its symbols.
    reg        input_ended;

    wire        cleared;
    wire        tree_empty;
    wire        found;
    wire [15:0] below;
    wire [15:0] above;
    wire [15:0] total;
    wire [4:0]  turn;
    wire        lane_ready;
    wire        lanes_idle;
    wire [4:0]  shifting_lane;
    wire [2:0]  size;
    wire [31:0] outgoing;
    wire        room;
    wire        readable;
    wire        read;
    wire [7:0]  digit;
    wire        block_ready;
    wire [7:0]  unused_symbol;
    wire [15:0] unused_target;
    wire [2:0]  unused_flags;

    // Everything stands still while the queues are full, and the tree also while its last symbol's lane is busy.
    wire tree_moves = room && (lane_ready || !found);
    assign in_ready = state == CODE && !input_ended && cleared && tree_moves;
    wire takes = in_valid && in_ready;
    wire block_valid = state == HAND_OVER && lanes_idle && room;

    latchpack_range_tree #(
        .DECODE(0),
        .MAX_SYMBOLS(BLOCK_SIZE)
    ) tree (
        .clk(clk),
        .rst(restart),
        .enable(tree_moves),
        .cleared(cleared),
        .empty(tree_empty),
        .in_valid(takes),
        .in_symbol(in_data),
        .in_target(16'd0),
        .out_valid(found),
        .out_symbol(unused_symbol),
        .out_below(below),
        .out_above(above),
        .out_total(total)
    );

    latchpack_range_lanes #(
        .LANES(LANES),
        .DECODE(0)
    ) lanes (
        .clk(clk),
        .rst(restart),
        .enable(room),
        .turn(turn),
        .ready(lane_ready),
        .start(found),
        .total(total),
        .renew(state == CLOSE),
        .rewind(state == HAND_OVER || (state == FINISH && tree_empty)),
        .all_idle(lanes_idle),
        .searching(unused_flags[0]),
        .target(unused_target),
        .below(below),
        .above(above),
        .shifting_lane(shifting_lane),
        .size(size),
        .outgoing(outgoing),
        .incoming(32'd0),
        .outside(unused_flags[1]),
        .exact(unused_flags[2])
    );

    latchpack_range_aligner #(
        .LANES(LANES),
        .BLOCK_SIZE(BLOCK_SIZE)
    ) aligner (
        .clk(clk),
        .rst(restart),
        .room(room),
        .lane(shifting_lane),
        .size(size),
        .digits(outgoing),
        .open_block(block_valid && block_ready),
        .last_lane(last_lane),
        .readable(readable),
        .read(read),
        .digit(digit)
    );

    latchpack_range_segment_writer writer (
        .clk(clk),
        .rst(restart),
        .block_valid(block_valid),
        .block_ready(block_ready),
        .block_symbols(symbols),
        .block_digits(digits),
        .block_last(input_ended),
        .readable(readable),
        .read(read),
        .digit(digit),
        .out_data(out_data),
        .out_valid(out_valid),
        .out_ready(out_ready),
        .done(done)
    );

    always @(posedge clk) begin
        if (takes) begin
            symbols     <= symbols + 1'b1;
            input_ended <= in_last;
            if (symbols <= LAST_LANE[17:0]) last_lane <= symbols[4:0];
        end
        if (room) digits <= digits + {15'd0, size};

        case (state)
            CODE:   if (takes && (in_last || symbols == LAST_SYMBOL[17:0])) state <= FINISH;
            FINISH: if (room && tree_empty && lanes_idle) state <= CLOSE;
            CLOSE:  if (room && turn == last_lane) state <= HAND_OVER;
            default: ;
        endcase

        if (restart || (block_valid && block_ready)) begin
            state   <= CODE;
            symbols <= 18'd0;
            digits  <= 18'd0;
        end
        if (restart) input_ended <= 1'b0;
    end

endmodule

`default_nettype wire
