// The thesis's Loop. It tries one distance after another, nearest first, and compares one byte a clock. Each distance
// takes two clocks, and one more for each equal byte.

`timescale 1ns / 1ps
`default_nettype none

module latchpack_escape_loop (
    input  wire       clk,
    input  wire       rst,

    // From Mem.
    input  wire       comp_start,
    input  wire [7:0] ahead,
    input  wire [7:0] ram1,
    input  wire [7:0] ram2,

    // To Mem.
    output wire [7:0] next_equal_num,
    output reg  [7:0] index,           // The distance that is being tried.

    input  wire [7:0] reach,           // From Out: the greatest distance that there is to try.

    // To Out: the best match, where a distance of 0 means none.
    output wire       finished,
    input  wire       accepted,
    output reg  [7:0] max_enum,
    output reg  [7:0] max_index
);

    localparam EQUAL = 1'b0, EQUAL_BREAK = 1'b1;
    localparam [7:0] MIN_LENGTH = 8'd4;

    reg       state;
    reg [7:0] equal_num;  // The bytes that are equal so far.

    wire comparing = comp_start && state == EQUAL;
    wire continues = comparing && index <= reach && equal_num != index && equal_num != ahead && ram1 == ram2;

    assign next_equal_num = continues ? equal_num + 1'b1 : 8'd0;
    assign finished       = state == EQUAL_BREAK && index > reach;

    always @(posedge clk) begin
        equal_num <= next_equal_num;
        if (comparing && !continues) begin
            state <= EQUAL_BREAK;
            index <= index + 1'b1;
            if (equal_num >= MIN_LENGTH && equal_num > max_enum) begin
                max_enum  <= equal_num;
                max_index <= index;
            end
        end
        if (state == EQUAL_BREAK && !finished) state <= EQUAL;

        if (rst || (finished && accepted)) begin
            state     <= EQUAL;
            index     <= 8'd1;
            max_enum  <= 8'd0;
            max_index <= 8'd0;
        end
    end

endmodule

`default_nettype wire
