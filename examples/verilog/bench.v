// Shows how to check an LZ77 encoder of your own against latchpack's vectors, token by token and clock by clock.
// Here the encoder is the PAHL-C that latchpack writes:
//   latchpack --rtl core --tokens --codec lz77 --window-size 64
//   latchpack --vectors vectors --codec lz77 --window-size 64 FILE
//   iverilog -s bench -I vectors -o vectors/bench bench.v core/rtl/*.v && (cd vectors && vvp bench)
`timescale 1ns / 1ps

module bench;
  `include "parameters.vh"

  reg [8:0] stimulus [0:BYTES - 1];
  reg [TOKEN_BITS - 1:0] tokens [0:TOKENS - 1];
  reg [31:0] clocks [0:TOKENS - 1];
  reg clk = 0, rst = 1;
  integer clock = 0, sent = 0, received = 0;

  wire in_ready, out_valid;
  wire [TOKEN_BITS - 1:0] out_token;
  latchpack_encoder dut (
    .clk(clk), .rst(rst),
    .s_valid(sent < BYTES), .s_last(stimulus[sent][8]), .s_byte(stimulus[sent][7:0]), .s_ready(in_ready),
    .m_position(out_token[LENGTH_BITS + 8 +: POSITION_BITS]), .m_length(out_token[8 +: LENGTH_BITS]),
    .m_byte(out_token[7:0]), .m_valid(out_valid), .m_ready(1'b1));

  initial begin
    $readmemh("stimulus.hex", stimulus);
    $readmemh("tokens.hex", tokens);
    $readmemh("clocks.hex", clocks);
    repeat (2) #5 clk = !clk;
    rst = 0;
    repeat (2 * CLOCKS) #5 clk = !clk;
    if (received != TOKENS) $fatal(1, "%0d tokens came, of %0d", received, TOKENS);
    $display("%0d tokens match, in %0d clocks", received, clock);
  end

  always @(posedge clk) if (!rst) begin
    if (out_valid && (out_token !== tokens[received] || clock !== clocks[received]))
      $fatal(1, "token %0d is %h at clock %0d, not %h at %0d", received, out_token, clock, tokens[received], clocks[received]);
    if (out_valid) received <= received + 1;
    if (in_ready && sent < BYTES) sent <= sent + 1;
    clock <= clock + 1;
  end
endmodule
