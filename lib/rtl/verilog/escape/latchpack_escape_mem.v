// The thesis's Mem: the source bytes around SSC, the position that is being coded.
//
// The thesis loads a whole file into registers. This is a ring of 512 bytes that loads as Out moves on. It is in block
// RAM, twice over for its two readers, so Loop gives its offset a clock ahead.

`timescale 1ns / 1ps
`default_nettype none

module latchpack_escape_mem #(
    parameter WINDOW_SIZE = 254  // The greatest distance, and so the longest match: 4 to 254.
) (
    input  wire       clk,
    input  wire       rst,

    input  wire [7:0] in_data,
    input  wire       in_valid,
    input  wire       in_last,
    output wire       in_ready,

    // From Out: the position in the ring, and how far it moves in this clock.
    input  wire [8:0] ssc,
    input  wire [7:0] advance,

    // From Loop.
    input  wire [7:0] next_equal_num,
    input  wire [7:0] index,

    output wire       comp_start,      // The search at SSC has all the bytes that it could need.
    output reg  [7:0] ahead,           // The bytes from SSC on.
    output wire [7:0] ram1,            // The byte at SSC + EqualNum. When a search ends, it is the thesis's ram3.
    output wire [7:0] ram2,            // The byte at SSC + EqualNum - Index.
    output wire       exhausted        // Every byte of the packet has been coded.
);

    reg [8:0] write_address;
    reg       ended;
    reg       current;  // The RAMs' outputs were read after the last byte came in and after SSC moved.

    wire full = ahead == WINDOW_SIZE[7:0];
    wire loads = in_valid && in_ready;

    assign in_ready   = !ended && !full;
    assign comp_start = current && (ended ? ahead != 8'd0 : full);
    assign exhausted  = ended && ahead == 8'd0;

    wire [8:0] address1 = ssc + {1'b0, next_equal_num};
    wire [8:0] address2 = ssc - {1'b0, index} + {1'b0, next_equal_num};

    latchpack_ram #(
        .WIDTH(8),
        .ADDRESS_BITS(9)
    ) memory1 (
        .clk(clk),
        .write_enable(loads),
        .write_address(write_address),
        .write_data(in_data),
        .read_enable(1'b1),
        .read_address(address1),
        .read_data(ram1)
    );

    latchpack_ram #(
        .WIDTH(8),
        .ADDRESS_BITS(9)
    ) memory2 (
        .clk(clk),
        .write_enable(loads),
        .write_address(write_address),
        .write_data(in_data),
        .read_enable(1'b1),
        .read_address(address2),
        .read_data(ram2)
    );

    always @(posedge clk) begin
        if (loads) begin
            write_address <= write_address + 1'b1;
            ended         <= in_last;
        end
        ahead   <= ahead + {7'd0, loads} - advance;
        current <= advance == 8'd0 && !(loads && in_last);

        if (rst) begin
            write_address <= 9'd0;
            ended         <= 1'b0;
            ahead         <= 8'd0;
        end
    end

endmodule

`default_nettype wire
