// Walks over the bytes of a block (JP 6168595, paragraph 0114), for the framer and for the header
// parser. A block has a header with a 32-bit size for each series, and then the series. The
// walker rests for one clock before each of those sections, to load its size.

`timescale 1ns / 1ps
`default_nettype none

module latchpack_pair_block_walker #(
    // The series in a block: the symbols, and then each column of flags.
    parameter SERIES = 1,
    // The width of a size in bits. It is at least 9, for the longest header.
    parameter SIZE_BITS = 14
) (
    input  wire                        clk,
    input  wire                        rst,
    input  wire                        start,      // Starts a block. Raise it only while is_busy is low.
    input  wire [SERIES*SIZE_BITS-1:0] sizes,      // Each series' bits, the first lowest. They are read after the header.
    input  wire                        step,       // Moves to the next byte. Raise it only while is_at_byte is high.
    output reg                         is_busy,    // High from start until the step from the last byte.
    output reg                         is_at_byte, // The outputs below describe a byte.
    output reg  [            SERIES:0] section,    // One bit is set: bit 0 for the header, and then one for each series.
    output reg  [       SIZE_BITS-4:0] address,    // The byte's place in its section.
    output wire                        ends_block
);

    localparam HEADER_BITS = 32 * SERIES;

    // The bits that follow this byte in its section, less one. The sign bit thus marks the last byte.
    reg [SIZE_BITS:0] bits_after;
    wire ends_section = bits_after[SIZE_BITS];
    assign ends_block = ends_section && section[SERIES];

    reg [SIZE_BITS-1:0] section_size;
    integer series;
    always @* begin
        section_size = section[0] ? HEADER_BITS[SIZE_BITS-1:0] : 0;
        for (series = 0; series < SERIES; series = series + 1) begin
            section_size = section_size | (section[series+1] ? sizes[SIZE_BITS*series+:SIZE_BITS] : 0);
        end
    end

    always @(posedge clk) begin
        if (start) is_busy <= 1'b1;
        if (!is_at_byte) begin
            is_at_byte <= is_busy;
            address <= 0;
            bits_after <= {1'b0, section_size} - 9;
        end else if (step) begin
            address <= address + 1;
            bits_after <= bits_after - 8;
            if (ends_section) begin
                is_at_byte <= 1'b0;
                section <= {section[SERIES-1:0], section[SERIES]};
            end
            if (ends_block) is_busy <= 1'b0;
        end
        if (rst) begin
            {is_busy, is_at_byte} <= 0;
            section <= 1;
        end
    end

endmodule

`default_nettype wire
