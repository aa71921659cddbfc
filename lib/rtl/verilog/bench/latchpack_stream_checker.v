// Drives one core from bench/NAME_in.hex, and checks its output against bench/NAME_out.hex. It is not synthesizable.
//
// Each line of those files is a word of three hexadecimal digits:
//   0xx  a byte
//   1xx  the last byte of a packet
//   200  in both files: the packet before it is unfinished, and the core is reset
//   400  in the output file: a damaged packet, which may hold any bytes but must end with `error` high
//
// +source_stalls=P and +sink_stalls=P stall a port in P percent of the clocks, and +seed=S chooses which.
// +patience=C says after how many clocks without a byte at either port a core has hung.
// +record also writes what the core gave to bench/NAME_seen.hex, as a line of hexadecimal digits for each packet.

`timescale 1ns / 1ps
`default_nettype none

module latchpack_stream_checker #(
    parameter NAME = "encoder"  // It names the files, and begins each message.
) (
    input  wire       clk,
    output reg        rst,

    // The core's ports, under the core's names.
    output reg  [7:0] s_axis_tdata,
    output reg        s_axis_tvalid,
    output reg        s_axis_tlast,
    input  wire       s_axis_tready,
    input  wire [7:0] m_axis_tdata,
    input  wire       m_axis_tvalid,
    input  wire       m_axis_tlast,
    output reg        m_axis_tready,
    input  wire       error,

    // Every packet has come out right, and nothing has followed.
    output reg        passed
);

    localparam [11:0] RESET = 12'h200, DAMAGED = 12'h400, END = 12'h800;
    localparam QUIET_CLOCKS = 64;

    integer input_file, output_file, record_file, source_stalls, sink_stalls, patience;
    integer packet = 0, bytes = 0, clocks = 0, idle_clocks = 0;
    reg [31:0] random;
    reg [11:0] to_send, expected;
    reg [8:0] stalled_word;
    reg was_stalled = 1'b0, error_must_hold = 1'b0, in_packet = 1'b0, source_stalled = 1'b0;

    function [3:0] digit_of(input [7:0] character);
        digit_of = character[3:0] + (character > "9" ? 4'd9 : 4'd0);
    endfunction

    // $fscanf would take more than half of a whole run in Verilator.
    task read_word(input integer file, output [11:0] word);
        reg [31:0] line;
        begin
            word = END;
            if ($fread(line, file) >= 3) word = {digit_of(line[31:24]), digit_of(line[23:16]), digit_of(line[15:8])};
            // A carriage return has a line feed after it.
            if (line[7:0] == 8'h0d) line = $fgetc(file);
        end
    endtask

    // Half of all decisions repeat the one before, so that stalls come in bursts.
    task decide_stall(input integer percent, input previous, output stall);
        begin
            random = random ^ (random << 13);
            random = random ^ (random >> 17);
            random = random ^ (random << 5);
            stall  = random[31] ? previous : {1'b0, random[30:0]} % 100 < percent;
        end
    endtask

    task fail(input [8*48-1:0] reason);
        $fatal(1, "FAIL %0s, packet %0d, byte %0d: %0s (expected %h, got %h)", NAME, packet, bytes, reason, expected,
               {m_axis_tlast, m_axis_tdata});
    endtask

    initial begin
        if (!$value$plusargs("source_stalls=%d", source_stalls)) source_stalls = 20;
        if (!$value$plusargs("sink_stalls=%d", sink_stalls)) sink_stalls = 20;
        if (!$value$plusargs("patience=%d", patience)) patience = 1000000;
        if (!$value$plusargs("seed=%d", random)) random = 1;
        random = random * 32'h9e3779b9 | 1;
        input_file = $fopen({"bench/", NAME, "_in.hex"}, "r");
        output_file = $fopen({"bench/", NAME, "_out.hex"}, "r");
        if (input_file == 0 || output_file == 0) $fatal(1, "FAIL: run the bench from the folder that holds bench/");
        record_file = 0;
        if ($test$plusargs("record")) record_file = $fopen({"bench/", NAME, "_seen.hex"}, "w");
        read_word(input_file, to_send);
        read_word(output_file, expected);
        {rst, s_axis_tvalid, m_axis_tready, passed} = 4'b1000;
    end

    wire sent = s_axis_tvalid && s_axis_tready;
    wire received = m_axis_tvalid && m_axis_tready;

    task check_protocol;
        begin
            if (^{s_axis_tready, m_axis_tvalid, error} === 1'bx) fail("a control signal is unknown");
            if (m_axis_tvalid && ^{m_axis_tlast, m_axis_tdata} === 1'bx) fail("the output is unknown");
            if (was_stalled && {m_axis_tvalid, m_axis_tlast, m_axis_tdata} !== {1'b1, stalled_word})
                fail("the output changed during a stall");
            if (error_must_hold && !error) fail("error fell before the next packet");
            if (idle_clocks > patience) fail("the core hangs");
            was_stalled = m_axis_tvalid && !m_axis_tready;
            stalled_word = {m_axis_tlast, m_axis_tdata};
            error_must_hold = error && !(sent && !in_packet);
            if (sent) in_packet = !s_axis_tlast;
        end
    endtask

    task check_byte;
        begin
            if (expected == DAMAGED) begin
                if (m_axis_tlast && !error) fail("error is low after damage");
            end else begin
                if (expected != {3'd0, m_axis_tlast, m_axis_tdata}) fail("the output is wrong");
                if (error) fail("error is high in a good packet");
            end
            if (record_file != 0) $fwrite(record_file, "%h", m_axis_tdata);
            if (record_file != 0 && m_axis_tlast) $fwrite(record_file, "\n");
            bytes = bytes + 1;
            if (expected != DAMAGED || m_axis_tlast) read_word(output_file, expected);
            if (m_axis_tlast) begin
                $display("%0s packet %0d: %0d bytes out in %0d clocks", NAME, packet, bytes, clocks);
                packet = packet + 1;
                bytes  = 0;
                clocks = 0;
            end
        end
    endtask

    reg sink_stalled = 1'b0;

    always @(posedge clk) begin
        rst <= 1'b0;
        if (rst) {was_stalled, error_must_hold, in_packet} = 3'b000;
        else begin
            clocks = clocks + 1;
            idle_clocks = sent || received || passed ? 0 : idle_clocks + 1;
            check_protocol;
            if (received && expected != RESET) check_byte;

            decide_stall(sink_stalls, sink_stalled, sink_stalled);
            m_axis_tready <= !sink_stalled;

            decide_stall(source_stalls, source_stalled, source_stalled);
            if (sent || !s_axis_tvalid) begin
                // The core must ignore data that is not valid, so it gets noise.
                {s_axis_tvalid, s_axis_tlast, s_axis_tdata} <= {1'b0, random[16:8]};
                if (to_send < RESET && !source_stalled) begin
                    {s_axis_tvalid, s_axis_tlast, s_axis_tdata} <= {1'b1, to_send[8:0]};
                    read_word(input_file, to_send);
                end else if (to_send == RESET && expected == RESET && !source_stalled) begin
                    rst <= 1'b1;
                    read_word(input_file, to_send);
                    read_word(output_file, expected);
                end else if (to_send == END && expected == END && idle_clocks >= QUIET_CLOCKS) passed <= 1'b1;
            end
        end
    end

endmodule

`default_nettype wire
