// The paper's M coders. Commands go to them in turn, and all take equally long, so at most one is searching and one
// is shifting in any clock. latchpack_range_lane describes the ports that this module passes on.

`timescale 1ns / 1ps
`default_nettype none

module latchpack_range_lanes #(
    parameter LANES  = 8,  // 1 to 32.
    parameter DECODE = 0   // 1 in a decoder, and 0 in an encoder.
) (
    input  wire        clk,
    input  wire        rst,
    input  wire        enable,     // While low, nothing changes.

    // A command is taken while the lane whose turn it is is ready.
    output reg  [4:0]  turn,
    output wire        ready,
    input  wire        start,
    input  wire [15:0] total,
    input  wire        renew,
    input  wire        rewind,     // Gives the next turn to lane 0.
    output wire        all_idle,

    output wire        searching,
    output reg  [15:0] target,
    input  wire [15:0] below,
    input  wire [15:0] above,

    // These are all 0 while no lane is shifting.
    output reg  [4:0]  shifting_lane,
    output reg  [2:0]  size,
    output reg  [31:0] outgoing,
    input  wire [31:0] incoming,

    output wire        outside,    // In any lane.
    output wire        exact       // In all lanes.
);

    localparam LAST_LANE = LANES - 1;

    wire [LANES-1:0]    has_turn;
    wire [LANES-1:0]    lane_idle;
    wire [LANES-1:0]    lane_searching;
    wire [LANES-1:0]    lane_shifting;
    wire [LANES-1:0]    lane_outside;
    wire [LANES-1:0]    lane_exact;
    wire [16*LANES-1:0] lane_target;
    wire [3*LANES-1:0]  lane_size;
    wire [32*LANES-1:0] lane_low;

    genvar n;
    generate
        for (n = 0; n < LANES; n = n + 1) begin : lanes
            assign has_turn[n] = turn == n;

            latchpack_range_lane #(
                .DECODE(DECODE)
            ) lane (
                .clk(clk),
                .rst(rst),
                .enable(enable),
                .idle(lane_idle[n]),
                .start(start && has_turn[n]),
                .total(total),
                .renew(renew && has_turn[n]),
                .searching(lane_searching[n]),
                .target(lane_target[16*n+:16]),
                .below(below),
                .above(above),
                .shifting(lane_shifting[n]),
                .size(lane_size[3*n+:3]),
                .low(lane_low[32*n+:32]),
                .incoming(incoming),
                .outside(lane_outside[n]),
                .exact(lane_exact[n])
            );
        end
    endgenerate

    assign ready     = |(lane_idle & has_turn);
    assign all_idle  = &lane_idle;
    assign searching = |lane_searching;
    assign outside   = |lane_outside;
    assign exact     = &lane_exact;

    integer i;
    always @* begin
        target        = 16'd0;
        shifting_lane = 5'd0;
        size          = 3'd0;
        outgoing      = 32'd0;
        for (i = 0; i < LANES; i = i + 1) begin
            target        = target | ({16{lane_searching[i]}} & lane_target[16*i+:16]);
            shifting_lane = shifting_lane | ({5{lane_shifting[i]}} & i[4:0]);
            size          = size | ({3{lane_shifting[i]}} & lane_size[3*i+:3]);
            outgoing      = outgoing | ({32{lane_shifting[i]}} & lane_low[32*i+:32]);
        end
    end

    always @(posedge clk) begin
        if (enable && ready && (start || renew)) turn <= turn == LAST_LANE[4:0] ? 5'd0 : turn + 1'b1;
        if (rst || (enable && rewind)) turn <= 5'd0;
    end

endmodule

`default_nettype wire
