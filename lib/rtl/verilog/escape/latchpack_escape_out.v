// The thesis's Out. It turns Loop's result into a token of one to three bytes, and moves SSC past what that stands for.
// The token leaves a byte a clock while the next search runs.

`timescale 1ns / 1ps
`default_nettype none

module latchpack_escape_out #(
    parameter WINDOW_SIZE = 254,  // The greatest distance: 4 to 254.
    parameter ESCAPE      = 0     // The byte that begins a match.
) (
    input  wire       clk,
    input  wire       rst,

    // From Loop, and the byte at SSC from Mem.
    input  wire       finished,
    output wire       accepted,
    input  wire [7:0] max_enum,
    input  wire [7:0] max_index,
    input  wire [7:0] ram3,

    output reg  [8:0] ssc,        // The position in Mem's ring.
    output wire [7:0] advance,    // How far it moves in this clock.
    output reg  [7:0] reach,      // The bytes before it, up to WINDOW_SIZE.

    output wire [7:0] out_data,
    output wire       out_valid,
    input  wire       out_ready
);

    reg [23:0] token;  // The next byte is highest.
    reg [1:0]  bytes_left;

    wire       takes = finished && accepted;
    wire       is_match = max_index != 8'd0;
    // A doubled escape stands for itself, so distances step over the escape's value.
    wire       steps_over = {1'b0, max_index} + 1'b1 > ESCAPE[8:0];
    wire [8:0] next_reach = {1'b0, reach} + {1'b0, advance};

    assign accepted  = !out_valid;
    assign advance   = !takes ? 8'd0 : is_match ? max_enum : 8'd1;
    assign out_data  = token[23:16];
    assign out_valid = bytes_left != 2'd0;

    always @(posedge clk) begin
        ssc   <= ssc + {1'b0, advance};
        reach <= next_reach > WINDOW_SIZE[8:0] ? WINDOW_SIZE[7:0] : next_reach[7:0];

        if (takes) begin
            token      <= is_match ? {ESCAPE[7:0], max_index + {7'd0, steps_over}, max_enum} : {ram3, ram3, max_enum};
            bytes_left <= is_match ? 2'd3 : ram3 == ESCAPE[7:0] ? 2'd2 : 2'd1;
        end else if (out_valid && out_ready) begin
            token      <= token << 8;
            bytes_left <= bytes_left - 1'b1;
        end

        if (rst) begin
            ssc        <= 9'd0;
            reach      <= 8'd0;
            bytes_left <= 2'd0;
        end
    end

endmodule

`default_nettype wire
