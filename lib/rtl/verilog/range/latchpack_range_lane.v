// One of the paper's coders: an interval, and the arithmetic that narrows it for one symbol in a fixed count of clocks.
//
//   Encoder  Decoder  What happens
//   0        0        It is idle, and may start.
//   1-8      1-8      step = span / total
//            9-16     target = gap / step
//            17       The target enters the frequency tree.
//   9        25       The tree's answer is ready.
//   10-13    26-29    low += step * below, and span = step * (above - below) - 1, four bits at a time.
//   14       30       It counts the digits on which both ends of the interval agree.
//   15       31       Those digits leave, and in a decoder as many enter.

`timescale 1ns / 1ps
`default_nettype none

module latchpack_range_lane #(
    parameter DECODE = 0  // 1 in a decoder, and 0 in an encoder.
) (
    input  wire        clk,
    input  wire        rst,
    input  wire        enable,     // While low, nothing changes.

    // Commands, taken only while idle.
    output wire        idle,
    input  wire        start,      // Codes a symbol.
    input  wire [15:0] total,
    input  wire        renew,      // Shifts all four digits, which ends an encoder's block and begins a decoder's.

    // A decoder's question to the tree.
    output wire        searching,
    output wire [15:0] target,

    // The tree's answer. An encoder reads it with start, and a decoder 8 clocks after it was searching.
    input  wire [15:0] below,
    input  wire [15:0] above,

    // The last clock, in which `size` digits leave the top of `low`, and a decoder takes the top ones of `incoming`.
    output wire        shifting,
    output reg  [2:0]  size,
    output reg  [31:0] low,
    input  wire [31:0] incoming,

    output wire        outside,    // A decoder's code has left the interval, so the digits are damaged.
    output wire        exact       // A decoder's code equals `low`, as it must at the end of a block.
);

    localparam [4:0] STEP_FOUND = 5'd8;
    localparam [4:0] SEARCH     = 5'd17;
    localparam [4:0] PREPARE    = DECODE != 0 ? SEARCH + 5'd8 : STEP_FOUND + 5'd1;
    localparam [4:0] SETTLE     = PREPARE + 5'd5;
    localparam [4:0] SHIFT      = SETTLE + 5'd1;

    reg [4:0]  clock;
    reg [31:0] span;            // The interval's size less one.
    reg [15:0] divisor;
    reg [31:0] scaled_step;     // Moves up four bits in each clock of the multiplication,
    reg [15:0] below_left;      // as these two move down.
    reg [15:0] above_left;
    reg        borrow;

    assign idle      = clock == 5'd0;
    assign searching = DECODE != 0 && clock == SEARCH;
    assign shifting  = clock == SHIFT;
    wire multiplying = clock > PREPARE && clock < SETTLE;

    wire [23:0] step;

    latchpack_range_divider #(
        .QUOTIENT_BITS(24),
        .DIVISOR_BITS(16),
        .BITS_PER_CLOCK(3)
    ) step_divider (
        .clk(clk),
        .load(idle),
        .dividend(span),
        .advance(enable && clock <= STEP_FOUND),
        .divisor(divisor),
        .quotient(step)
    );

    // The frequency is found four bits at a time, because a whole subtraction would lengthen the tree's last clock.
    wire [4:0]  frequency = {1'b0, above_left[3:0]} - {1'b0, below_left[3:0]} - {4'd0, borrow};
    wire [31:0] skipped = scaled_step * {28'd0, below_left[3:0]};

    // An interval that has shrunk around a digit's boundary gives up the part above it, so no carry can ever arise.
    // The digit after the boundary is then ff, and at least two are settled.
    wire [31:0] differing = low ^ (low + span);
    wire [2:0]  settled = differing[31:24] != 0 ? 3'd0 : differing[23:16] != 0 ? 3'd1 : differing[15:8] != 0 ? 3'd2 : 3'd3;
    wire        stuck = span[31:16] == 0 && (settled == 3'd0 || (settled == 3'd1 && span[15:8] == 0));
    wire [7:0]  unused_last_digit = differing[7:0];

    // The top 32 bits of a pair of words that moves up by `digits` digits.
    function [31:0] shifted(input [63:0] pair, input [2:0] digits);
        shifted = digits[2] ? pair[31:0] : pair[6'd32-{1'b0, digits[1:0], 3'd0}+:32];
    endfunction

    always @(posedge clk) begin
        if (enable) begin
            clock <= idle ? (renew ? SHIFT : {4'd0, start}) : shifting ? 5'd0 : clock + 1'b1;
            if (idle) begin
                divisor <= total;
                size    <= 3'd4;
            end
            if (DECODE != 0 ? clock == PREPARE : idle) begin
                below_left <= below;
                above_left <= above;
                borrow     <= 1'b0;
            end
            if (clock == PREPARE) begin
                scaled_step <= {8'd0, step};
                span        <= {32{1'b1}};
            end
            if (multiplying) begin
                low         <= low + skipped;
                span        <= span + scaled_step * {28'd0, frequency[3:0]};
                scaled_step <= scaled_step << 4;
                below_left  <= below_left >> 4;
                above_left  <= above_left >> 4;
                borrow      <= frequency[4];
            end
            if (clock == SETTLE) begin
                size <= !stuck ? settled : low[15:8] == 8'hff ? 3'd3 : 3'd2;
                if (stuck) span[15:0] <= ~low[15:0];
            end
            if (shifting) begin
                low  <= shifted({low, 32'd0}, size);
                span <= shifted({span, {32{1'b1}}}, size);
            end
        end

        if (rst) begin
            clock <= 5'd0;
            low   <= 32'd0;
            span  <= {32{1'b1}};
        end
    end

    generate
        if (DECODE != 0) begin : decoding
            reg [31:0] gap;  // How far the code lies above `low`.

            // Damaged digits may give a target past every symbol. The code then lies outside the narrowed interval.
            latchpack_range_divider #(
                .QUOTIENT_BITS(16),
                .DIVISOR_BITS(24),
                .BITS_PER_CLOCK(2)
            ) target_divider (
                .clk(clk),
                .load(idle),
                .dividend(gap),
                .advance(enable && clock > STEP_FOUND && clock < SEARCH),
                .divisor(step),
                .quotient(target)
            );

            always @(posedge clk) begin
                if (enable && multiplying) gap <= gap - skipped;
                if (enable && shifting) gap <= shifted({gap, incoming}, size);
                if (rst) gap <= 32'd0;
            end

            assign outside = shifting && gap > span;
            assign exact   = gap == 32'd0;
        end else begin : encoding
            wire [31:0] unused_incoming = incoming;

            assign target  = 16'd0;
            assign outside = 1'b0;
            assign exact   = 1'b1;
        end
    endgenerate

endmodule

`default_nettype wire
