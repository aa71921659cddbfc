// Finds the lowest set bit of a row of cells, in a pipeline of log2 N stages. Each stage keeps the lower half of the
// row if that has a set bit, and otherwise the upper half, which decides one bit of the position.
//
// It gives what the PAHL thesis's tree of cell2 gives, in the same clocks, and needs half of its flip-flops.

`timescale 1ns / 1ps
`default_nettype none

module latchpack_oldest_cell #(
    parameter POSITION_BITS = 8,  // log2 N.
    parameter TAG_BITS      = 8   // The width of the word that travels beside a row.
) (
    input  wire                          clk,
    input  wire                          rst,
    input  wire                          advance,  // Nothing moves while this is low.

    input  wire [(1<<POSITION_BITS)-1:0] s_cells,
    input  wire [TAG_BITS-1:0]           s_tag,
    input  wire                          s_valid,

    output wire [POSITION_BITS-1:0]      m_position,  // All ones if no bit was set.
    output wire [TAG_BITS-1:0]           m_tag,
    output wire                          m_valid
);

    genvar s;
    generate
        for (s = 0; s < POSITION_BITS; s = s + 1) begin : stages
            localparam HALF = 1 << (POSITION_BITS - 1 - s);

            wire [2*HALF-1:0]     row;
            wire [TAG_BITS+s-1:0] known;  // The tag, and then the position's bits so far.
            wire                  row_valid;

            if (s == 0) begin : first
                assign {row, known, row_valid} = {s_cells, s_tag, s_valid};
            end else begin : later
                assign {row, known, row_valid} = {stages[s-1].kept, stages[s-1].found, stages[s-1].valid};
            end

            reg [HALF-1:0]     kept;
            reg [TAG_BITS+s:0] found;
            reg                valid;

            wire is_upper = ~|row[HALF-1:0];

            always @(posedge clk) begin
                if (advance) begin
                    kept  <= is_upper ? row[2*HALF-1:HALF] : row[HALF-1:0];
                    found <= {known, is_upper};
                    valid <= row_valid;
                end
                if (rst) valid <= 1'b0;
            end
        end
    endgenerate

    assign {m_tag, m_position} = stages[POSITION_BITS-1].found;
    assign m_valid = stages[POSITION_BITS-1].valid;
    wire unused_last_cell = stages[POSITION_BITS-1].kept;

endmodule

`default_nettype wire
