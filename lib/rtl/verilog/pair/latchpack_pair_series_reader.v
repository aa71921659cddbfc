// The decoder's buffer for one series of a block: its symbols, or one column of flags. It has two
// banks, so that the header parser fills one while a stage reads the other.

`timescale 1ns / 1ps
`default_nettype none

module latchpack_pair_series_reader #(
    // The bits in an item: 8 to 12 for a symbol, or 1 for a flag.
    parameter WIDTH = 8,
    // The most items in a block.
    parameter BLOCK_SIZE = 1024,
    // The width of a size in bits. It holds WIDTH * BLOCK_SIZE.
    parameter SIZE_BITS = 14,
    // A word holds one symbol, or 8 flags. Leave this as it is.
    parameter WORD_BITS = WIDTH > 8 ? WIDTH : 8
) (
    input  wire                 clk,
    input  wire                 rst,
    input  wire                 write_enable,
    input  wire [SIZE_BITS-4:0] write_address,  // It counts words.
    input  wire [WORD_BITS-1:0] write_data,
    input  wire [SIZE_BITS-1:0] size,           // The bits in the bank that was written.
    input  wire                 swap,           // Exchanges the banks.
    input  wire                 read,           // Reads the next item.
    output wire [    WIDTH-1:0] item,           // It follows `read` by a clock, and then holds.
    output reg                  is_spent        // The bank's last item has been read.
);

    localparam OFFSET_BITS = $clog2(WIDTH == 1 ? (BLOCK_SIZE + 7) / 8 : BLOCK_SIZE);

    reg                    bank;
    // These count bits.
    reg  [  SIZE_BITS-1:0] position;
    reg  [  SIZE_BITS-1:0] last_position;
    reg  [            2:0] position_in_byte;
    // A wide symbol's address would take a division, so it is counted apart.
    reg  [OFFSET_BITS-1:0] words_read;
    wire [  WORD_BITS-1:0] read_data;
    wire [  WORD_BITS-1:0] item_at_top = WIDTH == 1 ? read_data << position_in_byte : read_data;
    wire                   unused_bits = |{write_address, item_at_top};

    assign item = item_at_top[WORD_BITS-1-:WIDTH];

    always @(posedge clk) begin
        if (read) begin
            position <= position + WIDTH[SIZE_BITS-1:0];
            words_read <= words_read + 1;
            position_in_byte <= position[2:0];
            is_spent <= position == last_position;
        end
        if (swap) begin
            bank <= !bank;
            {position, words_read} <= 0;
            last_position <= size - WIDTH[SIZE_BITS-1:0];
            is_spent <= 1'b0;
        end
        if (rst) {bank, is_spent} <= 2'b01;
    end

    latchpack_ram #(
        .WIDTH(WORD_BITS),
        .ADDRESS_BITS(OFFSET_BITS + 1)
    ) banks (
        .clk(clk),
        .write_enable(write_enable),
        .write_address({bank, write_address[OFFSET_BITS-1:0]}),
        .write_data(write_data),
        .read_enable(read),
        .read_address({!bank, WIDTH > 8 ? words_read : position[3+:OFFSET_BITS]}),
        .read_data(read_data)
    );

endmodule

`default_nettype wire
