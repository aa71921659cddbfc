// Does the work of the patent's CAM in block RAM: it gives the code of a group of symbols. It
// takes a group every clock, and answers 3 * (GROUP_SIZE - 1) clocks later.
//
// A pair needs one look-up. In a longer group, each look-up gives a number for the symbols so far,
// and that number is the key of the next look-up.

`default_nettype none

module latchpack_pair_cam #(
    // The symbols in a group: 2 to 4.
    parameter GROUP_SIZE = 2,
    // Each look-up has 2^SLOT_BITS slots.
    parameter SLOT_BITS = 9,
    // The TABLE of each latchpack_pair_lookup, the first lowest.
    parameter [(GROUP_SIZE-1)*16*(256+2**SLOT_BITS)-1:0] TABLES = 0
) (
    input  wire                    clk,
    input  wire [8*GROUP_SIZE-1:0] group,  // The first symbol is lowest.
    output wire                    hit,    // The table has this group.
    output wire [             7:0] code    // The group's code, if it hit.
);

    localparam TABLE_BITS = 16 * (256 + 2 ** SLOT_BITS);
    localparam LOOKUP_CLOCKS = 3;

    wire [  GROUP_SIZE-1:0] hits;
    wire [8*GROUP_SIZE-1:0] keys;

    assign hits[0] = 1'b1;
    assign keys[7:0] = group[7:0];
    assign hit = hits[GROUP_SIZE-1];
    assign code = keys[8*(GROUP_SIZE-1)+:8];

    genvar step;
    generate
        for (step = 0; step < GROUP_SIZE - 1; step = step + 1) begin : steps
            wire [7:0] symbol;

            latchpack_delay #(
                .WIDTH (8),
                .CLOCKS(LOOKUP_CLOCKS * step)
            ) symbol_delay (
                .clk(clk),
                .rst(1'b0),
                .in_data(group[8*(step+1)+:8]),
                .out_data(symbol)
            );

            latchpack_pair_lookup #(
                .SLOT_BITS(SLOT_BITS),
                .TABLE(TABLES[TABLE_BITS*step+:TABLE_BITS])
            ) lookup (
                .clk(clk),
                .enable(hits[step]),
                .key(keys[8*step+:8]),
                .symbol(symbol),
                .hit(hits[step+1]),
                .value(keys[8*(step+1)+:8])
            );
        end
    endgenerate

endmodule

`default_nettype wire
