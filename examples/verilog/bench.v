// Checks an LZ77 encoder against latchpack's vectors, token by token and clock by clock:
//   latchpack --vectors vectors --codec lz77 --window-size 64 FILE
//   iverilog -I vectors -o vectors/bench bench.v pahl_c.v && (cd vectors && vvp bench)
module bench;
  `include "parameters.vh"

  reg [8:0] stimulus [0:BYTES - 1];
  reg [TOKEN_BITS - 1:0] tokens [0:TOKENS - 1];
  reg [31:0] clocks [0:TOKENS - 1];
  reg clk = 0;
  integer clock = 0, sent = 0, received = 0;

  wire in_ready, out_valid;
  wire [TOKEN_BITS - 1:0] out_token;
  pahl_c #(N, M, POSITION_BITS, LENGTH_BITS) dut(
    clk, sent < BYTES, stimulus[sent][8], stimulus[sent][7:0], in_ready, out_valid, out_token);

  initial begin
    $readmemh("window.hex", dut.window);
    $readmemh("stimulus.hex", stimulus);
    $readmemh("tokens.hex", tokens);
    $readmemh("clocks.hex", clocks);
    repeat (2 * CLOCKS) #5 clk = !clk;
    if (received != TOKENS) $fatal(1, "%0d tokens came, of %0d", received, TOKENS);
    $display("%0d tokens match, in %0d clocks", received, clock);
  end

  always @(posedge clk) begin
    if (out_valid && (out_token !== tokens[received] || clock !== clocks[received]))
      $fatal(1, "token %0d is %h at clock %0d, not %h at %0d", received, out_token, clock, tokens[received], clocks[received]);
    if (out_valid) received <= received + 1;
    if (in_ready && sent < BYTES) sent <= sent + 1;
    clock <= clock + 1;
  end
endmodule
