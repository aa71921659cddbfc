// The encoder's buffer for one series of a block: its symbols, or one column of flags. It has two
// banks, so that the stages fill one while the framer reads the other.

`default_nettype none

module latchpack_pair_series_writer #(
    // The bits in an item: 8 for a symbol, or 1 for a flag.
    parameter WIDTH = 8,
    // The most items in a block.
    parameter BLOCK_SIZE = 1024,
    // The width of a size in bits. It holds 8 * BLOCK_SIZE.
    parameter SIZE_BITS = 14
) (
    input  wire                 clk,
    input  wire                 rst,
    input  wire [    WIDTH-1:0] in_data,
    input  wire                 in_valid,
    input  wire                 swap,          // Exchanges the banks, in a clock after the block's last item.
    output reg  [SIZE_BITS-1:0] size,          // The bits in the bank that is read.
    input  wire                 read_enable,
    input  wire [SIZE_BITS-4:0] read_address,  // It counts bytes.
    output wire [          7:0] read_data      // It follows read_enable by a clock, and then holds.
);

    localparam OFFSET_BITS = $clog2((BLOCK_SIZE * WIDTH + 7) / 8);

    reg                  bank;
    reg  [SIZE_BITS-1:0] bits;
    // Flags fill a byte from the top. The byte is written again with each, so a block's end needs no flush.
    reg  [          7:0] write_data;
    reg  [OFFSET_BITS:0] write_address;
    reg                  write_enable;
    wire [          2:0] used_bits = WIDTH == 8 ? 3'd0 : bits[2:0];
    wire [          7:0] item_at_top = {in_data, {(8 - WIDTH) {1'b0}}};
    wire                 unused_address = |read_address;

    always @(posedge clk) begin
        write_enable <= in_valid;
        if (in_valid) begin
            write_data <= (used_bits == 0 ? 8'd0 : write_data) | item_at_top >> used_bits;
            write_address <= {bank, bits[3+:OFFSET_BITS]};
            bits <= bits + WIDTH[SIZE_BITS-1:0];
        end
        if (swap) begin
            bank <= !bank;
            size <= bits;
            bits <= 0;
        end
        if (rst) {bank, bits, write_enable} <= 0;
    end

    latchpack_ram #(
        .WIDTH(8),
        .ADDRESS_BITS(OFFSET_BITS + 1)
    ) banks (
        .clk(clk),
        .write_enable(write_enable),
        .write_address(write_address),
        .write_data(write_data),
        .read_enable(read_enable),
        .read_address({!bank, read_address[OFFSET_BITS-1:0]}),
        .read_data(read_data)
    );

endmodule

`default_nettype wire
