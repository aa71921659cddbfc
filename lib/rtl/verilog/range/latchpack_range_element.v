// One of the elements PE1 to PE8 of the frequency tree. It takes one clock, and decides one bit of the symbol.
//
// A symbol arrives with the sums of the frequencies below and up to the end of the subtree that it has reached. The
// element stores the count of each subtree's lower half, which splits that stretch in two.

`timescale 1ns / 1ps
`default_nettype none

module latchpack_range_element #(
    parameter DEPTH       = 1,     // 1 to 8. The element decides bit 8 - DEPTH.
    parameter DECODE      = 0,     // 1 finds the bit from the target, and 0 reads it from the symbol.
    parameter MAX_SYMBOLS = 65536  // The most symbols in a block.
) (
    input  wire        clk,
    input  wire        rst,
    input  wire        enable,      // While low, nothing changes.
    input  wire        clear,       // Sets one count to 0 in each clock.

    // From the element above.
    input  wire        in_valid,
    input  wire [7:0]  in_symbol,   // In a decoder, the bits that are not yet found are 0.
    input  wire [15:0] in_operand,  // A decoder's target. An encoder passes the total along for its lane.
    input  wire [15:0] in_below,
    input  wire [15:0] in_above,
    input  wire        in_halve,    // The model is halved after this symbol.

    // The same, one level down and one clock later.
    output reg         out_valid,
    output wire [7:0]  out_symbol,
    output reg  [15:0] out_operand,
    output wire [15:0] out_below,
    output wire [15:0] out_above,
    output reg         out_halve
);

    localparam NODE_BITS = DEPTH > 1 ? DEPTH - 1 : 1;
    // The symbols in half a subtree, each with a frequency of its count plus one. It is also this element's bit.
    localparam [7:0] LEAVES = 8'd128 >> (DEPTH - 1);

    reg [7:0]  symbol;
    reg [15:0] below;
    reg [15:0] above;

    wire [15:0] count;
    wire [15:0] split = below + {8'd0, LEAVES} + count;
    wire        upper = DECODE != 0 ? out_operand >= split : symbol[8-DEPTH];

    assign out_symbol = upper ? symbol | LEAVES : symbol;
    assign out_below  = upper ? split : below;
    assign out_above  = upper ? above : split;

    latchpack_range_counts #(
        .NODE_BITS(NODE_BITS),
        .MAX_SYMBOLS(MAX_SYMBOLS)
    ) counts (
        .clk(clk),
        .rst(rst),
        .enable(enable),
        .clear(clear),
        .select(in_valid),
        .node(DEPTH > 1 ? in_symbol[7-:NODE_BITS] : {NODE_BITS{1'b0}}),
        .count(count),
        .increment(out_valid && !upper),
        .halve(out_valid && out_halve)
    );

    always @(posedge clk) begin
        if (enable) begin
            out_valid   <= in_valid;
            symbol      <= in_symbol;
            out_operand <= in_operand;
            below       <= in_below;
            above       <= in_above;
            out_halve   <= in_halve;
        end
        if (rst) out_valid <= 1'b0;
    end

endmodule

`default_nettype wire
