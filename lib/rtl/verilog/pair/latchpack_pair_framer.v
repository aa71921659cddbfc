// Sends a gathered block, a byte a clock: the sizes of its series, and then the series
// (JP 6168595, paragraph 0114).

`timescale 1ns / 1ps
`default_nettype none

module latchpack_pair_framer #(
    // The series in a block: the symbols, and then each column of flags.
    parameter SERIES = 1,
    // The width of a size in bits.
    parameter SIZE_BITS = 14
) (
    input  wire                        clk,
    input  wire                        rst,
    input  wire                        start,         // Starts a block. Raise it only while is_reading is low.
    input  wire [SERIES*SIZE_BITS-1:0] sizes,         // Each series' bits, the first lowest, from the clock after start.
    output wire                        is_reading,    // The framer still needs the sizes and the buffers.
    output wire                        is_idle,       // Every byte has left.
    output wire [          SERIES-1:0] read_enables,  // These three are the read ports of all the buffers.
    output wire [       SIZE_BITS-4:0] read_address,
    input  wire [        8*SERIES-1:0] read_data,
    output reg  [                 7:0] out_data,
    output reg                         out_valid,
    input  wire                        out_ready
);

    localparam HEADER_ADDRESS_BITS = $clog2(4 * SERIES);

    wire advances = out_ready || !out_valid;
    wire is_at_byte, unused_ends_block;
    wire [SERIES:0] section;

    wire steps = advances && is_at_byte;
    assign read_enables = steps ? section[SERIES:1] : 0;

    latchpack_pair_block_walker #(
        .SERIES(SERIES),
        .SIZE_BITS(SIZE_BITS)
    ) walker (
        .clk(clk),
        .rst(rst),
        .start(start),
        .sizes(sizes),
        .step(steps),
        .is_busy(is_reading),
        .is_at_byte(is_at_byte),
        .section(section),
        .address(read_address),
        .ends_block(unused_ends_block)
    );

    // The header's first byte is lowest, and each size is big-endian.
    wire [32*SERIES-1:0] header;
    genvar series;
    generate
        for (series = 0; series < SERIES; series = series + 1) begin : header_words
            wire [31:0] size = {{(32 - SIZE_BITS) {1'b0}}, sizes[SIZE_BITS*series+:SIZE_BITS]};
            assign header[32*series+:32] = {size[7:0], size[15:8], size[23:16], size[31:24]};
        end
    endgenerate

    // A clock after a section is read, its byte is chosen.
    reg [7:0] header_byte;
    reg [SERIES:0] section_read;
    reg has_read;
    wire [8*SERIES+7:0] candidates = {read_data, header_byte};

    reg [7:0] chosen;
    integer index;
    always @* begin
        chosen = 0;
        for (index = 0; index <= SERIES; index = index + 1) begin
            chosen = chosen | (section_read[index] ? candidates[8*index+:8] : 0);
        end
    end

    always @(posedge clk) begin
        if (advances) begin
            header_byte <= header[8*read_address[HEADER_ADDRESS_BITS-1:0]+:8];
            section_read <= section;
            has_read <= is_at_byte;
            out_data <= chosen;
            out_valid <= has_read;
        end
        if (rst) {has_read, out_valid} <= 0;
    end

    assign is_idle = !is_reading && !has_read && !out_valid;

endmodule

`default_nettype wire
