// Checks a circuit against its model, clock by clock. It is not synthesizable.
//
// Each line of bench/NAME.hex is one clock, as two hexadecimal words: the circuit's inputs, and what its outputs must
// then be. The top bit of the inputs is the reset, during which the outputs are not checked.

`timescale 1ns / 1ps
`default_nettype none

module latchpack_clock_checker #(
    parameter NAME        = "encoder",  // It names the file, and begins each message.
    parameter INPUT_BITS  = 8,
    parameter OUTPUT_BITS = 8
) (
    input  wire                   clk,

    output reg  [INPUT_BITS-1:0]  inputs,
    input  wire [OUTPUT_BITS-1:0] outputs,

    output reg                    passed  // Every clock was right.
);

    integer file, clock = 0;
    reg [INPUT_BITS-1:0]  next_inputs;
    reg [OUTPUT_BITS-1:0] expected;

    initial begin
        file = $fopen({"bench/", NAME, ".hex"}, "r");
        if (file == 0) $fatal(1, "FAIL: run the bench from the folder that holds bench/");
        inputs = {1'b1, {INPUT_BITS - 1{1'b0}}};
        passed = 1'b0;
    end

    always @(posedge clk) begin
        if (!passed) begin
            if (!inputs[INPUT_BITS-1] && outputs !== expected)
                $fatal(1, "FAIL %0s, line %0d: the outputs are %h, and not %h", NAME, clock, outputs, expected);
            if ($fscanf(file, "%h %h\n", next_inputs, expected) == 2) begin
                inputs <= next_inputs;
                clock = clock + 1;
            end else begin
                $display("%0s: %0d clocks are as in the model", NAME, clock);
                passed <= 1'b1;
            end
        end
    end

endmodule

`default_nettype wire
