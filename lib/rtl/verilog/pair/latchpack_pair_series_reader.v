// The decoder's buffer for one series of a block: its symbols, or one column of flags. It has two
// banks, so that the header parser fills one while a stage reads the other.

`default_nettype none

module latchpack_pair_series_reader #(
    // The bits in an item: 8 for a symbol, or 1 for a flag.
    parameter WIDTH = 8,
    // The most items in a block.
    parameter BLOCK_SIZE = 1024,
    // The width of a size in bits. It holds 8 * BLOCK_SIZE.
    parameter SIZE_BITS = 14
) (
    input  wire                 clk,
    input  wire                 rst,
    input  wire                 write_enable,
    input  wire [SIZE_BITS-4:0] write_address,  // It counts bytes.
    input  wire [          7:0] write_data,
    input  wire [SIZE_BITS-1:0] size,           // The bits in the bank that was written.
    input  wire                 swap,           // Exchanges the banks.
    input  wire                 read,           // Reads the next item.
    output wire [    WIDTH-1:0] item,           // It follows `read` by a clock, and then holds.
    output reg                  is_spent        // The bank's last item has been read.
);

    localparam OFFSET_BITS = $clog2((BLOCK_SIZE * WIDTH + 7) / 8);

    reg                  bank;
    // These count bits.
    reg  [SIZE_BITS-1:0] position;
    reg  [SIZE_BITS-1:0] last_position;
    reg  [          2:0] position_in_byte;
    wire [          7:0] read_data;
    wire [          7:0] item_at_top = WIDTH == 8 ? read_data : read_data << position_in_byte;
    wire                 unused_bits = |{write_address, item_at_top};

    assign item = item_at_top[7-:WIDTH];

    always @(posedge clk) begin
        if (read) begin
            position <= position + WIDTH[SIZE_BITS-1:0];
            position_in_byte <= position[2:0];
            is_spent <= position == last_position;
        end
        if (swap) begin
            bank <= !bank;
            position <= 0;
            last_position <= size - WIDTH[SIZE_BITS-1:0];
            is_spent <= 1'b0;
        end
        if (rst) {bank, is_spent} <= 2'b01;
    end

    latchpack_ram #(
        .WIDTH(8),
        .ADDRESS_BITS(OFFSET_BITS + 1)
    ) banks (
        .clk(clk),
        .write_enable(write_enable),
        .write_address({bank, write_address[OFFSET_BITS-1:0]}),
        .write_data(write_data),
        .read_enable(read),
        .read_address({!bank, position[3+:OFFSET_BITS]}),
        .read_data(read_data)
    );

endmodule

`default_nettype wire
