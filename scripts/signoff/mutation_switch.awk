# Completes a netlist that Yosys wrote, for write_netlist in mutants.sh. A plusarg sets each wire mutant_NUMBER.
#
# Verilator evaluates all the logic behind a clock on each of its edges, and a netlist's wide logic is slow.
# So each register named in `quiet` is loaded under another name, and follows that within the same time step,
# on an event of its own. What hangs on such registers alone is then evaluated only when one of them changes.

BEGIN {
    gsub(/ /, "|", quiet)
    quiet = quiet == "" ? "^$" : "(^|[.\\\\])(" quiet ")($|[$[])"
}

$1 == "wire" && $2 ~ /^mutant_[0-9]+;$/ {
    name = substr($2, 1, length($2) - 1)
    $0 = "  reg " name ";\n  initial " name " = $test$plusargs(\"" name ".\") != 0;"
    print
    next
}

$1 == "reg" {
    range = $2 ~ /^\[/ ? $2 : ""
    name = range ? $3 : $2
    sub(/;$/, "", name)
    if (name ~ quiet) {
        ahead[name] = "ahead_" NR
        print "  reg", range, ahead[name] ";"
        lags = lags (lags ? " || " : "") name " != " ahead[name]
        follow = follow "    " name " <= " ahead[name] ";\n"
    }
}

$1 != "assign" && / <= / {
    for (i = 1; $i != "<="; i++) {}
    i -= $(i - 1) ~ /^\[/ ? 2 : 1
    name = $i
    if (name !~ /^\\/) sub(/\[.*/, "", name)
    if (name in ahead) $i = ahead[name] substr($i, length(name) + 1)
}

$1 == "endmodule" { print "  parameter CLK_HZ = 0;" }

# `kick` has edges for as long as a register lags. A lag from the start would make none, so it waits for `awake`.
$1 == "endmodule" && lags {
    print "  reg follow_awake = 0, follow_done = 0;\n  always @(posedge osc or negedge por_n) follow_awake <= 1;"
    print "  wire follow_kick = follow_done ^ (follow_awake && (" lags "));"
    print "  always @(posedge follow_kick or negedge follow_kick) begin"
    print "    follow_done <= follow_kick;\n" follow "  end"
}

{ print }
