// A memory with one write port and one registered read port, in the form that synthesis maps to block RAM.
// With write_enable tied low it is a ROM.
//
// Block RAMs disagree on what a read gives while the same address is written, so that result is undefined here.
// A four-state simulator shows it as x.

`timescale 1ns / 1ps
`default_nettype none

module latchpack_ram #(
    parameter WIDTH        = 8,  // The bits in a word.
    parameter ADDRESS_BITS = 8,  // The memory has 2 ** ADDRESS_BITS words.
    parameter INIT_WORDS   = 0,  // How many words, from address 0, have a value at power-up. No reset restores them.
    // Those values, with word 0 in the low bits.
    parameter [WIDTH*(INIT_WORDS > 0 ? INIT_WORDS : 1)-1:0] INIT = 0
) (
    input  wire                    clk,

    input  wire                    write_enable,
    input  wire [ADDRESS_BITS-1:0] write_address,
    input  wire [WIDTH-1:0]        write_data,

    // read_data follows a clock after its address, and holds while read_enable is low.
    input  wire                    read_enable,
    input  wire [ADDRESS_BITS-1:0] read_address,
    output reg  [WIDTH-1:0]        read_data
);

    (* no_rw_check *)
    reg [WIDTH-1:0] words[0:(1<<ADDRESS_BITS)-1];

    integer i;
`ifdef SYNTHESIS
    initial for (i = 0; i < INIT_WORDS; i = i + 1) words[i] = INIT[WIDTH*i+:WIDTH];
`else
    // Icarus builds a long parameter anew at each use, which would take minutes. The copy has a 1 on top,
    // because Verilator 5.006 writes past the end of a variable that is given a long constant with leading zeros.
    reg [WIDTH*(INIT_WORDS > 0 ? INIT_WORDS : 1):0] init;
    initial begin
        init = {1'b1, INIT};
        for (i = 0; i < INIT_WORDS; i = i + 1) words[i] = init[WIDTH*i+:WIDTH];
    end
`endif

    always @(posedge clk) begin
        if (write_enable) words[write_address] <= write_data;
        if (read_enable) read_data <= words[read_address];
`ifndef SYNTHESIS
        if (read_enable && write_enable && read_address == write_address) read_data <= {WIDTH{1'bx}};
`endif
    end

endmodule

`default_nettype wire
