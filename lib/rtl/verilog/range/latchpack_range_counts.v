// The counts of one level of the frequency tree, with one read and one write in a clock.
//
// Halving is lazy: it only counts up an epoch. Each node is stamped with the epoch of its last write, and is shifted
// by the difference when it is read. The epoch wraps round, so every clock without a symbol rewrites one node.

`timescale 1ns / 1ps
`default_nettype none

module latchpack_range_counts #(
    parameter NODE_BITS   = 7,     // The level has 2 ** NODE_BITS nodes.
    parameter MAX_SYMBOLS = 65536  // The most symbols that pass before there have been 8 clocks without one.
) (
    input  wire                 clk,
    input  wire                 rst,
    input  wire                 enable,     // While low, nothing changes.
    input  wire                 clear,      // The nodes that are rewritten become 0.

    // A symbol asks for a node.
    input  wire                 select,
    input  wire [NODE_BITS-1:0] node,

    // One clock later, it has the node's count.
    output wire [15:0]          count,
    input  wire                 increment,  // Adds 16 to that count.
    input  wire                 halve       // Then halves all counts.
);

    // An epoch must hold the halvings between two rewrites of a node. They are at least 2039 symbols apart.
    localparam BLOCKS_PER_ROUND = ((1 << NODE_BITS) + 7) / 8 + 1;
    localparam EPOCH_BITS = $clog2((BLOCKS_PER_ROUND * MAX_SYMBOLS + 2038) / 2039 + 1);
    localparam WIDTH = EPOCH_BITS + 16;

    reg [EPOCH_BITS-1:0] epoch;
    reg [NODE_BITS-1:0]  address;       // The node whose count is shown.
    reg                  refreshing;    // No symbol asked for it.
    reg [NODE_BITS-1:0]  next_refresh;
    reg                  bypass;        // It was written in the clock that read it.
    reg [WIDTH-1:0]      written;

    wire [WIDTH-1:0]      stored;
    wire [WIDTH-1:0]      word = bypass ? written : stored;
    wire [EPOCH_BITS-1:0] halvings = epoch - word[WIDTH-1:16];
    assign count = word[15:0] >> halvings;

    wire [NODE_BITS-1:0] read_address = select ? node : next_refresh;
    wire                 writes = refreshing || increment;
    wire [WIDTH-1:0]     write_data = {epoch, clear ? 16'd0 : count + {11'd0, !refreshing, 4'd0}};

    latchpack_ram #(
        .WIDTH(WIDTH),
        .ADDRESS_BITS(NODE_BITS)
    ) ram (
        .clk(clk),
        .write_enable(enable && writes),
        .write_address(address),
        .write_data(write_data),
        .read_enable(enable),
        .read_address(read_address),
        .read_data(stored)
    );

    always @(posedge clk) begin
        if (enable) begin
            address    <= read_address;
            refreshing <= !select;
            bypass     <= writes && read_address == address;
            written    <= write_data;
            if (!select) next_refresh <= next_refresh + 1'b1;
            if (halve) epoch <= epoch + 1'b1;
        end

        if (rst) begin
            epoch        <= 0;
            refreshing   <= 1'b0;
            next_refresh <= 0;
        end
    end

endmodule

`default_nettype wire
