// The paper's index queue and data queues, which merge the lanes' digits into the order in which a decoder reads them.
//
// A decoder reads each digit four digits before its lane settles it. So a block begins with four places for each lane,
// and a lane that settles digits gets as many new places, which the index queue records. A lane settles up to three
// digits at once and closes with four, so the data queues deal their digits over four RAMs.

`timescale 1ns / 1ps
`default_nettype none

module latchpack_range_aligner #(
    parameter LANES      = 8,     // 1 to 32.
    parameter BLOCK_SIZE = 65536  // The queues hold a whole block of this many symbols, at three digits each.
) (
    input  wire        clk,
    input  wire        rst,

    // The top `size` digits of `digits` are taken while there is room. Four of them close the lane.
    output wire        room,
    input  wire [4:0]  lane,
    input  wire [2:0]  size,
    input  wire [31:0] digits,

    // A closed block is read from its beginning, with lanes 0 to last_lane.
    input  wire        open_block,
    input  wire [4:0]  last_lane,

    // Its next digit follows a clock after `read`, and holds until the next. The reader counts the digits.
    output wire        readable,
    input  wire        read,
    output wire [7:0]  digit
);

    localparam LANE_BITS = LANES > 1 ? $clog2(LANES) : 1;
    // `crowded` is a clock late, so it must rise while two more writes still fit.
    localparam MARGIN = 9;
    localparam CELL_BITS = $clog2(3 * ((BLOCK_SIZE + LANES - 1) / LANES) + 4 + MARGIN);
    localparam ROW_BITS = CELL_BITS - 2;
    localparam ADDRESS_BITS = $clog2(LANES) + ROW_BITS;
    localparam MOST_HELD = (1 << CELL_BITS) - MARGIN;

    // A single lane takes no bit of the address.
    function [ADDRESS_BITS-1:0] address_of(input [LANE_BITS-1:0] queue, input [ROW_BITS-1:0] row);
        reg [LANE_BITS-$clog2(LANES):0] unused_top;
        {unused_top, address_of} = {1'b0, queue, row};
    endfunction

    reg [CELL_BITS*LANES-1:0] heads;
    reg [CELL_BITS*LANES-1:0] tails;
    reg [LANES-1:0]           crowded;

    reg                 opening;       // The places that are being read are the first four of each lane.
    reg [LANE_BITS-1:0] opening_lane;
    reg [LANE_BITS-1:0] final_lane;
    reg [1:0]           place;         // How many of this entry's places have been read.
    reg [1:0]           read_bank;

    wire                 index_room;
    wire                 entry_valid;
    wire [LANE_BITS-1:0] entry_lane;
    wire [1:0]           entry_size;

    wire [LANE_BITS-1:0] write_lane = lane[LANE_BITS-1:0];
    wire [LANE_BITS-1:0] read_lane = opening ? opening_lane : entry_lane;
    wire [CELL_BITS-1:0] tail = tails[CELL_BITS*write_lane+:CELL_BITS];
    wire [CELL_BITS-1:0] head = heads[CELL_BITS*read_lane+:CELL_BITS];
    wire [1:0]           next_place = place + 1'b1;
    wire                 entry_ends = next_place == (opening ? 2'd0 : entry_size);
    wire [9:0]           unused_lane_bits = {lane, last_lane};

    assign room     = index_room && crowded == 0;
    assign readable = opening || entry_valid;

    latchpack_fifo #(
        .WIDTH(LANE_BITS + 2),
        .ADDRESS_BITS($clog2(BLOCK_SIZE))
    ) index_queue (
        .clk(clk),
        .rst(rst),
        .s_data({write_lane, size[1:0]}),
        .s_valid(room && size[1:0] != 2'd0),
        .s_ready(index_room),
        .m_data({entry_lane, entry_size}),
        .m_valid(entry_valid),
        .m_ready(read && entry_ends && !opening)
    );

    wire [31:0] bank_digits;
    assign digit = bank_digits[8*read_bank+:8];

    genvar bank;
    generate
        for (bank = 0; bank < 4; bank = bank + 1) begin : banks
            localparam [2:0] BANK = bank;

            // Which of the new digits falls to this bank. A borrow means that it is in the next row.
            wire [2:0]          offset = BANK - {1'b0, tail[1:0]};
            wire [ROW_BITS-1:0] row = tail[CELL_BITS-1:2] + {{ROW_BITS - 1{1'b0}}, offset[2]};

            latchpack_ram #(
                .WIDTH(8),
                .ADDRESS_BITS(ADDRESS_BITS)
            ) ram (
                .clk(clk),
                .write_enable(room && {1'b0, offset[1:0]} < size),
                .write_address(address_of(write_lane, row)),
                .write_data(digits[{~offset[1:0], 3'd0}+:8]),
                .read_enable(read),
                .read_address(address_of(read_lane, head[CELL_BITS-1:2])),
                .read_data(bank_digits[8*bank+:8])
            );
        end
    endgenerate

    integer i;
    always @(posedge clk) begin
        for (i = 0; i < LANES; i = i + 1) begin
            if (room && write_lane == i[LANE_BITS-1:0])
                tails[CELL_BITS*i+:CELL_BITS] <= tail + {{CELL_BITS - 3{1'b0}}, size};
            if (read && read_lane == i[LANE_BITS-1:0]) heads[CELL_BITS*i+:CELL_BITS] <= head + 1'b1;
            crowded[i] <= tails[CELL_BITS*i+:CELL_BITS] - heads[CELL_BITS*i+:CELL_BITS] > MOST_HELD[CELL_BITS-1:0];
        end

        if (read) begin
            read_bank <= head[1:0];
            place     <= entry_ends ? 2'd0 : next_place;
            if (opening && entry_ends) begin
                opening      <= opening_lane != final_lane;
                opening_lane <= opening_lane + 1'b1;
            end
        end
        if (open_block) begin
            opening      <= 1'b1;
            opening_lane <= 0;
            final_lane   <= last_lane[LANE_BITS-1:0];
            place        <= 2'd0;
        end

        if (rst) begin
            heads   <= 0;
            tails   <= 0;
            crowded <= 0;
        end
    end

endmodule

`default_nettype wire
