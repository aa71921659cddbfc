// The adaptive model: the paper's frequency processor, a root and eight elements in a row. It takes a symbol in
// every clock, gives its frequencies eight clocks later, and counts it. It must run empty after each block.

`timescale 1ns / 1ps
`default_nettype none

module latchpack_range_tree #(
    parameter DECODE      = 0,     // 1 finds the symbol for a target, and 0 is given the symbol.
    parameter MAX_SYMBOLS = 65536  // The most symbols in a block.
) (
    input  wire        clk,
    input  wire        rst,
    input  wire        enable,         // While low, nothing changes.
    output wire        cleared,        // The counts are all 0 again, 129 clocks after a reset. No symbol may come before.
    output wire        empty,

    input  wire        in_valid,
    input  wire [7:0]  in_symbol,      // 0 in a decoder.
    input  wire [15:0] in_target,      // Read by a decoder only.

    output wire        out_valid,
    output wire [7:0]  out_symbol,
    output wire [15:0] out_below,      // The sum of the frequencies of all lower symbols.
    output wire [15:0] out_above,      // The same with this symbol's own.
    output wire [15:0] out_total       // Valid in an encoder only.
);

    reg [7:0] clear_clocks;
    assign cleared = clear_clocks == 8'd129;

    always @(posedge clk) begin
        if (enable && !cleared) clear_clocks <= clear_clocks + 1'b1;
        if (rst) clear_clocks <= 8'd0;
    end

    // Entry n of each is what leaves PEn.
    wire [8:0]  valid;
    wire [8:0]  halve;
    wire [7:0]  symbol [0:8];
    wire [15:0] operand[0:8];
    wire [15:0] below  [0:8];
    wire [15:0] above  [0:8];

    latchpack_range_root root (
        .clk(clk),
        .rst(rst),
        .advance(enable && in_valid),
        .total(above[0]),
        .halve(halve[0])
    );

    assign valid[0]   = in_valid;
    assign symbol[0]  = in_symbol;
    assign operand[0] = DECODE != 0 ? in_target : above[0];
    assign below[0]   = 16'd0;

    genvar depth;
    generate
        for (depth = 1; depth <= 8; depth = depth + 1) begin : levels
            latchpack_range_element #(
                .DEPTH(depth),
                .DECODE(DECODE),
                .MAX_SYMBOLS(MAX_SYMBOLS)
            ) element (
                .clk(clk),
                .rst(rst),
                .enable(enable),
                .clear(!cleared),
                .in_valid(valid[depth-1]),
                .in_symbol(symbol[depth-1]),
                .in_operand(operand[depth-1]),
                .in_below(below[depth-1]),
                .in_above(above[depth-1]),
                .in_halve(halve[depth-1]),
                .out_valid(valid[depth]),
                .out_symbol(symbol[depth]),
                .out_operand(operand[depth]),
                .out_below(below[depth]),
                .out_above(above[depth]),
                .out_halve(halve[depth])
            );
        end
    endgenerate

    wire unused_halve = halve[8];

    assign empty      = valid[8:1] == 8'd0;
    assign out_valid  = valid[8];
    assign out_symbol = symbol[8];
    assign out_below  = below[8];
    assign out_above  = above[8];
    assign out_total  = operand[8];

endmodule

`default_nettype wire
