// A small PAHL-C, as a stand-in for your own design. A delay line takes the place of the cell2 tree.
module pahl_c #(parameter N = 4, M = 4, POSITION_BITS = 2, LENGTH_BITS = 2) (
  input clk,
  input in_valid, input in_last, input [7:0] in_byte, output in_ready,
  output out_valid, output [POSITION_BITS + LENGTH_BITS + 7:0] out_token
);
  reg [7:0] window [0:N - 1];
  reg [N - 1:0] decided = 0;
  reg [LENGTH_BITS - 1:0] count = 0;
  reg [7:0] head = 0;
  reg held = 0, ended = 0, searching = 0;
  reg [POSITION_BITS - 1:0] valid_line = 0;
  reg [POSITION_BITS + LENGTH_BITS + 7:0] token_line [0:POSITION_BITS - 1];

  assign in_ready = !ended && (!held || searching);
  assign out_valid = valid_line[POSITION_BITS - 1];
  assign out_token = token_line[POSITION_BITS - 1];

  reg [N - 1:0] compared;
  reg [POSITION_BITS - 1:0] oldest;
  reg ends;
  integer i;
  always @(posedge clk) begin
    for (i = N - 1; i >= 0; i = i - 1) begin
      compared[i] = decided[i] || window[i] != head;
      if (!decided[i]) oldest = i;
    end
    ends = held && searching && (&compared || count == M - 1 || ended);

    if (held && !searching) begin
      decided <= 0;
      count <= 0;
      searching <= 1;
    end else if (held) begin
      for (i = 0; i < N; i = i + 1) window[i] <= i < N - 1 ? window[i + 1] : head;
      decided <= compared;
      count <= count + !ends;
      searching <= !ends;
      held <= 0;
    end
    if (in_valid && in_ready) {held, ended, head} <= {1'b1, in_last, in_byte};

    valid_line <= {valid_line, ends};
    token_line[0] <= {oldest, count, head};
    for (i = 1; i < POSITION_BITS; i = i + 1) token_line[i] <= token_line[i - 1];
  end
endmodule
