// A first-in, first-out queue in block RAM. It passes a word a clock, and a word that enters an empty queue is
// offered two clocks later. s_ready and m_valid come straight from flip-flops.

`timescale 1ns / 1ps
`default_nettype none

module latchpack_fifo #(
    parameter WIDTH        = 8,  // The bits in a word.
    parameter ADDRESS_BITS = 8   // The queue holds 2 ** ADDRESS_BITS words, and one more at its output.
) (
    input  wire             clk,
    input  wire             rst,

    // Words in.
    input  wire [WIDTH-1:0] s_data,
    input  wire             s_valid,
    output reg              s_ready,

    // The same words out.
    output wire [WIDTH-1:0] m_data,
    output reg              m_valid,
    input  wire             m_ready
);

    reg [ADDRESS_BITS-1:0] write_address;
    reg [ADDRESS_BITS-1:0] read_address;
    reg                    has_words;  // The RAM holds a word that has not been read.

    wire [ADDRESS_BITS-1:0] next_write_address = write_address + 1'b1;
    wire [ADDRESS_BITS-1:0] next_read_address = read_address + 1'b1;

    wire output_free = m_ready || !m_valid;
    wire writes = s_valid && s_ready;
    wire reads = has_words && output_free;

    latchpack_ram #(
        .WIDTH(WIDTH),
        .ADDRESS_BITS(ADDRESS_BITS)
    ) ram (
        .clk(clk),
        .write_enable(writes),
        .write_address(write_address),
        .write_data(s_data),
        .read_enable(reads),
        .read_address(read_address),
        .read_data(m_data)
    );

    always @(posedge clk) begin
        if (writes) write_address <= next_write_address;
        if (reads) read_address <= next_read_address;
        if (writes != reads) begin
            s_ready   <= reads || next_write_address != read_address;
            has_words <= writes || next_read_address != write_address;
        end
        if (output_free) m_valid <= has_words;

        if (rst) begin
            write_address <= 0;
            read_address  <= 0;
            has_words     <= 1'b0;
            s_ready       <= 1'b1;
            m_valid       <= 1'b0;
        end
    end

endmodule

`default_nettype wire
